version: 2
models:
  - name: value_sources
    description: >-
      One row for each value of fund_years and each weight of allocations, with where it came from.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, column_name]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: column_name, data_type: varchar, description: "A column of fund_years, or a weight such as actual_equity."}
      - {name: value, data_type: varchar, description: "The value in dollars or as a fraction; a weight before any rescaling."}
      - {name: file, data_type: varchar, description: "The file, in the inputs folder."}
      - {name: line, data_type: integer, description: "Its line, or the sheet's row."}
      - {name: source, data_type: varchar, description: "correction, ppd, panel or holdings."}
      - {name: dataset, data_type: varchar, description: "The dataset that the file belongs to."}
