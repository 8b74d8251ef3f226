version: 2
models:
  - name: plan_obligations
    description: >-
      One row for each US fund and fiscal year. A model's estimate of the projected benefit
      obligation, from payroll, average age, tenure and benefits, with assumed benefit rules and no
      cost-of-living increases. It is not an actuarial valuation.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year."}
      - {name: short_rate, data_type: double, meta: {range: interest_rate}, description: "The three-month Treasury yield at the fiscal year's end, continuously compounded."}
      - {name: long_run_rate, data_type: double, meta: {range: signed_rate}, description: "The risk-neutral mean rate that fits that day's 15-year yield."}
      - {name: worker_obligation_usd, data_type: double, description: "The obligation to active members.",
         meta: {range: non_negative, at_most: obligation_usd}}
      - {name: retiree_obligation_usd, data_type: double, description: "The obligation to retirees.",
         meta: {range: non_negative, at_most: obligation_usd}}
      - {name: obligation_usd, data_type: double, description: "Their sum.",
         meta: {range: non_negative, equals: "worker_obligation_usd + retiree_obligation_usd"}}
      - {name: obligation_to_reported, data_type: double, meta: {range: non_negative}, description: "That sum over the reported actuarial liability. The model lacks inactive members and benefit increases, so it runs low; rediscounted_liabilities is the better measure of size."}
      - {name: wage_exposure, data_type: double, meta: {range: exposure}, description: "The obligation's return for each unit of wage growth."}
      - {name: bond_exposure, data_type: double, meta: {range: exposure}, description: "Its return for each unit of return on the 15-year zero-coupon bond."}
