name: pension_warehouse
version: "1.0.0"
profile: pension_warehouse

flags:
  send_anonymous_usage_stats: false
  use_colors: false

# The tag marks what is built before any analysis runs.
seeds:
  +schema: staging
  +tags: base

models:
  pension_warehouse:
    +materialized: table
    staging:
      +schema: staging
      +materialized: view
      +tags: base
    intermediate:
      +schema: intermediate
      +tags: base
    marts:
      +schema: marts
      base:
        +tags: base
    audit:
      +schema: audit

vars:
  # How far published weights may be from adding up, through rounding alone.
  weight_rounding: 0.005
