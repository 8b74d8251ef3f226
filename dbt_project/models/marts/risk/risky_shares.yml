version: 2
models:
  - name: risky_shares
    description: >-
      One row for each fund, fiscal year and basis. The share of the portfolio in risky assets.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, basis]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: basis, data_type: varchar, description: "actual or target weights."}
      - {name: equity_share, data_type: double, meta: {range: summed_weight}, description: "Public equity."}
      - {name: alternatives_share, data_type: double, meta: {range: summed_weight}, description: "Real estate, private equity, hedge funds, commodities and other alternatives."}
      - {name: risky_bond_share, data_type: double, meta: {range: weight}, description: "High-yield, emerging and mortgage debt. Null where the source does not tell them from other bonds, as in the Public Plans Data."}
      - {name: risky_share, data_type: double, meta: {range: summed_weight}, description: "Equity, alternatives and any risky bonds that are reported."}
      - {name: risky_share_without_bonds, data_type: double, meta: {range: summed_weight}, description: "Equity and alternatives."}
      - {name: other_share, data_type: double, meta: {range: weight}, description: "The weight classed as other, which is not counted as risky."}
