version: 2
sources:
  - name: raw
    description: The input files as the readers typed them. Each row has its file and line.
    tables:
      - {name: source_files, description: "Every file in the inputs folder, with its hash."}
      - {name: reader_issues, description: "What the readers passed over, such as titles and footnotes."}
      - {name: ppd_values, description: "One row for each filled cell of each PPD release."}
      - {name: panel_values, description: "One row for each filled cell of the users' panels."}
      - {name: holdings, description: "The users' holdings by asset class."}
      - {name: governance, description: "The users' tables of boards and statutes."}
      - {name: gasb67, description: "Net liabilities at the discount rate, and a point either side."}
      - {name: states, description: "The states' income, debt, ratings and unions."}
      - {name: series, description: "Yields, returns and index levels."}
      - {name: fed_quarters, description: "The Federal Reserve's stress-test scenarios and their history."}
      - {name: class_assumptions, description: "The users' capital-market assumptions, for each pair of classes."}
      - {name: corrections, description: "The user's corrections."}
      - {name: links, description: "The user's links between funds."}
      - {name: assumptions, description: "One row: the settings that cleaning depends on."}
