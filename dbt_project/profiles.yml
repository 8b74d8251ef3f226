pension_warehouse:
  target: build
  outputs:
    build:
      type: duckdb
      # The file is attached, since dbt-duckdb reads `path` as a URL and trips on a "#" or "?".
      path: ":memory:dbt"
      database: warehouse
      attach:
        - {path: "{{ env_var('PENSIONS_BUILD_DATABASE') }}", alias: warehouse}
      threads: 2
      keep_open: false
      config_options:
        autoinstall_known_extensions: false
