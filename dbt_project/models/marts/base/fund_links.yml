version: 2
models:
  - name: fund_links
    description: >-
      One row for each fund id in users' panels and governance tables, with the fund that it means.
    data_tests:
      - grain: {arguments: {key: [source_fund_id]}}
    columns:
      - {name: source_fund_id, data_type: varchar, description: "The id in the user's table; its state and name if it has none."}
      - {name: source_name, data_type: varchar, description: "The name in the user's table."}
      - {name: state, data_type: varchar, description: "The state in the user's table."}
      - {name: fund_id, data_type: varchar, description: "The fund that its values go to; null for a governance row that has none."}
      - {name: method, data_type: varchar, description: "How the candidate was found: by the user's links file, an id or a name; none without one."}
      - {name: score, data_type: double, meta: {range: share}, description: "How well the two agree, from 0 to 1."}
      - {name: status, data_type: varchar, description: "linked; review for a doubtful link, which is not used; system, if it is made up of the plans in system_links; or unlinked."}
      - {name: candidate_fund_id, data_type: varchar, description: "The best candidate, whether used or not."}
      - {name: candidate_name, data_type: varchar, description: "The candidate's name."}
      - {name: may_be_twin, data_type: boolean, description: "True if the fund may be loaded already under another id. It is then out of totals, unless its mapping sets in_totals."}
      - {name: reason, data_type: varchar, description: "Why it is in doubt, or what it is made up of."}
