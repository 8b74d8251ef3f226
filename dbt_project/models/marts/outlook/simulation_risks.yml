version: 2
models:
  - name: simulation_risks
    description: >-
      One row for each plan and funding policy: Boyd and Yin's three risks and the chance that
      assets run out, over the whole simulation, with the assumptions behind them.
    data_tests:
      - grain: {arguments: {key: [fund_id, policy]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: policy, data_type: varchar, description: "The funding policy: own_policy, current_rate, or one from the settings."}
      - {name: as_of, data_type: date, description: "The latest market day, from which this starts."}
      - {name: low_funding_probability, data_type: double, meta: {range: share}, description: "The chance that the funded ratio is under 40% at the end of some year."}
      - {name: high_rate_probability, data_type: double, meta: {range: share}, description: "The chance that the employer pays over 30% of payroll in some year."}
      - {name: sharp_rise_probability, data_type: double, meta: {range: share}, description: "The chance that the employer's rate rises by over 10 points within five years."}
      - {name: depletion_probability, data_type: double, meta: {range: share}, description: "The chance that assets run out."}
      - {name: starting_funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over the actuarial liability on as_of, as in nowcast."}
      - {name: discount_rate, data_type: double, meta: {range: discount_rate}, description: "The plan's discount rate, held throughout."}
      - {name: expected_return, data_type: double, meta: {range: signed_rate}, description: "The portfolio's compound yearly return, from the settings' assumptions for each class."}
      - {name: volatility, data_type: double, meta: {range: volatility}, description: "The standard deviation of its yearly return."}
      - {name: is_allocation_assumed, data_type: boolean, description: "The plan had reported no allocation, so its peers' mean is used."}
      - {name: is_flow_assumed, data_type: boolean, description: "The plan had not reported contributions, benefits or normal cost, so a typical share of its liability is used."}
      - {name: has_asset_mismatch, data_type: boolean, description: "The accounts cover more or less than the valuation, so the starting assets were scaled to it: is_scope_matched in fund_years."}
      - {name: is_closed, data_type: boolean, description: "The plan takes no new members and runs off. Its figures on shares of payroll are null."}
      - {name: depletion_year_p05, data_type: integer, meta: {range: calendar_year, at_most: depletion_year_p50}, description: "The calendar year by which assets have run out on 5% of paths; null if fewer ever do."}
      - {name: depletion_year_p50, data_type: integer, meta: {range: calendar_year, at_most: depletion_year_p95}, description: "The same for half of the paths."}
      - {name: depletion_year_p95, data_type: integer, meta: {range: calendar_year}, description: "The same for 95% of the paths."}
      - {name: pay_as_you_go_year, data_type: integer, meta: {range: calendar_year, at_least: depletion_year_p05}, description: "The year after depletion_year_p50 or, if that is null, after depletion_year_p05; at most the last simulated."}
      - {name: pay_as_you_go_usd, data_type: double, meta: {range: signed_amount}, description: "That year's benefits less members' contributions: what the employer pays once there are no assets."}
      - {name: pay_as_you_go_rate, data_type: double, meta: {range: signed_ratio}, description: "That cost over the year's payroll."}
      - {name: first_employer_rate, data_type: double, meta: {range: ratio}, description: "What the employer pays in the first simulated year, over payroll."}
      - {name: reported_employer_rate, data_type: double, meta: {range: ratio}, description: "What it paid in its last report, over payroll."}
      - {name: first_employer_cost_usd, data_type: double, meta: {range: amount}, description: "What it pays in the first simulated year."}
      - {name: reported_employer_cost_usd, data_type: double, meta: {range: amount}, description: "What it paid in its last report."}
      - {name: market_source, data_type: varchar, description: "Where the returns and risks come from: market or paper, as in covariances, or your file of assumptions."}
