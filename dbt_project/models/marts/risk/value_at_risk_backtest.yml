version: 2
models:
  - name: value_at_risk_backtest
    description: >-
      One row for each fund and fiscal year. Value at risk at the year's start, beside the return
      that the fund then reported.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: value_at_risk, data_type: double, meta: {range: value_at_risk}, description: "Estimated from the opening weights, the previous twelve months' daily returns and loadings fitted on earlier years alone, as a positive fraction."}
      - {name: reported_return, data_type: double, meta: {range: fund_return}, description: "The fund's own reported return for the year."}
      - {name: is_breach, data_type: boolean, description: "True if the loss was greater than the value at risk."}
