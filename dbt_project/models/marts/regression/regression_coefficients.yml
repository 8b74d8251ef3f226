version: 2
models:
  - name: regression_coefficients
    description: >-
      One row for each term of each estimated model, in the units of analysis_panel: fractions and
      dollars.
    data_tests:
      - grain: {arguments: {key: [study, model, term]}}
    columns:
      - {name: study, data_type: varchar, description: "The study: the name of its file."}
      - {name: model, data_type: varchar, description: "The fit, as in regression_models."}
      - {name: term, data_type: varchar, description: "The term as the formula writes it, with a colon for an interaction; or constant."}
      - {name: term_number, data_type: integer, description: "Its place in the table: single variables, then interactions, then the constant."}
      - {name: status, data_type: varchar, description: "estimated or not_identified."}
      - {name: reason, data_type: varchar, description: "Why the term has no estimate or no error, or which dropped term its estimate includes."}
      - {name: estimate, data_type: double, description: "The coefficient. Null if it is not identified."}
      - {name: std_error, data_type: double, description: "Its standard error, robust or clustered as regression_models says."}
      - {name: t_statistic, data_type: double, description: "The estimate over its standard error."}
      - {name: p_value, data_type: double, description: "Two-sided, from the t distribution with the model's degrees of freedom."}
      - {name: confidence_low, data_type: double, description: "The lower end of the 95% confidence interval."}
      - {name: confidence_high, data_type: double, description: "Its upper end."}
      - {name: is_variance_repaired, data_type: boolean, description: "True if the two-way variance was negative, so that the larger one-way variance stands in."}
      - {name: placebo_mean, data_type: double, description: "For a model with a placebo, the mean estimate on the rematched data sets."}
      - {name: placebo_share_below, data_type: double, description: "The share of those estimates that lie below the real one."}
