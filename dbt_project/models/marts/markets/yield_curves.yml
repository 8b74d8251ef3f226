version: 2
models:
  - name: yield_curves
    description: >-
      One row for each curve, quoted day and maturity.
    data_tests:
      - grain: {arguments: {key: [curve, date, maturity_years]}}
    columns:
      - {name: curve, data_type: varchar, description: "nominal or real (US Treasury), or corporate."}
      - {name: date, data_type: date, description: "The day of the quote."}
      - {name: maturity_years, data_type: double, meta: {range: years}, description: "The maturity, from 0.25 to 30."}
      - {name: par_yield, data_type: double, meta: {range: interest_rate}, description: "The semi-annual par yield; null for the corporate curve."}
      - {name: zero_yield, data_type: double, meta: {range: interest_rate}, description: "The annually compounded zero-coupon yield. Treasury's are estimates, bootstrapped from par yields."}
      - {name: is_estimated, data_type: boolean, description: "True if the maturity was not quoted that day, and is interpolated or held flat."}
