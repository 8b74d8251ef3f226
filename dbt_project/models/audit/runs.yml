version: 2
models:
  - name: runs
    description: >-
      One row for each run up to the one that published this warehouse. `pensions status` also shows
      later ones.
    data_tests:
      - grain: {arguments: {key: [run_id]}}
    columns:
      - {name: run_id, data_type: varchar, description: "The run's start in UTC, which also names its log file."}
      - {name: command, data_type: varchar, description: "refresh or restore."}
      - {name: started_at, data_type: timestamp, description: "When it began, in UTC."}
      - {name: finished_at, data_type: timestamp, description: "When it ended, in UTC; null if it was killed."}
      - {name: status, data_type: varchar, description: "succeeded, unchanged, held back, failed or interrupted."}
      - {name: message, data_type: varchar, description: "Why it did not succeed, or what it warned of."}
