version: 2
models:
  - name: stress_totals
    description: >-
      One row for each peer group, area and scenario: the sum of stress_tests.
    data_tests:
      - grain: {arguments: {key: [peer_group, area, scenario]}}
    columns:
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: area, data_type: varchar, description: "'national', or a state's two-letter code."}
      - {name: scenario, data_type: varchar, description: "A built-in scenario, or one from the settings."}
      - {name: as_of, data_type: date, description: "The latest market day, from which this starts."}
      - {name: years, data_type: integer, meta: {range: years}, description: "0 for a replay or shock, which strikes at once. Otherwise the run's length: both cases are then read at its end, under each plan's own policy, the base having earned the discount rate."}
      - {name: market_assets_usd, data_type: double, meta: {range: amount}, description: "Assets in the scenario."}
      - {name: assets_change_usd, data_type: double, description: "Their change from the base case.",
         meta: {range: signed_amount, at_most: market_assets_usd}}
      - {name: actuarial_liability_usd, data_type: double, meta: {range: amount}, description: "The liability at the plan's own rate, which only a shock to prices moves."}
      - {name: market_liability_usd, data_type: double, meta: {range: amount}, description: "The liability at Treasury yields in the scenario, valued on a payment profile."}
      - {name: market_liability_change_usd, data_type: double, description: "Its change from the base case.",
         meta: {range: signed_amount, at_most: market_liability_usd}}
      - {name: base_funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over the actuarial liability, without the scenario."}
      - {name: funded_ratio, data_type: double, description: "The same in the scenario.",
         meta: {range: ratio, equals: "market_assets_usd / nullif(actuarial_liability_usd, 0)"}}
      - {name: funded_ratio_change, data_type: double, description: "The difference.",
         meta: {range: signed_ratio, equals: "funded_ratio - base_funded_ratio"}}
      - {name: base_rediscounted_funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over the liability at Treasury yields, without the scenario."}
      - {name: rediscounted_funded_ratio, data_type: double, description: "The same in the scenario.",
         meta: {range: ratio, equals: "market_assets_usd / nullif(market_liability_usd, 0)"}}
      - {name: rediscounted_funded_ratio_change, data_type: double, description: "The difference.",
         meta: {range: signed_ratio, equals: "rediscounted_funded_ratio - base_rediscounted_funded_ratio"}}
      - {name: required_contribution_usd, data_type: double, meta: {range: amount}, description: "The employer's yearly normal cost and amortisation in the scenario, on one rule for all plans and with no smoothing."}
      - {name: required_contribution_change_usd, data_type: double, description: "Its change from the base case.",
         meta: {range: signed_amount, at_most: required_contribution_usd}}
      - {name: fund_count, data_type: integer, meta: {range: count}, description: "The plans in the total."}
      - {name: coverage, data_type: double, meta: {range: share}, description: "Their share of the liabilities of all the area's plans, each as last reported."}
      - {name: is_partial, data_type: boolean, description: "Coverage is under 90%, so the total does not speak for the area."}
      - {name: rediscounted_share, data_type: double, meta: {range: share}, description: "The share of the total's liability that has a market value. The rest is taken to be like it."}
