version: 2
models:
  - name: data_issues
    description: >-
      One row for each value, row or column that was set aside, flagged, mended, converted,
      corrected or skipped.
    data_tests:
      - grain: {arguments: {key: [issue_id]}}
    columns:
      - {name: issue_id, data_type: bigint, description: "The issue's number, in order of file and line."}
      - {name: file, data_type: varchar, description: "The file, in the inputs folder."}
      - {name: line, data_type: integer, description: "Its line, or the sheet's row; null for a whole column."}
      - {name: fund_id, data_type: varchar, description: "The fund, if the issue concerns one."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, if the issue concerns one."}
      - {name: column_name, data_type: varchar, description: "The column, by its name in the marts if it has one."}
      - {name: value, data_type: varchar, description: "The value, in dollars or as a fraction."}
      - {name: rule, data_type: varchar, description: "The rule that found it."}
      - {name: action, data_type: varchar, description: "set aside (a value not used), flagged (used, but doubtful), mended (replaced by rule), converted, corrected (by a user), or skipped (not data)."}
      - {name: detail, data_type: varchar, description: "What is wrong, in a sentence."}
