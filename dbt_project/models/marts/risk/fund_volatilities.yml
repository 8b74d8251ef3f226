version: 2
models:
  - name: fund_volatilities
    description: >-
      One row for each fund and fiscal year. The estimated volatilities from which value at risk is
      made.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: basis, data_type: varchar, description: "The weights used: actual, or target where the fund reports no others."}
      - {name: window_end, data_type: date, description: "The end of the twelve months of daily returns used."}
      - {name: asset_volatility, data_type: double, meta: {range: volatility}, description: "Annual standard deviation of the return on assets, the fund's own residual included."}
      - {name: liability_volatility, data_type: double, meta: {range: volatility}, description: "Annual standard deviation of the return on the Treasury-rediscounted liability, from its market_duration."}
      - {name: correlation, data_type: double, meta: {range: correlation}, description: "The correlation of the two returns."}
      - {name: liabilities_to_assets, data_type: double, meta: {range: ratio}, description: "The paper's Treasury-rediscounted liability (liability_usd) over market assets."}
