version: 2
models:
  - name: reverse_stress_tests
    description: >-
      One row for each plan: the fall in listed and private equity that would take today's estimated
      funded ratio to the critical one.
    data_tests:
      - grain: {arguments: {key: [fund_id]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: as_of, data_type: date, description: "The latest market day, from which this starts."}
      - {name: funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over the actuarial liability, as in nowcast."}
      - {name: critical_funded_ratio, data_type: double, meta: {range: share}, description: "The ratio asked about: 40% unless set."}
      - {name: equity_share, data_type: double, meta: {range: summed_weight}, description: "The share of assets in listed and private equity."}
      - {name: equity_fall, data_type: double, meta: {range: share}, description: "The fall, as a positive fraction. Zero if already there; null if a total loss would not do it."}
      - {name: status, data_type: varchar, description: "reachable, already_below or out_of_reach."}
      - {name: is_allocation_assumed, data_type: boolean, description: "The plan had reported no allocation, so its peers' mean is used."}
      - {name: is_flow_assumed, data_type: boolean, description: "The plan had not reported contributions, benefits or normal cost, so a typical share of its liability is used."}
      - {name: has_asset_mismatch, data_type: boolean, description: "The accounts cover more or less than the valuation, so the starting assets were scaled to it: is_scope_matched in fund_years."}
