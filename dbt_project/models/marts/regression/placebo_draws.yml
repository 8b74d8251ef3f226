version: 2
models:
  - name: placebo_draws
    description: >-
      One row for each term, model and rematched data set. The estimates that arise when each fund's
      balance sheet is paired with another fund's returns.
    data_tests:
      - grain: {arguments: {key: [study, model, term, draw]}}
    columns:
      - {name: study, data_type: varchar, description: "The study: the name of its file."}
      - {name: model, data_type: varchar, description: "The fit, as in regression_models."}
      - {name: term, data_type: varchar, description: "The term, as in regression_coefficients."}
      - {name: draw, data_type: integer, description: "The number of the data set, from 1."}
      - {name: estimate, data_type: double, meta: {range: unbounded}, description: "The coefficient on that data set."}
