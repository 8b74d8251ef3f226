version: 2
models:
  - name: estimated_returns
    description: >-
      One row for each plan and each fiscal year that has ended with no reported return: the return
      that the nowcast takes for it. Funds that have never reported a liability are left out.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year."}
      - {name: fiscal_year_end, data_type: date, description: "Its last day."}
      - {name: investment_return, data_type: double, meta: {range: signed_rate}, description: "The estimated return, as the plan would report it."}
      - {name: investment_return_low, data_type: double, description: "The lower end of its 90% interval.",
         meta: {range: signed_rate, at_most: investment_return}}
      - {name: investment_return_high, data_type: double, description: "The upper end of that interval.",
         meta: {range: signed_rate, at_least: investment_return}}
      - {name: markets_only_return, data_type: double, meta: {range: signed_rate}, description: "What the plan's portfolio and the markets imply, before any correction by evidence."}
      - {name: evidence, data_type: varchar, description: "What the estimate rests on, each with the day that it reaches."}
      - {name: evidence_date, data_type: date, description: "The latest day that evidence other than markets reaches. Null if none reaches into the year."}
      - {name: is_allocation_assumed, data_type: boolean, description: "The plan had reported no allocation, so its peers' mean is used."}
