version: 2
models:
  - name: return_moments
    description: >-
      One row for each series of the covariance matrix.
    data_tests:
      - grain: {arguments: {key: [series]}}
    columns:
      - {name: series, data_type: varchar, description: "The series."}
      - {name: mean, data_type: double, meta: {range: signed_rate}, description: "The annualised mean log return; null if the printed table has none."}
      - {name: volatility, data_type: double, meta: {range: volatility}, description: "The annualised standard deviation. A stand-in's includes its assumed specific risk."}
      - {name: stand_in_share, data_type: double, meta: {range: share}, description: "The share of the window in which the series is a stand-in."}
      - {name: source, data_type: varchar, description: "market for an estimate from market_returns, paper for Pennacchi and Rastad's Table 1, or your file of assumptions."}
      - {name: first_day, data_type: date, description: "The first day of the window. A series may cover less of it."}
      - {name: last_day, data_type: date, description: "Its last day."}
