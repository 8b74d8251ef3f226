version: 2
models:
  - name: nowcast_bridge
    description: >-
      One row for each plan, balance and step: what took the balance from the plan's first row in
      nowcast, its last sound report, to today's estimate. The steps add up to the change.
    data_tests:
      - grain: {arguments: {key: [fund_id, measure, step]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: measure, data_type: varchar, description: "The balance, as nowcast names it: market_assets_usd or actuarial_liability_usd."}
      - {name: step, data_type: varchar, description: "For assets: returns (as markets alone imply), contributions, benefits and other_flows (fees and the like). For the liability: interest, new_accrual, benefits and drift (the usual revisions, pay, and gains passed on to members). For both: evidence, the correction by all that was reported or published."}
      - {name: step_number, data_type: integer, meta: {range: count}, description: "The step's place in the bridge, from 1."}
      - {name: change_usd, data_type: double, meta: {range: signed_amount}, description: "What the step added to the balance. An estimate, but for flows that the plan reported."}
      - {name: opening_date, data_type: date, description: "The day on which the bridge starts."}
      - {name: opening_usd, data_type: double, meta: {range: amount}, description: "The balance on that day. It is the same on each of the balance's steps."}
      - {name: as_of, data_type: date, description: "The latest market day."}
      - {name: closing_usd, data_type: double, meta: {range: amount}, description: "The estimated balance on that day. It is the same on each of the balance's steps."}
