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
      - {name: asset_class, data_type: varchar, description: "A class of holdings; all_equity, all_fixed_income or all_alternatives; or total. Groups are weighted by value."}
      - {name: value_usd, data_type: double, meta: {range: signed_amount}, description: "The value held."}
      - {name: gross_return, data_type: double, description: "The return before costs.",
         meta: {range: signed_ratio, range_where: {signed_rate: "(asset_class != 'total' and asset_class not like 'all%') or (source = 'fund_years' and coalesce(cost, 0) < 1)"}}}
      - {name: net_return, data_type: double, description: "The return after costs.",
         meta: {range: signed_ratio, range_where: {signed_rate: "(asset_class != 'total' and asset_class not like 'all%') or (source = 'fund_years' and coalesce(cost, 0) < 1)"}}}
      - {name: benchmark_return, data_type: double, description: "The return of the fund's own benchmark.",
         meta: {range: signed_ratio, range_where: {signed_rate: "(asset_class != 'total' and asset_class not like 'all%') or (source = 'fund_years' and coalesce(cost, 0) < 1)"}}}
      - {name: cost, data_type: double, description: "Investment costs, as a fraction of value.",
         meta: {range: signed_ratio, range_where: {class_cost: "asset_class != 'total' and asset_class not like 'all%'", ratio: "source = 'fund_years'"}}}
      - {name: net_benchmark_adjusted_return, data_type: double, description: "The net return less the benchmark's.",
         meta: {range: signed_ratio, range_where: {signed_rate: "(asset_class != 'total' and asset_class not like 'all%') or (source = 'fund_years' and coalesce(cost, 0) < 1)"}}}
      - {name: passive_share, data_type: double, description: "The share of value that tracks an index.",
         meta: {range: signed_ratio, range_where: {share: "asset_class != 'total' and asset_class not like 'all%'"}}}
      - {name: external_share, data_type: double, description: "The share of value that outside managers run.",
         meta: {range: signed_ratio, range_where: {share: "asset_class != 'total' and asset_class not like 'all%'"}}}
      - {name: is_fee_basis_assumed, data_type: boolean, description: "True if the fund did not say whether that year's return is net or gross."}
      - {name: is_benchmark_unusual, data_type: boolean, description: "True if a Public Plans Data benchmark is over five points from the median of those with the same year end. It may be a hurdle, such as inflation plus a margin, and not a market return."}
      - {name: source, data_type: varchar, description: "The table that the row comes from: holdings or fund_years."}
