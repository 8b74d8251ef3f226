version: 2
models:
  - name: changes
    description: >-
      One row for each thing that a run changed: new reports, restated values and the largest moves.
    data_tests:
      - grain: {arguments: {key: [run_id, kind, fund_id, fiscal_year, measure]}}
    columns:
      - {name: run_id, data_type: varchar, description: "The run, as in runs."}
      - {name: kind, data_type: varchar, description: "new_report, withdrawn_report, restatement or move."}
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: measure, data_type: varchar, description: "The column that changed; for a move, the mart and its column."}
      - {name: old_value, data_type: double, meta: {range: unbounded}, description: "The value before the run."}
      - {name: new_value, data_type: double, meta: {range: unbounded}, description: "The value after it."}
