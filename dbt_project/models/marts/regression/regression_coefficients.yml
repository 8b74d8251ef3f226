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
      - {name: estimate, data_type: double, description: "The coefficient. Null if it is not identified.",
         meta: {range: unbounded, at_least: confidence_low, at_most: confidence_high}}
      - {name: std_error, data_type: double, description: "Its standard error, robust or clustered as regression_models says.",
         meta: {range: non_negative, at_least: "(confidence_high - confidence_low) / 25.42", at_most: "(confidence_high - confidence_low) / 3.91"}}
      - {name: t_statistic, data_type: double, description: "The estimate over its standard error.",
         meta: {range: unbounded, equals: "estimate / nullif(std_error, 0)"}}
      - {name: p_value, data_type: double, description: "Two-sided, from the t distribution with the model's degrees of freedom.",
         meta: {range: share, at_least: "case when confidence_low < 0 and confidence_high > 0 then 0.05 end", at_most: "case when confidence_low > 0 or confidence_high < 0 then 0.05 end"}}
      - {name: confidence_low, data_type: double, description: "The lower end of the 95% confidence interval.",
         meta: {range: unbounded, at_most: confidence_high}}
      - {name: confidence_high, data_type: double, description: "Its upper end.",
         meta: {range: unbounded, at_least: confidence_low}}
      - {name: is_variance_repaired, data_type: boolean, description: "True if the two-way variance was negative, so that the larger one-way variance stands in."}
      - {name: placebo_mean, data_type: double, meta: {range: unbounded}, description: "For a model with a placebo, the mean estimate on the rematched data sets."}
      - {name: placebo_share_below, data_type: double, meta: {range: share}, description: "The share of those estimates that lie below the real one."}
      - {name: label, data_type: varchar, description: "The term, in words."}
      - {name: robust_std_error, data_type: double, meta: {range: non_negative}, description: "The standard error by the cluster jackknife. Null if the term rests on one cluster."}
      - {name: robust_p_value, data_type: double, meta: {range: share, at_least: "case when robust_low < 0 and robust_high > 0 then 0.05 end", at_most: "case when robust_low > 0 or robust_high < 0 then 0.05 end"}, description: "Two-sided, by the cluster jackknife. Unlike p_value it holds with few years, and counts plans that share a portfolio as one."}
      - {name: robust_low, data_type: double, meta: {range: unbounded, at_most: estimate}, description: "The lower end of the jackknife's 95% interval."}
      - {name: robust_high, data_type: double, meta: {range: unbounded, at_least: estimate}, description: "Its upper end."}
