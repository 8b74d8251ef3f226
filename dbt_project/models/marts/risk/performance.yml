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
      - {name: value_usd, data_type: double, description: "The value held."}
      - {name: gross_return, data_type: double, description: "The return before costs."}
      - {name: net_return, data_type: double, description: "The return after costs."}
      - {name: benchmark_return, data_type: double, description: "The return of the fund's own benchmark."}
      - {name: cost, data_type: double, description: "Investment costs, as a fraction of value."}
      - {name: net_benchmark_adjusted_return, data_type: double, description: "The net return less the benchmark's."}
      - {name: passive_share, data_type: double, description: "The share of value that tracks an index."}
      - {name: external_share, data_type: double, description: "The share of value that outside managers run."}
      - {name: is_fee_basis_assumed, data_type: boolean, description: "True if the fund did not say whether that year's return is net or gross."}
      - {name: is_benchmark_unusual, data_type: boolean, description: "True if a Public Plans Data benchmark is over five points from the median of those with the same year end. It may be a hurdle, such as inflation plus a margin, and not a market return."}
      - {name: source, data_type: varchar, description: "The table that the row comes from: holdings or fund_years."}
