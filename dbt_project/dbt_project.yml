name: pension_warehouse
version: "1.0.0"
profile: pension_warehouse

flags:
  send_anonymous_usage_stats: false
  use_colors: false

seeds:
  +schema: staging

models:
  pension_warehouse:
    +materialized: table
    staging:
      +schema: staging
      +materialized: view
    intermediate:
      +schema: intermediate
    marts:
      +schema: marts
    audit:
      +schema: audit

vars:
  # How far published weights may be from adding up, through rounding alone.
  weight_rounding: 0.005
  # The share of a fund's holdings that must have a figure for their mean to be the fund's.
  least_coverage: 0.9
