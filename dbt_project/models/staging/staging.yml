version: 2
models:
  - {name: stg_ppd_values, description: "One row for each filled cell of each release, under our column names."}
  - {name: stg_fund_ids, description: "One row for each fund id in users' tables."}
  - {name: stg_user_values, description: "One row for each value of the panels and corrections, and each weight of the holdings."}
  - {name: stg_holdings, description: "One row for each file, fund, year and class, with its mandates added up."}
  - {name: stg_files, description: "One row for each file that was read, with its dataset's rank."}
