version: 2
models:
  - name: tracking_error
    description: >-
      One row for each fund, fiscal year and benchmark. An estimate of how far the portfolio's
      yearly return strays from the benchmark's (Pennacchi and Rastad).
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, benchmark]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: benchmark, data_type: varchar, description: "nominal or real liabilities; nominal_adjusted or real_adjusted for the fund's mix of members; or peers."}
      - {name: tracking_error, data_type: double, meta: {range: volatility}, description: "The estimated annual standard deviation of the difference in returns."}
      - {name: basis, data_type: varchar, description: "actual weights, or target where the fund reports no others."}
      - {name: is_split_assumed, data_type: boolean, description: "True if the domestic and foreign split of a total is assumed."}
      - {name: is_active_share_imputed, data_type: boolean, description: "True if the share of active members is the fund's last, or its peers' mean."}
      - {name: stand_in_weight, data_type: double, meta: {range: summed_weight}, description: "The weight in classes whose series are stand-ins."}
      - {name: dropped_weight, data_type: double, meta: {range: weight}, description: "The weight in the class other, which is dropped before the rest is rescaled."}
      - {name: market_source, data_type: varchar, description: "Where the risks come from: market or paper, as in covariances, or your file of assumptions."}
