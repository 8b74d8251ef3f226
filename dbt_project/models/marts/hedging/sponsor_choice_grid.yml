version: 2
models:
  - name: sponsor_choice_grid
    description: >-
      One row for each rate channel, funded ratio, risk-free rate and state debt. The risky share
      that a taxpayer would choose, in the model of Lu, Pritsker, Zlate and Anadu with the
      parameters of [sponsor_choice].
    data_tests:
      - grain: {arguments: {key: [channel, reference_funded_ratio, risk_free_rate, state_debt]}}
    columns:
      - {name: channel, data_type: varchar, description: "What the risk-free rate moves: funding (the liability's present value), premium, or both."}
      - {name: reference_funded_ratio, data_type: double, meta: {range: ratio}, description: "The funded ratio at the reference rate."}
      - {name: risk_free_rate, data_type: double, meta: {range: interest_rate}, description: "The risk-free rate, continuously compounded."}
      - {name: state_debt, data_type: double, meta: {range: share}, description: "The state's other debt over its income."}
      - {name: funded_ratio, data_type: double, meta: {range: ratio}, description: "The funded ratio at this risk-free rate."}
      - {name: risk_premium, data_type: double, meta: {range: interest_rate}, description: "The risky asset's expected excess return at this risk-free rate."}
      - {name: pension_debt, data_type: double, meta: {range: share}, description: "Pension liabilities over income."}
      - {name: risky_share, data_type: double, meta: {range: share}, description: "The best share in the risky asset when the state always repays, to 0.005."}
      - {name: risky_share_with_default, data_type: double, meta: {range: share}, description: "The same when the state may default on its other debt."}
