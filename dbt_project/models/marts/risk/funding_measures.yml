version: 2
models:
  - name: funding_measures
    description: >-
      One row for each fund and fiscal year. Maturity, the tread-water contribution and underfunding
      per participant.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: assets_to_payroll, data_type: double, meta: {range: ratio}, description: "Market assets over payroll: what a point of return is worth in points of payroll."}
      - {name: liabilities_to_payroll, data_type: double, meta: {range: ratio}, description: "The actuarial liability over payroll."}
      - {name: retirees_per_active, data_type: double, meta: {range: ratio}, description: "Retirees and other beneficiaries for each active member."}
      - {name: retired_share, data_type: double, meta: {range: share}, description: "Retirees over actives plus retirees."}
      - {name: net_cash_flow_to_assets, data_type: double, meta: {range: signed_ratio}, description: "Contributions less deductions, over market assets."}
      - {name: tread_water_usd, data_type: double, meta: {range: signed_amount}, description: "The employer's normal cost plus interest on the opening unfunded actuarial liability. Negative when interest on a surplus covers the cost."}
      - {name: tread_water_paid_share, data_type: double, meta: {range: signed_ratio}, description: "Contributions from all but the members, so from the state as well as employers, over a positive tread-water contribution. Below one, the deficit grows even if all assumptions are met."}
      - {name: underfunding_per_participant_usd, data_type: double, meta: {range: signed_amount}, description: "Estimated accrued benefits at the 10-year Treasury yield, less actuarial assets, in dollars for each active or retired member. US funds only."}
