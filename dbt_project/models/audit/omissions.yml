version: 2
models:
  - name: omissions
    description: >-
      One row for each fund, fiscal year and measure that has no figure, with the reason.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, measure]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: measure, data_type: varchar, description: "The figure that is missing."}
      - {name: reason, data_type: varchar, description: "The first input that it lacks."}
