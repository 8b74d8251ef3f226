version: 2
models:
  - name: stress_tests
    description: >-
      One row for each plan and scenario: today's estimated position after a replay of history, a
      shock, or a run of years at one return.
    data_tests:
      - grain: {arguments: {key: [fund_id, scenario]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: scenario, data_type: varchar, description: "A built-in scenario, one of the Federal Reserve's, or one from the settings."}
      - {name: as_of, data_type: date, description: "The latest market day, from which this starts."}
      - {name: years, data_type: integer, meta: {range: years}, description: "0 for a replay or shock, which strikes at once. Otherwise the run's length: both cases are then read at its end, under the plan's own policy, the base having earned the discount rate."}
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
      - {name: portfolio_return, data_type: double, meta: {range: market_return}, description: "The portfolio's return in the scenario; yearly for a run of years."}
      - {name: rate_change, data_type: double, meta: {range: interest_rate}, description: "The move in the Treasury yield at the liability's duration."}
      - {name: is_allocation_assumed, data_type: boolean, description: "The plan had reported no allocation, so its peers' mean is used."}
      - {name: is_flow_assumed, data_type: boolean, description: "The plan had not reported contributions, benefits or normal cost, so a typical share of its liability is used."}
      - {name: has_asset_mismatch, data_type: boolean, description: "The accounts cover more or less than the valuation, so the starting assets were scaled to it: is_scope_matched in fund_years."}
