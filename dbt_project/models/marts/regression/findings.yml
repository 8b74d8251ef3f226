version: 2
models:
  - name: findings
    description: >-
      One row for each coefficient that a paper prints, with its verdict over the grid in
      finding_variants. Empty on synthetic data.
    data_tests:
      - grain: {arguments: {key: [study, finding]}}
    columns:
      - {name: study, data_type: varchar, description: "The study: the name of its file."}
      - {name: finding, data_type: integer, description: "The coefficient's place among the study's printed ones."}
      - {name: paper, data_type: varchar, description: "The paper."}
      - {name: exhibit, data_type: varchar, description: "Its table or slide."}
      - {name: heading, data_type: varchar, description: "The paper's column."}
      - {name: claim, data_type: varchar, description: "The finding, in words."}
      - {name: outcome_label, data_type: varchar, description: "The dependent variable, in words."}
      - {name: term, data_type: varchar, description: "The term, as in regression_coefficients."}
      - {name: label, data_type: varchar, description: "The term, in words."}
      - {name: verdict, data_type: varchar, description: "confirmed, inconclusive, contradicted or not_identified, by the rule in docs/studies.md."}
      - {name: reason, data_type: varchar, description: "Why it is not identified."}
      - {name: test, data_type: varchar, description: "What judges each variant: jackknife, or the paper's placebo."}
      - {name: printed, data_type: double, meta: {range: unbounded, equals: "printed_estimate * scale"}, description: "The coefficient as printed, in the paper's units."}
      - {name: scale, data_type: double, meta: {range: non_negative}, description: "What an estimate of ours is multiplied by to be in the paper's units."}
      - {name: printed_estimate, data_type: double, meta: {range: unbounded, equals: "printed / scale"}, description: "The printed coefficient in our units: fractions and dollars."}
      - {name: is_printed_significant, data_type: boolean, description: "True if the paper prints it as significant at 5%."}
      - {name: printed_placebo_share, data_type: double, meta: {range: share}, description: "The printed share of placebo estimates below it."}
      - {name: model, data_type: varchar, description: "The fit that estimate comes from, as in regression_models: on the paper's years if they identify the term."}
      - {name: sample, data_type: varchar, description: "That fit's funds and years."}
      - {name: estimate, data_type: double, meta: {range: unbounded, at_least: robust_low, at_most: robust_high}, description: "Our coefficient, as in regression_coefficients."}
      - {name: robust_low, data_type: double, meta: {range: unbounded, at_most: robust_high}, description: "The lower end of its 95% interval, by the cluster jackknife."}
      - {name: robust_high, data_type: double, meta: {range: unbounded, at_least: robust_low}, description: "The upper end."}
      - {name: robust_p_value, data_type: double, meta: {range: share}, description: "Its p-value, by the cluster jackknife."}
      - {name: placebo_share_below, data_type: double, meta: {range: share}, description: "The share of our placebo estimates below it."}
      - {name: variant_count, data_type: integer, meta: {range: count, at_least: "supporting_count + opposing_count"}, description: "The variants that the verdict rests on."}
      - {name: supporting_count, data_type: integer, meta: {range: count}, description: "Those that support the finding."}
      - {name: opposing_count, data_type: integer, meta: {range: count}, description: "Those that oppose it."}
