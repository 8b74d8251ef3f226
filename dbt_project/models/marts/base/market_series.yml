version: 2
models:
  - name: market_series
    description: >-
      One row for each observation of each loaded series, as published. Where files overlap, a
      user's comes first, and then the one that ends latest. A publisher's index is scaled to
      meet a user's of the same name. Of the Federal Reserve's Z.1, only the newest release is used.
    data_tests:
      - grain: {arguments: {key: [series, frequency, date, maturity_years]}}
    columns:
      - {name: series, data_type: varchar, description: "The series' name."}
      - {name: frequency, data_type: varchar, description: "daily, monthly, quarterly or annual."}
      - {name: date, data_type: date, description: "The day, or the period's last day."}
      - {name: maturity_years, data_type: double, meta: {range: years}, description: "A yield's maturity; zero for any other series."}
      - {name: kind, data_type: varchar, description: "yield, return or level."}
      - {name: value, data_type: double, description: "The yield or return as a fraction, or the level.",
         meta: {range: unbounded, range_where: {yield: "kind = 'yield'", market_return: "kind = 'return'", index_level: "kind = 'level'"}}}
      - {name: source, data_type: varchar, description: "treasury, french, tsp, cboe, bls, z1, pivotalpath, or series for a user's own."}
      - {name: file, data_type: varchar, description: "The file in the inputs folder."}
