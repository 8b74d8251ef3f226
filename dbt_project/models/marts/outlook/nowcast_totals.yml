version: 2
models:
  - name: nowcast_totals
    description: >-
      One row for each peer group, area and month end, and for the latest market day: the sum of
      nowcast. A plan enters from its last sound report on, so early months are partial.
    data_tests:
      - grain: {arguments: {key: [peer_group, area, as_of]}}
    columns:
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: area, data_type: varchar, description: "'national', or a state's two-letter code."}
      - {name: as_of, data_type: date, description: "The day that the row describes."}
      - {name: is_latest, data_type: boolean, description: "This is the latest market day."}
      - {name: is_estimated, data_type: boolean, description: "At least one plan's row is rolled forward."}
      - {name: is_bridged, data_type: boolean, description: "At least one plan's row rests on a bridged market series."}
      - {name: report_age_years, data_type: double, meta: {range: years}, description: "The mean age of the plans' reports, weighted by liability."}
      - {name: market_assets_usd, data_type: double, meta: {range: amount}, description: "Assets at market value."}
      - {name: actuarial_liability_usd, data_type: double, meta: {range: amount}, description: "Liabilities at the plans' own discount rates."}
      - {name: market_liability_usd, data_type: double, meta: {range: amount}, description: "Estimated liabilities at Treasury yields, valued on each plan's payment profile."}
      - {name: funded_ratio, data_type: double, description: "Market assets over the actuarial liability. Compare with annual_totals.market_funded_ratio.",
         meta: {range: ratio, equals: "market_assets_usd / nullif(actuarial_liability_usd, 0)"}}
      - {name: funded_ratio_low, data_type: double, description: "The lower end of a 90% interval for funded_ratio.",
         meta: {range: ratio, at_most: funded_ratio}}
      - {name: funded_ratio_high, data_type: double, description: "The upper end of that interval.",
         meta: {range: ratio, at_least: funded_ratio}}
      - {name: rediscounted_funded_ratio, data_type: double, description: "Market assets over the liability at Treasury yields.",
         meta: {range: ratio, equals: "market_assets_usd / nullif(market_liability_usd, 0)"}}
      - {name: actuarial_funded_ratio, data_type: double, meta: {range: ratio}, description: "Smoothed assets over the actuarial liability. Compare with annual_totals.funded_ratio."}
      - {name: value_at_risk_usd, data_type: double, meta: {range: amount}, description: "The plans' values at risk, added up with no credit for diversification."}
      - {name: fund_count, data_type: integer, meta: {range: count}, description: "The plans in the total."}
      - {name: coverage, data_type: double, meta: {range: share}, description: "Their share of the liabilities of all the area's plans, each as last reported."}
      - {name: is_partial, data_type: boolean, description: "Coverage is under 90%, so the total does not speak for the area."}
      - {name: rediscounted_share, data_type: double, meta: {range: share}, description: "The share of the total's liability that has a market value. The rest is taken to be like it."}
      - {name: reported_assets_usd, data_type: double, meta: {range: amount}, description: "The plans' market assets, each as last reported. The rest of market_assets_usd is estimated."}
      - {name: reported_liability_usd, data_type: double, meta: {range: amount}, description: "The plans' liabilities, each at its last sound valuation. The rest of actuarial_liability_usd is estimated."}
      - {name: evidence_date, data_type: date, description: "The latest day that any plan's evidence reaches."}
