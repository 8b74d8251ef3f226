version: 2
models:
  - name: rediscounted_liabilities
    description: >-
      One row for each US fund, fiscal year and yield curve. The actuarial liability, revalued by
      estimate at the market yield of its duration, in two ways: by the second-order formula of Lu,
      Pritsker, Zlate and Anadu, and on a profile of payments with the plan's duration and convexity.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, curve]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: curve, data_type: varchar, description: "treasury, or corporate for high-quality corporate bonds."}
      - {name: duration, data_type: double, meta: {range: duration}, description: "The fractional fall in the liability for a unit rise in its discount rate, in years."}
      - {name: convexity, data_type: double, meta: {range: convexity}, description: "Its second derivative in the discount rate, over the liability."}
      - {name: is_imputed, data_type: boolean, description: "True if duration and convexity are predicted, and not from that year's GASB 67 report."}
      - {name: discount_rate, data_type: double, meta: {range: discount_rate}, description: "The rate at which the plan reported the liability."}
      - {name: market_rate, data_type: double, meta: {range: interest_rate}, description: "The zero-coupon yield at that duration on the fiscal year's last day, compounded annually."}
      - {name: market_duration, data_type: double, description: "The estimated modified duration of low_default_risk_liability_usd, at the market rate.",
         meta: {range: duration, at_least: "case when market_rate < discount_rate then duration end", at_most: "case when market_rate > discount_rate then duration end"}}
      - {name: reported_liability_usd, data_type: double, meta: {range: amount}, description: "The actuarial liability as reported."}
      - {name: liability_usd, data_type: double, meta: {range: amount}, description: "The liability at the market rate, by the paper's second-order formula. It runs low when that rate is far below the plan's."}
      - {name: funded_ratio, data_type: double, meta: {range: ratio}, description: "Actuarial assets over liability_usd, the paper's figure."}
      - {name: market_funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over liability_usd, the paper's figure."}
      - {name: low_default_risk_liability_usd, data_type: double, meta: {range: amount}, description: "The liability at the market rate, valued on a profile of payments with the plan's duration and convexity. An approximation of ASOP 4's low-default-risk obligation measure, not the figure of the plan's actuary."}
      - {name: market_assets_to_low_default_risk_liability, data_type: double, meta: {range: ratio}, description: "The funded ratio on that estimate: market assets over low_default_risk_liability_usd."}
