version: 2
models:
  - name: regression_models
    description: >-
      One row for each fit of each study's models: what was fitted, on what, and how; or why it
      could not be.
    data_tests:
      - grain: {arguments: {key: [study, model]}}
    columns:
      - {name: study, data_type: varchar, description: "The study: the name of its file."}
      - {name: model, data_type: varchar, description: "The model's name. A fit on the paper's years, or on one year, adds them: column_1_2001_2016."}
      - {name: specification, data_type: varchar, description: "The model's name as the study declares it, without years."}
      - {name: period, data_type: varchar, description: "all years, the paper's own years such as 2001-2016, or one year."}
      - {name: fiscal_year, data_type: integer, description: "The year, for a result that is made year by year."}
      - {name: title, data_type: varchar, description: "The study's title."}
      - {name: paper, data_type: varchar, description: "The paper that the study follows."}
      - {name: exhibit, data_type: varchar, description: "Its table or slide."}
      - {name: outcome, data_type: varchar, description: "The dependent variable."}
      - {name: formula, data_type: varchar, description: "The formula, over the columns of analysis_panel."}
      - {name: sample_filter, data_type: varchar, description: "The condition that chooses the fund-years."}
      - {name: effects, data_type: varchar, description: "The fixed effects, such as fund, year or state:year."}
      - {name: clusters, data_type: varchar, description: "What the errors are clustered by. Null if they are robust to heteroskedasticity only."}
      - {name: status, data_type: varchar, description: "estimated or not_identified."}
      - {name: reason, data_type: varchar, description: "Why the model is not identified, or which terms it runs without and why."}
      - {name: observation_count, data_type: integer, meta: {range: count}, description: "The fund-years fitted. A control that is matched twice counts twice."}
      - {name: fund_count, data_type: integer, description: "The funds among them.",
         meta: {range: count, at_most: observation_count}}
      - {name: first_year, data_type: integer, description: "The first fiscal year fitted.",
         meta: {range: calendar_year, at_most: last_year}}
      - {name: last_year, data_type: integer, meta: {range: calendar_year}, description: "The last fiscal year fitted."}
      - {name: incomplete_count, data_type: integer, meta: {range: count}, description: "Fund-years that pass the filter and have the outcome, but are left out for a missing value."}
      - {name: singleton_count, data_type: integer, meta: {range: count}, description: "Fund-years left out for being alone in an effect."}
      - {name: unmatched_count, data_type: integer, meta: {range: count}, description: "Fund-years left out of a matched sample, or of a placebo for want of a fund with the same years."}
      - {name: first_cluster_count, data_type: integer, meta: {range: count}, description: "The number of clusters of the first kind in clusters."}
      - {name: second_cluster_count, data_type: integer, meta: {range: count}, description: "The number of clusters of the second kind."}
      - {name: degrees_of_freedom, data_type: integer, description: "Those of the t distribution behind p-values: the fewest clusters less one, or else the residual ones.",
         meta: {range: count, at_most: observation_count}}
      - {name: small_sample_convention, data_type: varchar, description: "The factor applied to the variances, for n observations, k parameters and G clusters."}
      - {name: r_squared, data_type: double, meta: {range: r_squared}, description: "The share of the outcome's variation that is explained."}
      - {name: r_squared_kind, data_type: varchar, description: "with effects (they count as explaining), centered, or uncentered for a model with no constant."}
      - {name: within_r_squared, data_type: double, meta: {range: r_squared}, description: "The share explained of what the effects leave. Null without effects."}
      - {name: is_variance_repaired, data_type: boolean, description: "True if any term's two-way variance was negative and was replaced."}
      - {name: is_synthetic, data_type: boolean, description: "True if the data are the demo's invented funds."}
      - {name: dataset, data_type: varchar, description: "The dataset on whose own values it ran. Null for all sources together."}
      - {name: model_number, data_type: integer, description: "The model's place in its study, from 1."}
      - {name: heading, data_type: varchar, description: "The heading of its column: in a built-in study, the paper's own number."}
      - {name: outcome_label, data_type: varchar, description: "The dependent variable, in words."}
      - {name: sample, data_type: varchar, description: "The funds fitted and their years, by peer group."}
      - {name: note, data_type: varchar, description: "The study's note, which says where it departs from the paper."}
      - {name: weights, data_type: varchar, description: "What the fund-years are weighted by. Null if they count equally."}
      - {name: winsorized_share, data_type: double, meta: {range: share}, description: "The share of each tail that was winsorised."}
      - {name: unshared_count, data_type: integer, meta: {range: count}, description: "Fund-years left out because their year lacks one of the groups compared."}
      - {name: robust_clusters, data_type: varchar, description: "The clusters behind robust_p_value: as clusters, but plans that share a portfolio are one."}
      - {name: first_robust_cluster_count, data_type: integer, meta: {range: count}, description: "The number of clusters of the first kind in robust_clusters."}
      - {name: second_robust_cluster_count, data_type: integer, meta: {range: count}, description: "The number of the second kind."}
