version: 2
models:
  - name: covariances
    description: >-
      One row for each ordered pair of series. The estimated covariance of annual log returns over
      the window in the settings.
    data_tests:
      - grain: {arguments: {key: [series_a, series_b]}}
    columns:
      - {name: series_a, data_type: varchar, description: "The first series."}
      - {name: series_b, data_type: varchar, description: "The second series."}
      - {name: covariance, data_type: double, description: "The annualised covariance.",
         meta: {range: covariance, at_least: "case when series_a = series_b then 0 end"}}
      - {name: correlation, data_type: double, meta: {range: correlation}, description: "The correlation; null if either series does not vary."}
      - {name: frequency, data_type: varchar, description: "monthly, or quarterly if either series is."}
      - {name: observation_count, data_type: integer, meta: {range: count}, description: "The periods that the pair shares; null for the printed table or an assumption."}
      - {name: has_stand_in, data_type: boolean, description: "True if either series is a stand-in for part of the window."}
      - {name: is_repaired, data_type: boolean, description: "True if the matrix had a negative eigenvalue, and is the nearest one that has none."}
      - {name: source, data_type: varchar, description: "market for an estimate from market_returns, paper for Pennacchi and Rastad's Table 1, or your file of assumptions."}
