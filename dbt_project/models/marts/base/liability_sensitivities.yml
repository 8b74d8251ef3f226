version: 2
models:
  - name: liability_sensitivities
    description: >-
      One row for each fund and fiscal year with a sound GASB 67 report of its liability at three
      rates.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: discount_rate, data_type: double, meta: {range: blended_discount_rate}, description: "The rate of the report; null if the file omits it."}
      - {name: liability_usd, data_type: double, meta: {range: amount}, description: "The total pension liability at that rate."}
      - {name: liability_rate_down_usd, data_type: double, description: "The total liability at a rate one point lower.",
         meta: {range: amount, at_least: liability_usd}}
      - {name: liability_rate_up_usd, data_type: double, description: "The total liability at a rate one point higher.",
         meta: {range: amount, at_most: liability_usd}}
