version: 2
models:
  - name: state_years
    description: >-
      One row for each US state and calendar year.
    data_tests:
      - grain: {arguments: {key: [state, year]}}
    columns:
      - {name: state, data_type: varchar, description: "The state's two-letter code."}
      - {name: year, data_type: integer, description: "The calendar year."}
      - {name: union_share, data_type: double, meta: {range: share}, description: "The share of public employees who are in a union."}
      - {name: personal_income_usd, data_type: double, meta: {range: state_income}, description: "The personal income of residents."}
      - {name: population, data_type: bigint, meta: {range: population}, description: "Residents."}
      - {name: debt_usd, data_type: double, meta: {range: state_debt}, description: "The state government's debt."}
      - {name: debt_to_income, data_type: double, description: "Debt over personal income.",
         meta: {range: ratio, equals: "debt_usd / nullif(personal_income_usd, 0)"}}
      - {name: bond_rating, data_type: varchar, description: "The state's credit rating."}
      - {name: rating_notch, data_type: integer, meta: {range: rating_notch}, description: "The rating as a number that rises with risk: 1 for AAA, 2 for AA+, and so on."}
