version: 2
models:
  - name: fund_surplus_allocations
    description: >-
      One row for each fund, set of moments, choice of assets and risk aversion. Yang's estimated
      asset-liability allocation with the fund's own funding, payroll and tenure, in its latest year
      with those figures.
    data_tests:
      - grain: {arguments: {key: [fund_id, moments, basis, asset_count, allows_short_sales, risk_aversion]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year."}
      - {name: moments, data_type: varchar, description: "printed (Yang's Tables 2 and 3) or estimated (from the market data)."}
      - {name: basis, data_type: varchar, description: "Whether returns, wages and the discount rate are nominal or real."}
      - {name: asset_count, data_type: integer, description: "2 for domestic and foreign equity; 3 adds domestic bonds."}
      - {name: allows_short_sales, data_type: boolean, description: "Whether weights may be negative."}
      - {name: risk_aversion, data_type: double, meta: {range: risk_aversion}, description: "λ, where the penalty is λ/2 times the variance."}
      - {name: foreign_equity_weight, data_type: double, description: "The best weight in foreign equity.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: domestic_equity_weight, data_type: double, description: "The best weight in US equity.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}, equals: "1 - foreign_equity_weight - domestic_bond_weight"}}
      - {name: domestic_bond_weight, data_type: double, description: "The best weight in 10-year Treasuries; zero with two assets.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over the reported liability."}
      - {name: payroll_to_assets, data_type: double, meta: {range: ratio}, description: "Payroll over market assets."}
      - {name: tenure_years, data_type: double, meta: {range: tenure}, description: "The active members' average service."}
      - {name: is_tenure_assumed, data_type: boolean, description: "Whether the fund reports no tenure, so that the typical plan's is used."}
      - {name: first_year, data_type: integer, description: "The first calendar year behind the moments.",
         meta: {range: calendar_year, at_most: last_year}}
      - {name: last_year, data_type: integer, meta: {range: calendar_year}, description: "The last calendar year behind the moments."}
