version: 2
models:
  - name: fund_immunizing_allocations
    description: >-
      One row for each fund, fiscal year and liability benchmark. The estimated long-only allocation
      with the least tracking error, given the fund's share of active members, and what it would
      save. Uses the full-sample covariance.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, benchmark]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year."}
      - {name: benchmark, data_type: varchar, description: "The liability, as in tracking_error: nominal_adjusted or real_adjusted."}
      - {name: active_share, data_type: double, meta: {range: share}, description: "Actives over actives and retirees."}
      - {name: tracking_error, data_type: double, meta: {range: volatility}, description: "The tracking error of the fund's own allocation; null if it reports none."}
      - {name: immunized_tracking_error, data_type: double, meta: {range: volatility}, description: "The tracking error of the immunizing allocation."}
      - {name: tracking_error_saved, data_type: double, description: "The first less the second. Negative only for a fund with short positions.",
         meta: {range: signed_rate, at_most: tracking_error}}
      - {name: us_equity_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in US equity."}
      - {name: non_us_equity_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in non-US equity."}
      - {name: us_bonds_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in US bonds."}
      - {name: non_us_bonds_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in non-US bonds."}
      - {name: risky_bonds_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in risky bonds."}
      - {name: tips_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in inflation-protected bonds."}
      - {name: real_estate_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in real estate."}
      - {name: private_equity_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in private equity."}
      - {name: hedge_funds_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in hedge funds."}
      - {name: commodities_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in commodities."}
      - {name: other_alternatives_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in other alternatives."}
      - {name: cash_weight, data_type: double, meta: {range: share}, description: "The immunizing weight in cash."}
      - {name: stand_in_weight, data_type: double, meta: {range: share}, description: "The weight in classes whose returns are stand-ins."}
      - {name: market_source, data_type: varchar, description: "Where the risks come from: market or paper, as in covariances, or your file of assumptions."}
