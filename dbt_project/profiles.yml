pension_warehouse:
  target: build
  outputs:
    build:
      type: duckdb
      path: "{{ env_var('PENSIONS_BUILD_DATABASE') }}"
      threads: 1
      keep_open: false
      config_options:
        autoinstall_known_extensions: false
