version: 2
models:
  - name: market_returns
    description: >-
      One row for each frequency, series and period: the asset classes, zero-coupon bonds, inflation
      and wage growth.
    data_tests:
      - grain: {arguments: {key: [frequency, series, period_end]}}
    columns:
      - {name: frequency, data_type: varchar, description: "daily, monthly, quarterly or annual."}
      - {name: series, data_type: varchar, description: "An asset class, a bond such as nominal_bond_15y, inflation, wage_growth, or another loaded series."}
      - {name: period_end, data_type: date, description: "The period's last day."}
      - {name: total_return, data_type: double, meta: {range: fund_return}, description: "The simple return, in nominal dollars."}
      - {name: is_stand_in, data_type: boolean, description: "True if a mix of other series stands in for one that is not loaded."}
      - {name: is_bridged, data_type: boolean, description: "True if the series has no data here yet, and is estimated from those that do."}
      - {name: source, data_type: varchar, description: "french, treasury, tsp, bls, pivotalpath, series for a user's own, or stand-in."}
