version: 2
models:
  - name: optimal_deviations
    description: >-
      One row for each fund, fiscal year and liability benchmark. The best share in US equity, with
      the rest matching the liabilities, by Pennacchi and Rastad's equations 7 and 8. It is a
      model's estimate with the assumed preferences of [optimal_deviation], not advice.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, benchmark]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year."}
      - {name: benchmark, data_type: varchar, description: "The liability, as in tracking_error: nominal_adjusted or real_adjusted."}
      - {name: market_funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over the reported liability, G."}
      - {name: funding_drift, data_type: double, meta: {range: signed_rate}, description: "The funded ratio's expected annual growth if all were in US equity."}
      - {name: funding_volatility, data_type: double, meta: {range: volatility}, description: "Its annual volatility if all were in US equity."}
      - {name: deviation, data_type: double, description: "The best share in US equity; above one means borrowing.",
         meta: {range: unbounded, at_least: "case when funding_drift > 0 then 0 end", at_most: "case when funding_drift < 0 then 0 end"}}
      - {name: deviation_slope, data_type: double, meta: {range: unbounded}, description: "The derivative of that share in the funded ratio."}
      - {name: implied_tracking_error, data_type: double, description: "The tracking error of that portfolio.",
         meta: {range: non_negative, equals: "abs(deviation) * funding_volatility"}}
      - {name: market_source, data_type: varchar, description: "Where the risks come from: market or paper, as in covariances, or your file of assumptions."}
