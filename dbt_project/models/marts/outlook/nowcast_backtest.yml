version: 2
models:
  - name: nowcast_backtest
    description: >-
      One row for each plan and reported fiscal year: what the nowcast predicted from the reports of
      earlier fiscal years, the year's markets and the other series published by its end, beside what the plan then reported and what
      simpler methods predicted.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year predicted."}
      - {name: fiscal_year_end, data_type: date, description: "Its last day."}
      - {name: report_date, data_type: date, description: "The fiscal year end of the last sound report before it."}
      - {name: predicted_return, data_type: double, meta: {range: signed_rate}, description: "The return predicted for the year."}
      - {name: predicted_return_low, data_type: double, description: "The lower end of its 90% interval.",
         meta: {range: signed_rate, at_most: predicted_return}}
      - {name: predicted_return_high, data_type: double, description: "The upper end of that interval.",
         meta: {range: signed_rate, at_least: predicted_return}}
      - {name: reported_return, data_type: double, meta: {range: fund_return}, description: "The return that the plan reported, if any."}
      - {name: predicted_funded_ratio, data_type: double, meta: {range: ratio}, description: "Predicted market assets over the predicted actuarial liability."}
      - {name: predicted_funded_ratio_low, data_type: double, description: "The lower end of its 90% interval.",
         meta: {range: ratio, at_most: predicted_funded_ratio}}
      - {name: predicted_funded_ratio_high, data_type: double, description: "The upper end of that interval.",
         meta: {range: ratio, at_least: predicted_funded_ratio}}
      - {name: reported_funded_ratio, data_type: double, meta: {range: ratio}, description: "Reported market assets over the reported liability, as in fund_years.market_funded_ratio. Null if either is missing or stale."}
      - {name: predicted_actuarial_funded_ratio, data_type: double, meta: {range: ratio}, description: "Predicted smoothed assets over the predicted actuarial liability."}
      - {name: reported_actuarial_funded_ratio, data_type: double, meta: {range: ratio}, description: "The same as reported, as in fund_years.funded_ratio."}
      - {name: own_mix_return, data_type: double, meta: {range: signed_rate}, description: "Baseline: the plan's own long-only mix of three indexes, fitted on the ten years before."}
      - {name: pooled_return, data_type: double, meta: {range: signed_rate}, description: "Baseline: non-negative loadings by class on those indexes and lagged equity, shared by all plans."}
      - {name: no_change_funded_ratio, data_type: double, meta: {range: ratio}, description: "Baseline: the last reported market assets over the last reported liability."}
      - {name: fixed_weights_funded_ratio, data_type: double, meta: {range: ratio}, description: "Baseline: a roll-forward at 45% US stocks, 20% foreign stocks and 35% bonds, with no drift."}
      - {name: is_allocation_assumed, data_type: boolean, description: "The plan had reported no allocation, so its peers' mean is used."}
      - {name: is_flow_assumed, data_type: boolean, description: "The plan had not reported contributions, benefits or normal cost, so a typical share of its liability is used."}
      - {name: has_asset_mismatch, data_type: boolean, description: "The accounts cover more or less than the valuation, so the starting assets were scaled to it: is_scope_matched in fund_years."}
