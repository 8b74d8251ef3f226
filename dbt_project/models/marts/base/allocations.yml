version: 2
models:
  - name: allocations
    description: >-
      One row for each fund, fiscal year, basis and asset class that it holds, as reported. The
      classes never overlap, and their weights sum to one.
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year, basis, asset_class]}}
      - holds: {arguments: {condition: "abs(sum(weight) - 1) < 1e-5", per: [fund_id, fiscal_year, basis]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as in fund_years."}
      - {name: basis, data_type: varchar, description: "actual or target."}
      - {name: asset_class, data_type: varchar, description: "The class. equity and fixed_income appear only where their domestic and foreign parts do not."}
      - {name: weight, data_type: double, meta: {range: weight}, description: "The share of the portfolio. It is negative for borrowing."}
      - {name: is_rescaled, data_type: boolean, description: "True if the reported weights were scaled to sum to one."}
