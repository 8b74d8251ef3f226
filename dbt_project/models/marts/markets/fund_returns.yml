version: 2
models:
  - name: fund_returns
    description: >-
      One row for each fund and fiscal year with a reported return, or with weights from which to
      estimate it.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: investment_return, data_type: double, description: "The reported return, or else the weights times the classes' returns.",
         meta: {range: signed_rate, range_where: {fund_return: "not is_estimated"}}}
      - {name: is_estimated, data_type: boolean, description: "True if the return is our estimate or the source's."}
      - {name: return_less_peers, data_type: double, meta: {range: signed_rate}, description: "The return less the mean of peers whose year ends in the same month; null with under three."}
