version: 2
models:
  - name: restatements
    description: >-
      One row for each value of a PPD release that the next release changed or withdrew.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, column_name, old_file]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: column_name, data_type: varchar, description: "A column of funds or fund_years, or a weight such as actual_equity."}
      - {name: old_value, data_type: varchar, description: "The earlier value, in dollars or as a fraction."}
      - {name: new_value, data_type: varchar, description: "The later value; null if it was withdrawn."}
      - {name: old_file, data_type: varchar, description: "The earlier release."}
      - {name: new_file, data_type: varchar, description: "The later release."}
      - {name: relative_change, data_type: double, meta: {range: unbounded}, description: "The later number over the earlier, less one."}
