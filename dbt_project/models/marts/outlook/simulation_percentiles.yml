version: 2
models:
  - name: simulation_percentiles
    description: >-
      One row for each plan, funding policy and simulated year: percentiles over the market paths.
    data_tests:
      - grain: {arguments: {key: [fund_id, policy, year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: policy, data_type: varchar, description: "The funding policy: own_policy, current_rate, or one from the settings."}
      - {name: as_of, data_type: date, description: "The latest market day, from which this starts."}
      - {name: year, data_type: integer, description: "Years after as_of, from 1."}
      - {name: funded_ratio_p05, data_type: double, description: "The 5th percentile of market assets over the actuarial liability at the year's end.",
         meta: {range: ratio, at_most: funded_ratio_p25}}
      - {name: funded_ratio_p25, data_type: double, description: "The 25th percentile of market assets over the actuarial liability at the year's end.",
         meta: {range: ratio, at_most: funded_ratio_p50}}
      - {name: funded_ratio_p50, data_type: double, description: "The median of market assets over the actuarial liability at the year's end.",
         meta: {range: ratio, at_most: funded_ratio_p75}}
      - {name: funded_ratio_p75, data_type: double, description: "The 75th percentile of market assets over the actuarial liability at the year's end.",
         meta: {range: ratio, at_most: funded_ratio_p95}}
      - {name: funded_ratio_p95, data_type: double, meta: {range: ratio}, description: "The 95th percentile of market assets over the actuarial liability at the year's end."}
      - {name: employer_rate_p05, data_type: double, description: "The 5th percentile of what the employer pays in the year, over payroll; null for a closed plan, or without a payroll.",
         meta: {range: ratio, at_most: employer_rate_p25}}
      - {name: employer_rate_p25, data_type: double, description: "The 25th percentile of what the employer pays in the year, over payroll; null for a closed plan, or without a payroll.",
         meta: {range: ratio, at_most: employer_rate_p50}}
      - {name: employer_rate_p50, data_type: double, description: "The median of what the employer pays in the year, over payroll; null for a closed plan, or without a payroll.",
         meta: {range: ratio, at_most: employer_rate_p75}}
      - {name: employer_rate_p75, data_type: double, description: "The 75th percentile of what the employer pays in the year, over payroll; null for a closed plan, or without a payroll.",
         meta: {range: ratio, at_most: employer_rate_p95}}
      - {name: employer_rate_p95, data_type: double, meta: {range: ratio}, description: "The 95th percentile of what the employer pays in the year, over payroll; null for a closed plan, or without a payroll."}
      - {name: employer_cost_p05_usd, data_type: double, meta: {range: amount, at_most: employer_cost_p25_usd}, description: "The 5th percentile of what the employer pays in the year, in dollars of that year."}
      - {name: employer_cost_p25_usd, data_type: double, meta: {range: amount, at_most: employer_cost_p50_usd}, description: "The 25th percentile of what the employer pays in the year, in dollars of that year."}
      - {name: employer_cost_p50_usd, data_type: double, meta: {range: amount, at_most: employer_cost_p75_usd}, description: "The median of what the employer pays in the year, in dollars of that year."}
      - {name: employer_cost_p75_usd, data_type: double, meta: {range: amount, at_most: employer_cost_p95_usd}, description: "The 75th percentile of what the employer pays in the year, in dollars of that year."}
      - {name: employer_cost_p95_usd, data_type: double, meta: {range: amount}, description: "The 95th percentile of what the employer pays in the year, in dollars of that year."}
      - {name: market_source, data_type: varchar, description: "Where the returns and risks come from: market or paper, as in covariances, or your file of assumptions."}
