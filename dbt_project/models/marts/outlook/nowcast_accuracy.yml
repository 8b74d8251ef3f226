version: 2
models:
  - name: nowcast_accuracy
    description: >-
      One row for each measure, method, horizon and period: the errors of the backtest, beside those
      of its baselines on the same reports. Errors are fractions: 0.01 is one point.
    data_tests:
      - grain: {arguments: {key: [measure, method, years_ahead, period]}}
    columns:
      - {name: measure, data_type: varchar, description: "return, funded_ratio (on market assets), actuarial_funded_ratio (on smoothed assets) or total_funded_ratio (a peer group's plans together, on market assets)."}
      - {name: method, data_type: varchar, description: "nowcast, or a baseline: own_mix, pooled, no_change or fixed_weights."}
      - {name: years_ahead, data_type: integer, description: "Fiscal years from the last reports used to the one predicted, 1 to 5."}
      - {name: period, data_type: varchar, description: "The fiscal year predicted, as text, or 'all'."}
      - {name: fiscal_year, data_type: integer, description: "That year as a number; null for 'all'."}
      - {name: prediction_count, data_type: integer, meta: {range: count}, description: "The reports predicted, or the totals."}
      - {name: median_error, data_type: double, description: "The median absolute error.",
         meta: {range: ratio, at_most: "2 * mean_error"}}
      - {name: mean_error, data_type: double, meta: {range: ratio}, description: "The mean absolute error."}
      - {name: bias, data_type: double, description: "The median of predicted less reported.",
         meta: {range: signed_ratio, at_least: "-median_error", at_most: median_error}}
      - {name: interval_coverage, data_type: double, meta: {range: share}, description: "The share of reports inside the 90% interval. Null where there is no interval."}
