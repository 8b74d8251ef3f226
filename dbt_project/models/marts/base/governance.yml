version: 2
models:
  - name: governance
    description: >-
      One row for each fund and fiscal year that a governance table describes. A table without years
      holds for all of a fund's years.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: board_size, data_type: integer, meta: {range: board_size}, description: "The number of trustees."}
      - {name: participant_share, data_type: double, meta: {range: share}, description: "The share of trustees who are members of the plan."}
      - {name: has_investment_council, data_type: boolean, description: "True if a separate council decides on investments."}
      - {name: has_statutory_contributions, data_type: boolean, description: "True if contributions are set by statute."}
      - {name: has_inflation_protection, data_type: boolean, description: "True if benefits rise with prices."}
