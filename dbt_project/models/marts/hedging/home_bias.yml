version: 2
models:
  - name: home_bias
    description: >-
      One row for each fund, fiscal year and set of moments, where the fund reports its foreign
      share. The estimated best long-only foreign share of equity less the reported one: a positive
      gap is home bias.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, moments, basis]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year."}
      - {name: moments, data_type: varchar, description: "printed (Yang's Tables 2 and 3) or estimated (from the market data)."}
      - {name: basis, data_type: varchar, description: "Whether returns, wages and the discount rate are nominal or real."}
      - {name: risk_aversion, data_type: double, meta: {range: risk_aversion}, description: "λ, where the penalty is λ/2 times the variance."}
      - {name: foreign_equity_share, data_type: double, meta: {range: share}, description: "The reported foreign share of the fund's equity."}
      - {name: asset_only_share, data_type: double, meta: {range: share}, description: "The best share when liabilities are ignored."}
      - {name: asset_liability_share, data_type: double, meta: {range: share}, description: "The best share given the fund's funding, payroll and tenure; null without the first two."}
      - {name: asset_only_gap, data_type: double, meta: {range: share_difference}, description: "asset_only_share less the reported share."}
      - {name: asset_liability_gap, data_type: double, meta: {range: share_difference}, description: "asset_liability_share less the reported share."}
      - {name: is_tenure_assumed, data_type: boolean, description: "Whether the fund reports no tenure, so that the typical plan's is used."}
      - {name: first_year, data_type: integer, description: "The first calendar year behind the moments.",
         meta: {range: calendar_year, at_most: last_year}}
      - {name: last_year, data_type: integer, meta: {range: calendar_year}, description: "The last calendar year behind the moments."}
