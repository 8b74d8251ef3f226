version: 2
models:
  - name: annual_totals
    description: >-
      One row for each peer group and fiscal year. Totals are over the funds that report, so read
      them with their coverage: the latest year is always partial.
    data_tests:
      - grain: {arguments: {key: [peer_group, fiscal_year]}}
    columns:
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: fund_count, data_type: integer, meta: {range: count}, description: "The funds expected: those that had reported by this year, and did so within the two years before or later."}
      - {name: reporting_count, data_type: integer, description: "The funds summed: those with a sound valuation, or with market assets in a group where under a tenth have valuations.",
         meta: {range: count, at_most: fund_count}}
      - {name: coverage, data_type: double, meta: {range: share}, description: "reporting_count over fund_count."}
      - {name: is_partial, data_type: boolean, description: "True if the coverage is under 90%, or if over a tenth of the reporting funds lack market assets in a group that has them in other years."}
      - {name: market_assets_usd, data_type: double, meta: {range: amount}, description: "Their assets at market value."}
      - {name: actuarial_assets_usd, data_type: double, meta: {range: amount}, description: "Their actuarial assets."}
      - {name: actuarial_liability_usd, data_type: double, meta: {range: amount}, description: "Their liabilities, each at its own discount rate."}
      - {name: funded_ratio, data_type: double, description: "Actuarial assets over liabilities.",
         meta: {range: ratio, equals: "actuarial_assets_usd / nullif(actuarial_liability_usd, 0)"}}
      - {name: market_funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over liabilities, for the funds that report both."}
      - {name: mean_discount_rate, data_type: double, meta: {range: discount_rate}, description: "The plain mean of their discount rates."}
