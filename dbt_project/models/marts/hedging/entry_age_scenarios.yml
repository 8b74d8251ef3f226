version: 2
models:
  - name: entry_age_scenarios
    description: >-
      One row for each scenario, discount rate, stylised fund and year. Entry-age-normal funding of
      one cohort, for each member, as in Andonov, Bauer and Cremers' Tables A.2 to A.7.
    data_tests:
      - grain: {arguments: {key: [scenario, discount_rate, years_since_entry, year]}}
    columns:
      - {name: scenario, data_type: varchar, description: "catch_up_paid or catch_up_unpaid, with assets earning the discount rate; or low_return."}
      - {name: discount_rate, data_type: double, meta: {range: discount_rate}, description: "The rate adopted in year 0."}
      - {name: years_since_entry, data_type: integer, description: "The members' years since entry in year 0: 1, 15 and 30 are the paper's funds A, B and C."}
      - {name: year, data_type: integer, description: "Years since the rate was adopted."}
      - {name: assets_usd, data_type: double, description: "Assets at the year's end.",
         meta: {range: unbounded, equals: "liability_usd - deficit_usd"}}
      - {name: liability_usd, data_type: double, meta: {range: non_negative}, description: "The accrued liability at the year's end."}
      - {name: deficit_usd, data_type: double, description: "The liability less assets.",
         meta: {range: unbounded, equals: "liability_usd - assets_usd"}}
      - {name: funded_ratio, data_type: double, description: "Assets over the liability.",
         meta: {range: unbounded, equals: "assets_usd / nullif(liability_usd, 0)"}}
      - {name: normal_cost_usd, data_type: double, meta: {range: non_negative}, description: "The year's normal cost; null in year 0."}
      - {name: catch_up_usd, data_type: double, description: "The year's payment towards the opening deficit; null in year 0.",
         meta: {range: unbounded, at_most: contribution_usd}}
      - {name: contribution_usd, data_type: double, description: "The normal cost plus the catch-up; null in year 0.",
         meta: {range: unbounded, equals: "normal_cost_usd + catch_up_usd"}}
