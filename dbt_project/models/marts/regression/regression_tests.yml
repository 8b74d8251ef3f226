version: 2
models:
  - name: regression_tests
    description: >-
      One row for each linear or joint hypothesis of each estimated model.
    data_tests:
      - grain: {arguments: {key: [study, model, test]}}
    columns:
      - {name: study, data_type: varchar, description: "The study: the name of its file."}
      - {name: model, data_type: varchar, description: "The fit, as in regression_models."}
      - {name: test, data_type: varchar, description: "The name that the study gives the test."}
      - {name: hypothesis, data_type: varchar, description: "Its equations."}
      - {name: restriction_count, data_type: integer, meta: {range: count}, description: "Their number."}
      - {name: estimate, data_type: double, meta: {range: unbounded, equals: "sign(estimate) * sqrt(f_statistic) * std_error"}, description: "For one equation, its left side less its right."}
      - {name: std_error, data_type: double, meta: {range: non_negative}, description: "Its standard error, with the model's own clusters."}
      - {name: f_statistic, data_type: double, meta: {range: non_negative}, description: "Wald's statistic over the number of equations."}
      - {name: p_value, data_type: double, meta: {range: share}, description: "From the F distribution with the model's degrees of freedom."}
      - {name: robust_p_value, data_type: double, meta: {range: share}, description: "By the cluster jackknife. Null if too few clusters bear on the test."}
      - {name: reason, data_type: varchar, description: "Why the test could not be made."}
