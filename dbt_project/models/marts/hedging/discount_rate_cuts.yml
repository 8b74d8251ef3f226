version: 2
models:
  - name: discount_rate_cuts
    description: >-
      One row for each fund and fiscal year. The estimated deficit and catch-up contribution before
      and after a cut in the discount rate, by default of one point, with level-dollar amortisation
      over 20 years. The liability is revalued on the plan's payment profile.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year."}
      - {name: discount_rate, data_type: double, meta: {range: discount_rate}, description: "The reported discount rate."}
      - {name: cut_discount_rate, data_type: double, description: "The rate after the cut.",
         meta: {range: interest_rate, at_most: discount_rate}}
      - {name: duration, data_type: double, meta: {range: duration}, description: "The liability's duration."}
      - {name: is_imputed, data_type: boolean, description: "Whether duration and convexity are imputed, not reported under GASB 67."}
      - {name: funded_ratio, data_type: double, meta: {range: ratio}, description: "Actuarial assets over the reported liability."}
      - {name: cut_funded_ratio, data_type: double, description: "The same after the cut.",
         meta: {range: ratio, at_most: funded_ratio}}
      - {name: deficit_usd, data_type: double, meta: {range: signed_amount}, description: "The reported liability less actuarial assets; negative for a surplus."}
      - {name: cut_deficit_usd, data_type: double, description: "The same after the cut.",
         meta: {range: signed_amount, at_least: deficit_usd}}
      - {name: catch_up_usd, data_type: double, meta: {range: amount}, description: "The annual payment that clears the deficit; zero for a surplus."}
      - {name: cut_catch_up_usd, data_type: double, meta: {range: amount}, description: "The same after the cut."}
      - {name: catch_up_increase_usd, data_type: double, description: "The rise in that payment.",
         meta: {range: signed_amount, at_most: cut_catch_up_usd}}
      - {name: catch_up_increase_to_payroll, data_type: double, meta: {range: signed_ratio}, description: "The rise over payroll."}
      - {name: catch_up_increase_per_participant_usd, data_type: double, meta: {range: signed_amount}, description: "The rise for each active or retired member."}
