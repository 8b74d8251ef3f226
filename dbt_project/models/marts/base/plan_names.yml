version: 2
models:
  - name: plan_names
    description: >-
      One row for each further name by which a plan can be asked for. Acronyms and wordings that
      follow by rule from the names in funds are not listed.
    data_tests:
      - grain: {arguments: {key: [fund_id, name]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: name, data_type: varchar, description: "The name. Several plans may share one."}
      - {name: source, data_type: varchar, description: "model-labelled for a built-in name, or user for one from the settings."}
