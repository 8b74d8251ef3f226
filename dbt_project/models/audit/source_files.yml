version: 2
models:
  - name: source_files
    description: >-
      One row for each file in the inputs folder.
    data_tests:
      - grain: {arguments: {key: [file]}}
    columns:
      - {name: file, data_type: varchar, description: "The file, in the inputs folder."}
      - {name: kind, data_type: varchar, description: "What it holds: its folder's name, or corrections, links or mapping."}
      - {name: sha256, data_type: varchar, description: "The hash of its contents."}
      - {name: size_bytes, data_type: bigint, description: "Its size."}
      - {name: row_count, data_type: bigint, description: "The rows read from it."}
      - {name: release_date, data_type: date, description: "The date in a PPD file's name."}
      - {name: is_read, data_type: boolean, description: "False if it was ignored."}
      - {name: note, data_type: varchar, description: "Why it was ignored."}
      - {name: dataset, data_type: varchar, description: "The name by which studies, precedence and labels know its values."}
      - {name: in_totals, data_type: boolean, description: "Whether its mapping puts its unlinked funds in totals. Null if it does not say."}
      - {name: is_restricted, data_type: boolean, description: "True if it is kept out of the public edition."}
