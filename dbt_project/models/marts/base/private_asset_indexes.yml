version: 2
models:
  - name: private_asset_indexes
    description: >-
      One row for each private asset class and twelve months: the median of the returns that
      retirement systems report for the class in the Public Plans Data. Periods that end in
      different months overlap. A period with fewer than five systems is left out.
    data_tests:
      - grain: {arguments: {key: [asset_class, period_end]}}
    columns:
      - {name: asset_class, data_type: varchar, description: "private_equity, real_estate or hedge_funds."}
      - {name: period_end, data_type: date, description: "The last day of the twelve months. A year that ends on 1 July counts as ending on 30 June."}
      - {name: fiscal_year, data_type: integer, description: "The latest fiscal year that the reports give to the period."}
      - {name: total_return, data_type: double, meta: {range: class_return}, description: "The median return of the twelve months, as appraised and reported."}
      - {name: system_count, data_type: bigint, meta: {range: count}, description: "The systems that report it. Those that share a portfolio count once."}
