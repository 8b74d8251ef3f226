version: 2
models:
  - name: stress_paths
    description: >-
      One row for each plan, scenario and year: an estimate of the plan under its own funding
      policy, beside a baseline that earns the discount rate. After the scenario the plan earns
      that rate too, so a loss is never won back.
    data_tests:
      - grain: {arguments: {key: [fund_id, scenario, year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: scenario, data_type: varchar, description: "The scenario, as in stress_tests."}
      - {name: as_of, data_type: date, description: "The latest market day, from which this starts."}
      - {name: year, data_type: integer, meta: {range: years}, description: "Years after as_of. Year 0 is today, just after any shock."}
      - {name: funded_ratio, data_type: double, meta: {range: ratio, equals: "market_assets_usd / nullif(actuarial_liability_usd, 0)"}, description: "Market assets over the actuarial liability at the year's end."}
      - {name: baseline_funded_ratio, data_type: double, meta: {range: ratio, equals: "baseline_market_assets_usd / nullif(baseline_actuarial_liability_usd, 0)"}, description: "The same without the scenario."}
      - {name: market_assets_usd, data_type: double, meta: {range: amount}, description: "Assets at the year's end."}
      - {name: baseline_market_assets_usd, data_type: double, meta: {range: amount}, description: "The same without the scenario."}
      - {name: actuarial_liability_usd, data_type: double, meta: {range: amount}, description: "The liability at the plan's own rate."}
      - {name: baseline_actuarial_liability_usd, data_type: double, meta: {range: amount}, description: "The same without the scenario."}
      - {name: employer_cost_usd, data_type: double, meta: {range: amount}, description: "What the employer pays in the year, as the plan's smoothing and amortisation pass the scenario on. Null in year 0."}
      - {name: baseline_employer_cost_usd, data_type: double, meta: {range: amount}, description: "The same without the scenario."}
      - {name: employer_rate, data_type: double, meta: {range: ratio}, description: "That payment over payroll. Null for a closed plan, or without a payroll."}
      - {name: baseline_employer_rate, data_type: double, meta: {range: ratio}, description: "The same without the scenario."}
