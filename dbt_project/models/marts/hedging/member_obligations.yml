version: 2
models:
  - name: member_obligations
    description: >-
      One row for each kind of member and number of years left. The projected benefit obligation of
      a one-dollar pension under Vasicek rates and random wages, with the parameters of
      [benefit_obligation].
    data_tests:
      - grain: {arguments: {key: [member, years_left]}}
    columns:
      - {name: member, data_type: varchar, description: "worker or retiree."}
      - {name: years_left, data_type: integer, description: "A worker's years to retirement, or a retiree's remaining payments."}
      - {name: obligation_usd, data_type: double, meta: {range: non_negative}, description: "The present value of a pension of one dollar a year, at today's wage."}
      - {name: wage_exposure, data_type: double, meta: {range: exposure}, description: "The obligation's return for each unit of wage growth."}
      - {name: bond_exposure, data_type: double, meta: {range: exposure}, description: "Its return for each unit of return on the 15-year zero-coupon bond."}
