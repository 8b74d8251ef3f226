version: 2
models:
  - name: simulation_total_risks
    description: >-
      One row for each peer group and funding policy: the risks of all the group's plans added up
      path by path.
    data_tests:
      - grain: {arguments: {key: [peer_group, policy]}}
    columns:
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: policy, data_type: varchar, description: "The funding policy: own_policy, current_rate, or one from the settings."}
      - {name: as_of, data_type: date, description: "The latest market day, from which this starts."}
      - {name: low_funding_probability, data_type: double, meta: {range: share}, description: "The chance that the funded ratio is under 40% at the end of some year."}
      - {name: high_rate_probability, data_type: double, meta: {range: share}, description: "The chance that the employer pays over 30% of payroll in some year."}
      - {name: sharp_rise_probability, data_type: double, meta: {range: share}, description: "The chance that the employer's rate rises by over 10 points within five years."}
      - {name: depletion_probability, data_type: double, meta: {range: share}, description: "The chance that the assets of every plan run out at once."}
      - {name: fund_count, data_type: integer, meta: {range: count}, description: "The plans in the total."}
      - {name: coverage, data_type: double, meta: {range: share}, description: "Their share of the liabilities of all the area's plans, each as last reported."}
      - {name: is_partial, data_type: boolean, description: "Coverage is under 90%, so the total does not speak for the area."}
      - {name: first_employer_rate, data_type: double, meta: {range: ratio}, description: "What employers pay in the first simulated year, over payroll, for the plans that have reported both."}
      - {name: reported_employer_rate, data_type: double, meta: {range: ratio}, description: "What the same employers paid in their last reports, over payroll."}
      - {name: close_share, data_type: double, meta: {range: share}, description: "The share of plans whose first year's rate is within a quarter of the last reported. Closed plans are compared in dollars."}
      - {name: market_source, data_type: varchar, description: "Where the returns and risks come from: market or paper, as in covariances, or your file of assumptions."}
