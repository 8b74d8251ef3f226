version: 2
models:
  - name: peer_percentiles
    description: >-
      One row for each fund, fiscal year and measure. The fund's place among its peers in that year.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, measure]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: measure, data_type: varchar, description: "funded_ratio, rediscounted_funded_ratio (on the paper's second-order liability), discount_rate, investment_return, value_at_risk, tracking_error (real_adjusted), risky_share, cost, or a ratio of funding_measures."}
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: value, data_type: double, description: "The fund's own value.",
         meta: {range: signed_amount, range_where: {discount_rate: "measure = 'discount_rate'", signed_rate: "measure = 'investment_return'", value_at_risk: "measure = 'value_at_risk'", volatility: "measure = 'tracking_error'", summed_weight: "measure = 'risky_share'", ratio: "measure like '%funded_ratio'"}}}
      - {name: percentile, data_type: double, meta: {range: share}, description: "The share of the other funds with a lower value, ties counting half: 0 is the lowest and 1 the highest."}
      - {name: peer_median, data_type: double, description: "The median of the funds ranked.",
         meta: {range: signed_amount, at_least: "min(value) over (partition by peer_group, fiscal_year, measure)", at_most: "max(value) over (partition by peer_group, fiscal_year, measure)"}}
      - {name: peer_count, data_type: integer, meta: {range: count}, description: "The funds ranked, this one included. Returns and value at risk are ranked only among years that end in the same month."}
