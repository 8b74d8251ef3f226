version: 2
models:
  - name: funds
    description: >-
      One row for each fund, from every source, as its latest report describes it.
    data_tests:
      - grain: {arguments: {key: [fund_id]}}
      - holds: {arguments: {condition: "sponsor_type in ('public', 'private')"}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund: ppd:9 for PPD's plan 9, or the id in a user's panel."}
      - {name: fund_name, data_type: varchar, description: "Its short name, or its id if no source names it."}
      - {name: full_name, data_type: varchar, description: "Its full name."}
      - {name: ppd_id, data_type: bigint, description: "Its id in the Public Plans Data."}
      - {name: state, data_type: varchar, description: "The two-letter code of its US state."}
      - {name: country, data_type: varchar, description: "The two-letter code of its country; US if no source says."}
      - {name: sponsor_type, data_type: varchar, description: "public or private; null if no source says."}
      - {name: plan_type, data_type: varchar, description: "general, teachers or police_and_fire, or what a user's panel says."}
      - {name: system_id, data_type: varchar, description: "The investment system. Plans of one system share a portfolio."}
      - {name: peer_group, data_type: varchar, description: "The funds that it is compared and summed with: its country and sponsor type. A fund that is out of totals is kept apart, in a group whose name says why."}
      - {name: source, data_type: varchar, description: "ppd, or panel if only users' tables have it. fund_years says where each year's values come from."}
      - {name: is_synthetic, data_type: boolean, description: "True for the demo's invented funds."}
      - {name: in_totals, data_type: boolean, description: "False if it is left out of national and state totals: it may be a loaded fund's twin, it is a system of loaded plans, or its mapping says so."}
      - {name: datasets, data_type: varchar, description: "The datasets that have it, parted by commas."}
