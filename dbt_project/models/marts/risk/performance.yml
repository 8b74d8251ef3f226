version: 2
models:
  - name: performance
    description: >-
      One row for each fund, fiscal year and class, group of classes or total. Returns net of costs
      and benchmarks.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, asset_class]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: asset_class, data_type: varchar, description: "A class of holdings; all_equity, all_fixed_income or all_alternatives; or total. Groups are weighted by value, and have no figures where long and short holdings nearly cancel."}
      - {name: value_usd, data_type: double, meta: {range: signed_amount}, description: "The value held."}
      - {name: gross_return, data_type: double, description: "The return before costs.", meta: {range: signed_rate}}
      - {name: net_return, data_type: double, description: "The return after costs.", meta: {range: signed_rate}}
      - {name: benchmark_return, data_type: double, description: "The return of the fund's own benchmark.", meta: {range: signed_rate}}
      - {name: cost, data_type: double, description: "Investment costs, as a fraction of value. Null if a fund's expenses are over a quarter of its assets.",
         meta: {range: share_difference, range_where: {class_cost: "source = 'fund_years' or (asset_class != 'total' and asset_class not like 'all%')"}}}
      - {name: net_benchmark_adjusted_return, data_type: double, description: "The net return less the benchmark's.", meta: {range: signed_rate}}
      - {name: passive_share, data_type: double, description: "The share of value that tracks an index.", meta: {range: share}}
      - {name: external_share, data_type: double, description: "The share of value that outside managers run.", meta: {range: share}}
      - {name: is_fee_basis_assumed, data_type: boolean, description: "True if the fund did not say whether that year's return is net or gross."}
      - {name: is_benchmark_unusual, data_type: boolean, description: "True if a Public Plans Data benchmark is over five points from the median of those with the same year end. It may be a hurdle, such as inflation plus a margin, and not a market return."}
      - {name: source, data_type: varchar, description: "The table that the row comes from: holdings or fund_years."}
