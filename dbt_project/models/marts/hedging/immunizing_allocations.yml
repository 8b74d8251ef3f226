version: 2
models:
  - name: immunizing_allocations
    description: >-
      One row for each covariance matrix and column of Pennacchi and Rastad's Table 4. The
      allocation with the least tracking error against a typical plan's liabilities. A class that
      the column excludes has a null weight.
    data_tests:
      - grain: {arguments: {key: [covariance, table_column]}}
    columns:
      - {name: covariance, data_type: varchar, description: "printed (the paper's Table 1) or warehouse (marts.covariances, with no stand-in where short sales are allowed)."}
      - {name: table_column, data_type: integer, description: "The column of Table 4, from 1 to 8."}
      - {name: basis, data_type: varchar, description: "Whether the liabilities are nominal or real."}
      - {name: allows_short_sales, data_type: boolean, description: "Whether weights may be negative."}
      - {name: tracking_error, data_type: double, meta: {range: volatility}, description: "The allocation's annual tracking error, as a fraction."}
      - {name: us_equity_weight, data_type: double, description: "The weight in US equity.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: non_us_equity_weight, data_type: double, description: "The weight in non-US equity.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: us_bonds_weight, data_type: double, description: "The weight in US bonds.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: non_us_bonds_weight, data_type: double, description: "The weight in non-US bonds.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: real_estate_weight, data_type: double, description: "The weight in real estate.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: private_equity_weight, data_type: double, description: "The weight in private equity.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: hedge_funds_weight, data_type: double, description: "The weight in hedge funds.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: tips_weight, data_type: double, description: "The weight in inflation-protected bonds.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: stand_in_weight, data_type: double, description: "The weight in classes whose returns are stand-ins.",
         meta: {range: signed_ratio, range_where: {share: "not allows_short_sales"}}}
      - {name: market_source, data_type: varchar, description: "Where the risks come from: market or paper, as in covariances, or your file of assumptions."}
