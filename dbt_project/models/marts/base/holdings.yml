version: 2
models:
  - name: holdings
    description: >-
      One row for each fund, fiscal year and asset class of users' holdings tables.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, asset_class]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: asset_class, data_type: varchar, description: "The class. A total and its parts never both appear with values."}
      - {name: value_usd, data_type: double, meta: {range: holding}, description: "The value held."}
      - {name: target_weight, data_type: double, meta: {range: weight}, description: "The target share of the portfolio."}
      - {name: gross_return, data_type: double, meta: {range: class_return}, description: "The return before costs."}
      - {name: benchmark_return, data_type: double, meta: {range: class_return}, description: "The return of the class's benchmark."}
      - {name: cost, data_type: double, meta: {range: class_cost}, description: "The year's costs as a share of the value."}
      - {name: passive_share, data_type: double, meta: {range: share}, description: "The share that is managed passively."}
      - {name: external_share, data_type: double, meta: {range: share}, description: "The share that is managed outside the fund."}
