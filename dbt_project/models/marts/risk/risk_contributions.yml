version: 2
models:
  - name: risk_contributions
    description: >-
      One row for each fund, fiscal year and class held. The class's estimated share of the value at
      risk of assets.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, asset_class]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: asset_class, data_type: varchar, description: "The class, as in risk_weights, or residual for the fund's own risk."}
      - {name: weight, data_type: double, meta: {range: weight}, description: "The class's share of assets. Null for the residual."}
      - {name: risk_share, data_type: double, description: "Its share of risk. A fund-year's shares sum to one, and a class that hedges the rest is negative.",
         meta: {range: unbounded, equals: "1 + risk_share - sum(risk_share) over (partition by fund_id, fiscal_year)"}}
