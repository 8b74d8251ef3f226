version: 2
models:
  - name: annual_totals
    description: >-
      One row for each peer group and fiscal year. Totals are over the funds in totals that report,
      so read them with their coverage: the latest year is always partial.
    data_tests:
      - grain: {arguments: {key: [peer_group, fiscal_year]}}
    columns:
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: fund_count, data_type: integer, meta: {range: count}, description: "The funds expected: those that had reported by this year, less those last seen over two years before, if the group has since had a year of its usual size without them."}
      - {name: reporting_count, data_type: integer, description: "The funds summed: those with a sound valuation, or with market assets in a group where under a tenth have valuations.",
         meta: {range: count, at_most: fund_count}}
      - {name: coverage, data_type: double, meta: {range: share}, description: "reporting_count over fund_count."}
      - {name: is_partial, data_type: boolean, description: "True if the coverage is under 90% in funds or in money, if under half as many funds report as in the fullest year, or if over a tenth of the reporting funds lack market assets in a group that has them in other years."}
      - {name: market_assets_usd, data_type: double, meta: {range: amount}, description: "Their assets at market value."}
      - {name: actuarial_assets_usd, data_type: double, meta: {range: amount}, description: "Their actuarial assets."}
      - {name: actuarial_liability_usd, data_type: double, meta: {range: amount}, description: "Their liabilities, each at its own discount rate."}
      - {name: funded_ratio, data_type: double, description: "Actuarial assets over liabilities.",
         meta: {range: ratio, equals: "actuarial_assets_usd / nullif(actuarial_liability_usd, 0)"}}
      - {name: market_funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over liabilities, for the funds that report both."}
      - {name: mean_discount_rate, data_type: double, meta: {range: discount_rate}, description: "The plain mean of their discount rates."}
      - {name: money_coverage, data_type: double, meta: {range: share}, description: "The reporting funds' share of the expected funds' liabilities, or of their assets in a group without valuations, each as last reported."}
      - {name: left_out_count, data_type: integer, meta: {range: count}, description: "The funds of this country and sponsor type that have a row for the year, but are out of totals."}
