version: 2
models:
  - name: nowcast
    description: >-
      One row for each plan on the day of its last sound report, at every month end since, and on
      the latest market day. All but the first are estimates, rolled forward with market returns and
      the plan's cash flows, and corrected by all later evidence. nowcast_bridge shows the working.
    data_tests:
      - grain: {arguments: {key: [fund_id, as_of]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: as_of, data_type: date, description: "The day that the row describes."}
      - {name: is_latest, data_type: boolean, description: "This is the latest market day."}
      - {name: is_estimated, data_type: boolean, description: "The row is rolled forward; false where assets and liability are as reported."}
      - {name: report_date, data_type: date, description: "The fiscal year end of the last sound report: the older of assets_date and the liability's date."}
      - {name: report_age_years, data_type: double, meta: {range: years}, description: "Years from report_date to as_of."}
      - {name: assets_date, data_type: date, description: "The fiscal year end of the last reported market assets, a GASB 67 line's included. Later than report_date when the latest valuation is stale or missing."}
      - {name: market_assets_usd, data_type: double, meta: {range: amount}, description: "Assets at market value."}
      - {name: actuarial_assets_usd, data_type: double, meta: {range: amount}, description: "Assets as the actuary smooths them. Null if the plan reports none."}
      - {name: actuarial_liability_usd, data_type: double, meta: {range: amount}, description: "The liability as the plan would report it, with its peers' usual changes of assumptions."}
      - {name: market_liability_usd, data_type: double, meta: {range: amount}, description: "The estimated liability at market_rate, valued on a payment profile like rediscounted_liabilities.low_default_risk_liability_usd. Null outside the US."}
      - {name: discount_rate, data_type: double, meta: {range: discount_rate}, description: "The plan's discount rate as last reported. If it has changed since the last sound valuation, the liability is revalued at it."}
      - {name: implied_discount_rate, data_type: double, meta: {range: interest_rate}, description: "That rate after the changes usual for plans like it, in the years with neither a valuation nor a new rate. market_liability_usd is rediscounted from it."}
      - {name: market_rate, data_type: double, meta: {range: interest_rate}, description: "The Treasury zero-coupon yield on as_of, at the liability's duration."}
      - {name: funded_ratio, data_type: double, description: "Market assets over the actuarial liability. Compare with fund_years.market_funded_ratio.",
         meta: {range: ratio, equals: "market_assets_usd / nullif(actuarial_liability_usd, 0)"}}
      - {name: funded_ratio_low, data_type: double, description: "The lower end of a 90% interval for funded_ratio.",
         meta: {range: ratio, at_most: funded_ratio}}
      - {name: funded_ratio_high, data_type: double, description: "The upper end of that interval.",
         meta: {range: ratio, at_least: funded_ratio}}
      - {name: rediscounted_funded_ratio, data_type: double, description: "Market assets over the liability at Treasury yields.",
         meta: {range: ratio, equals: "market_assets_usd / nullif(market_liability_usd, 0)"}}
      - {name: actuarial_funded_ratio, data_type: double, description: "Smoothed assets over the actuarial liability. Compare with fund_years.funded_ratio.",
         meta: {range: ratio, equals: "actuarial_assets_usd / nullif(actuarial_liability_usd, 0)"}}
      - {name: value_at_risk, data_type: double, meta: {range: value_at_risk}, description: "The share of assets lost in a bad year (one in twenty by default), from the daily returns of the year to as_of."}
      - {name: value_at_risk_usd, data_type: double, description: "That loss in dollars.",
         meta: {range: amount, equals: "value_at_risk * market_assets_usd"}}
      - {name: is_bridged, data_type: boolean, description: "Some market series had ended before as_of, and was carried on from those that are current."}
      - {name: is_duration_imputed, data_type: boolean, description: "The duration behind market_liability_usd is predicted, not reported."}
      - {name: is_allocation_assumed, data_type: boolean, description: "The plan had reported no allocation, so its peers' mean is used."}
      - {name: is_flow_assumed, data_type: boolean, description: "The plan had not reported contributions, benefits or normal cost, so a typical share of its liability is used."}
      - {name: has_asset_mismatch, data_type: boolean, description: "The accounts cover more or less than the valuation, so the starting assets were scaled to it: is_scope_matched in fund_years."}
      - {name: reported_assets_usd, data_type: double, meta: {range: amount}, description: "Market assets as last reported, on assets_date. The rest of market_assets_usd is estimated."}
      - {name: reported_liability_usd, data_type: double, meta: {range: amount}, description: "The liability at the last sound valuation, on liability_date. The rest of actuarial_liability_usd is estimated."}
      - {name: liability_date, data_type: date, description: "The fiscal year end of the last sound valuation."}
      - {name: evidence, data_type: varchar, description: "What the row rests on besides the markets, each with the day that it reaches: the plan's own reports, peers' returns, the national accounts and loaded series."}
      - {name: evidence_date, data_type: date, description: "The latest of those days. Beyond it the estimate follows markets alone."}
