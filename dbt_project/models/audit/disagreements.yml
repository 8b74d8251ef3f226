version: 2
models:
  - name: disagreements
    description: >-
      One row for each fund, year and column, and each source that gave another value than the one
      used. Amounts within 0.1%, rates within a basis point and weights within half a point agree.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, column_name, other_file]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: column_name, data_type: varchar, description: "A column of fund_years or governance, or a weight such as actual_equity."}
      - {name: value, data_type: varchar, description: "The value that is used, as its source gives it."}
      - {name: dataset, data_type: varchar, description: "Its dataset."}
      - {name: file, data_type: varchar, description: "Its file, in the inputs folder."}
      - {name: line, data_type: integer, description: "Its line, or the sheet's row."}
      - {name: other_value, data_type: varchar, description: "The value that lost."}
      - {name: other_dataset, data_type: varchar, description: "Its dataset."}
      - {name: other_file, data_type: varchar, description: "Its file."}
      - {name: other_line, data_type: integer, description: "Its line, or the sheet's row."}
      - {name: difference, data_type: double, meta: {range: signed_amount}, description: "The other value less the one used. Null for a date."}
