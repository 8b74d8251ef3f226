version: 2
models:
  - name: finding_variants
    description: >-
      One row for each finding and each choice of years, sample, effects and clusters that
      identifies it, and one for the paper's own form. Units are fractions and dollars.
    data_tests:
      - grain: {arguments: {key: [study, finding, variant]}}
    columns:
      - {name: study, data_type: varchar, description: "The study: the name of its file."}
      - {name: finding, data_type: integer, description: "The finding, as in findings."}
      - {name: variant, data_type: integer, description: "The variant's number. The first is the model as its study declares it."}
      - {name: is_paper_form, data_type: boolean, description: "True for the paper's own form, with its own errors. It does not count towards the verdict."}
      - {name: period, data_type: varchar, description: "The years chosen."}
      - {name: subsample, data_type: varchar, description: "all, or the name of a further filter."}
      - {name: effects, data_type: varchar, description: "The fixed effects."}
      - {name: clusters, data_type: varchar, description: "What the errors are clustered by. Null where a placebo is the test."}
      - {name: observation_count, data_type: integer, meta: {range: count}, description: "The fund-years fitted."}
      - {name: first_year, data_type: integer, meta: {range: calendar_year, at_most: last_year}, description: "The first fiscal year fitted."}
      - {name: last_year, data_type: integer, meta: {range: calendar_year}, description: "The last."}
      - {name: estimate, data_type: double, meta: {range: unbounded, at_least: confidence_low, at_most: confidence_high}, description: "The coefficient."}
      - {name: confidence_low, data_type: double, meta: {range: unbounded, at_most: confidence_high}, description: "The lower end of its 95% interval: by the cluster jackknife, but for the paper's form."}
      - {name: confidence_high, data_type: double, meta: {range: unbounded, at_least: confidence_low}, description: "The upper end."}
      - {name: p_value, data_type: double, meta: {range: share}, description: "Two-sided, by the same method."}
      - {name: placebo_low, data_type: double, meta: {range: unbounded, at_most: placebo_high}, description: "The 5th percentile of the placebo's estimates."}
      - {name: placebo_high, data_type: double, meta: {range: unbounded, at_least: placebo_low}, description: "The 95th."}
      - {name: placebo_share_below, data_type: double, meta: {range: share}, description: "The share of them that lie below the estimate."}
      - {name: stance, data_type: varchar, description: "supports, opposes or silent."}
