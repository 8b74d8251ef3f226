version: 2
models:
  - name: value_at_risk_coverage
    description: >-
      One row for each peer group. A test of whether breaches are as frequent as they should be,
      with a year as one observation, since funds breach together.
    data_tests:
      - grain: {arguments: {key: [peer_group]}}
    columns:
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: year_count, data_type: integer, meta: {range: count}, description: "The fiscal years tested."}
      - {name: breach_year_count, data_type: integer, description: "The years in which any fund breached.",
         meta: {range: count, at_most: year_count}}
      - {name: breach_share, data_type: double, meta: {range: share}, description: "The mean over years of the share of funds that breached."}
      - {name: expected_share, data_type: double, meta: {range: share}, description: "The share that a normal return of mean zero would give."}
      - {name: std_error, data_type: double, meta: {range: share}, description: "The standard error of breach_share, across years."}
      - {name: p_value, data_type: double, meta: {range: share}, description: "Two-sided, from Student's t on the years. Null if all years are alike."}
