version: 2
models:
  - name: value_at_risk_breaches
    description: >-
      One row for each peer group and fiscal year. How many funds lost more than their value at
      risk.
    data_tests:
      - grain: {arguments: {key: [peer_group, fiscal_year]}}
    columns:
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: fund_count, data_type: integer, meta: {range: count}, description: "The funds tested."}
      - {name: breach_count, data_type: integer, description: "Those that breached.",
         meta: {range: count, at_most: fund_count}}
      - {name: breach_share, data_type: double, meta: {range: share}, description: "Their share of the funds tested."}
      - {name: median_value_at_risk, data_type: double, meta: {range: value_at_risk}, description: "The median value at risk at the year's start."}
      - {name: median_return, data_type: double, meta: {range: fund_return}, description: "The median reported return."}
