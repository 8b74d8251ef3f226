version: 2
models:
  - name: data_dictionary
    description: >-
      One row for each column of each published table. Tables that users made are not listed.
    data_tests:
      - grain: {arguments: {key: [table_schema, table_name, column_name]}}
    columns:
      - {name: table_schema, data_type: varchar, description: "marts or audit."}
      - {name: table_name, data_type: varchar, description: "The table."}
      - {name: table_description, data_type: varchar, description: "Its grain and meaning."}
      - {name: position, data_type: integer, description: "The column's place in the table, from 1."}
      - {name: column_name, data_type: varchar, description: "The column."}
      - {name: data_type, data_type: varchar, description: "Its type."}
      - {name: description, data_type: varchar, description: "Its meaning and unit."}
      - {name: is_key, data_type: boolean, description: "True if it is part of the table's key."}
