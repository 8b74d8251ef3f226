version: 2
models:
  - name: wage_correlations
    description: >-
      One row for each sample, wage index, asset and holding period. The correlation of wage growth
      with returns over back-to-back periods of whole calendar years, where the data hold at least
      four.
    data_tests:
      - grain: {arguments: {key: [sample, wage_series, asset_series, holding_years]}}
    columns:
      - {name: sample, data_type: varchar, description: "paper_years (whatever is loaded of 1952 to 2008) or all_years."}
      - {name: wage_series, data_type: varchar, description: "national_wage_growth, as in the paper, or wage_growth (state and local workers)."}
      - {name: asset_series, data_type: varchar, description: "us_equity, treasury_10y or treasury_20y."}
      - {name: holding_years, data_type: integer, description: "The length of each period."}
      - {name: first_year, data_type: integer, description: "The first year used. Treasury returns begin with the yields that are loaded.",
         meta: {range: calendar_year, at_most: last_year}}
      - {name: last_year, data_type: integer, meta: {range: calendar_year}, description: "The last year used."}
      - {name: period_count, data_type: integer, meta: {range: count}, description: "The number of periods."}
      - {name: correlation, data_type: double, meta: {range: correlation}, description: "Pearson's correlation of the compounded returns."}
      - {name: t_statistic, data_type: double, description: "Its t statistic, with period_count - 2 degrees of freedom.",
         meta: {range: unbounded, at_least: "case when p_value > 0.05 then -12.71 end", at_most: "case when p_value > 0.05 then 12.71 end"}}
      - {name: p_value, data_type: double, meta: {range: share}, description: "The two-sided p-value."}
