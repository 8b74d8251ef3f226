version: 2
models:
  - name: system_links
    description: >-
      One row for each system in users' tables and each loaded plan that is part of it.
    data_tests:
      - grain: {arguments: {key: [source_fund_id, fund_id]}}
    columns:
      - {name: source_fund_id, data_type: varchar, description: "The system, as in fund_links."}
      - {name: fund_id, data_type: varchar, description: "One of its plans, as in funds."}
