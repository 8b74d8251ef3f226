version: 2
models:
  - name: value_at_risk
    description: >-
      One row for each fund, fiscal year and measure. The estimated one-year loss that is exceeded
      one year in twenty, from the year's weights and the previous year's daily returns.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, measure]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: measure, data_type: varchar, description: "assets; active (weights without the drift that returns caused); net_worth_to_assets or net_worth_to_liabilities (assets less the paper's Treasury-rediscounted liability, moving by its market_duration)."}
      - {name: value_at_risk, data_type: double, description: "The loss, as a positive fraction of market assets, or of the rediscounted liability for net_worth_to_liabilities.",
         meta: {range: ratio, range_where: {value_at_risk: "measure in ('assets', 'active')"}}}
      - {name: value_at_risk_usd, data_type: double, meta: {range: amount}, description: "The same loss in dollars."}
      - {name: basis, data_type: varchar, description: "The weights used: actual, or target where the fund reports no others."}
      - {name: is_split_assumed, data_type: boolean, description: "True if the domestic and foreign split of the weights was assumed."}
      - {name: other_weight, data_type: double, meta: {range: weight}, description: "The weight classed as other, whose risk is a guess. The larger it is, the less the figure says."}
      - {name: is_duration_imputed, data_type: boolean, description: "True for a net-worth measure that rests on an imputed duration."}
