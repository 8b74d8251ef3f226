version: 2
models:
  - name: projection_settings
    description: >-
      One row for each table of pensions.toml that the projections read, as it stood for this
      publication. `pensions what-if` uses these, whatever the file says now.
    data_tests:
      - grain: {arguments: {key: [section]}}
    columns:
      - {name: section, data_type: varchar, description: "The table of pensions.toml."}
      - {name: settings, data_type: varchar, description: "Its settings, defaults included, as JSON."}
