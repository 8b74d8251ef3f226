version: 2
models:
  - {name: int_ppd_columns, description: "One row for each release and column: how it is written."}
  - {name: int_ppd_rows, description: "One row for each row of each release: why it is left out, if it is."}
  - {name: int_ppd_values, description: "One row for each release, fund, year and column, in dollars and fractions."}
  - {name: int_source_values, description: "One row for each file, fund, year and column, with its precedence."}
  - {name: int_chosen_values, description: "One row for each fund, year and column, after precedence."}
  - {name: int_doubtful_values, description: "One row for each chosen value and cross-check that it fails."}
  - {name: int_year_values, description: "One row for each value that fund_years publishes."}
  - {name: int_weights, description: "One row for each file's allocation and class."}
  - {name: int_holdings, description: "One row for each row of the holdings tables: why it is left out, if it is."}
  - {name: int_sensitivities, description: "One row for each GASB 67 report."}
  - {name: int_series, description: "One row for each file's observation of a market series."}
  - {name: int_out_of_range, description: "One row for each impossible number of the smaller tables."}
