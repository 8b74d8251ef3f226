version: 2
models:
  - name: regression_summaries
    description: >-
      One row for each variable and group of each study's tables of summary statistics.
    data_tests:
      - grain: {arguments: {key: [study, summary, variable, group_name]}}
    columns:
      - {name: study, data_type: varchar, description: "The study: the name of its file."}
      - {name: summary, data_type: varchar, description: "The table's name. One for the paper's years, or for one year, adds them."}
      - {name: specification, data_type: varchar, description: "The table's name as the study declares it, without years."}
      - {name: period, data_type: varchar, description: "all years, the paper's own years such as 2001-2016, or one year."}
      - {name: fiscal_year, data_type: integer, description: "The year, for a result that is made year by year."}
      - {name: title, data_type: varchar, description: "The study's title."}
      - {name: paper, data_type: varchar, description: "The paper that the study follows."}
      - {name: exhibit, data_type: varchar, description: "Its table or slide."}
      - {name: variable, data_type: varchar, description: "A column of analysis_panel, or an expression over its columns."}
      - {name: group_name, data_type: varchar, description: "The group of funds, or all."}
      - {name: observation_count, data_type: integer, meta: {range: count}, description: "The fund-years that have a value."}
      - {name: mean, data_type: double, description: "Their plain mean.",
         meta: {range: unbounded, at_least: minimum, at_most: maximum}}
      - {name: median, data_type: double, description: "Their median.",
         meta: {range: unbounded, at_least: minimum, at_most: maximum}}
      - {name: std_dev, data_type: double, description: "Their sample standard deviation.",
         meta: {range: non_negative, at_most: "maximum - minimum + 1e-9 * abs(mean)"}}
      - {name: minimum, data_type: double, description: "The smallest value.",
         meta: {range: unbounded, at_most: maximum}}
      - {name: maximum, data_type: double, description: "The largest value.",
         meta: {range: unbounded, at_least: minimum}}
      - {name: t_statistic, data_type: double, description: "In a table of two groups, Welch's statistic for the first mean less the second. It takes fund-years as independent.",
         meta: {range: unbounded, at_least: "case when p_value > 0.05 then -12.71 end", at_most: "case when p_value > 0.05 then 12.71 end"}}
      - {name: p_value, data_type: double, meta: {range: share}, description: "Its two-sided p-value."}
      - {name: is_synthetic, data_type: boolean, description: "True if the data are the demo's invented funds."}
      - {name: dataset, data_type: varchar, description: "The dataset on whose own values it ran. Null for all sources together."}
      - {name: label, data_type: varchar, description: "The variable, in words."}
      - {name: sample, data_type: varchar, description: "The funds that have a value and their years, by peer group. Two groups are compared in the years that have both."}
      - {name: fund_count, data_type: integer, meta: {range: count, at_most: observation_count}, description: "The funds that have a value."}
      - {name: first_year, data_type: integer, meta: {range: calendar_year, at_most: last_year}, description: "Their first fiscal year."}
      - {name: last_year, data_type: integer, meta: {range: calendar_year}, description: "Their last."}
      - {name: note, data_type: varchar, description: "The study's note."}
