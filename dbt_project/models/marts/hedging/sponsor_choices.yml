version: 2
models:
  - name: sponsor_choices
    description: >-
      One row for each US public fund, fiscal year and measure of liability. The risky share that
      the sponsor model implies. It is a model's estimate with assumed preferences, not advice.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, liability_basis]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year."}
      - {name: liability_basis, data_type: varchar, description: "treasury (the paper's second-order figure, as in the model) or reported."}
      - {name: funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over that liability."}
      - {name: risk_free_rate, data_type: double, meta: {range: interest_rate}, description: "The Treasury yield at the liability's duration, at the fiscal year's end."}
      - {name: risk_premium, data_type: double, meta: {range: interest_rate}, description: "The assumed expected excess return at that yield."}
      - {name: pension_debt, data_type: double, meta: {range: ratio}, description: "The liabilities of the state's public plans in the warehouse, over its personal income."}
      - {name: state_debt, data_type: double, meta: {range: ratio}, description: "The state's other debt over its personal income."}
      - {name: state_year, data_type: integer, meta: {range: calendar_year}, description: "The year of that debt ratio."}
      - {name: is_state_debt_carried, data_type: boolean, description: "Whether the ratio is carried forward from an earlier year."}
      - {name: is_imputed, data_type: boolean, description: "Whether the liability's duration is imputed."}
      - {name: risky_share, data_type: double, meta: {range: share}, description: "The best share in the risky asset when the state always repays, to 0.005."}
      - {name: risky_share_with_default, data_type: double, meta: {range: share}, description: "The same when the state may default on its other debt."}
