pension_warehouse:
  target: build
  outputs:
    build:
      type: duckdb
      # In the current folder: dbt-duckdb reads a path as a URL, and trips on a "#" or "?" in it.
      path: warehouse.duckdb
      threads: 2
      keep_open: false
      config_options:
        autoinstall_known_extensions: false
