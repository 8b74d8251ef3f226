version: 2
models:
  - name: risk_weights
    description: >-
      One row for each fund, fiscal year, basis and priced class. The allocations, with equity and
      fixed income split into domestic and foreign, as the risk measures use them.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, basis, asset_class]}}
      - holds: {arguments: {condition: "abs(sum(weight) - 1) < 1e-5", per: [fund_id, fiscal_year, basis]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: basis, data_type: varchar, description: "actual or target."}
      - {name: asset_class, data_type: varchar, description: "The class, which has a series of the same name in market_returns."}
      - {name: weight, data_type: double, meta: {range: weight}, description: "The share of the portfolio."}
      - {name: is_split_assumed, data_type: boolean, description: "True if the weight is a reported total times an assumed foreign share."}
