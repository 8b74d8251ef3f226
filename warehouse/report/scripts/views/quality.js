// What is wrong with the data, what is missing, and where they came from.

function qualityView() {
  const issueCount = (action) => count(total(rowsOf("issue_counts", { action }), "issue_count"));
  const release = having(rowsOf("files", { is_read: true }), "release_date")
    .map((file) => file.release_date)
    .sort()
    .at(-1);
  return [
    heading("Data quality", release && `Latest release of plan data: ${day(release)}`),
    tiles(
      {
        name: "Files read",
        value: count(rowsOf("files", { is_read: true }).length),
        detail: `${count(rowsOf("files", { is_read: false }).length)} ignored`,
      },
      {
        name: "Set aside",
        value: issueCount("set aside"),
        detail: "Impossible or stale, and not used",
      },
      { name: "Flagged", value: issueCount("flagged"), detail: "Doubtful, but used" },
      {
        name: "Restated",
        value: count(rowsOf("restatements")[0]?.total_count ?? 0),
        detail: "Changed by a later release",
      },
    ),
    section("How good the estimates are", accuracyFigures(), breachesFigure()),
    section("Problems in the data", issueFigures(), omissionsFigure(), revisionFigures()),
    section("Sources", sourceFigures()),
  ];
}

const PLAN_COLUMN = prose(
  "Plan",
  (row) => findPlan(row.fund_id)?.fund_name ?? row.fund_id,
  (_, row) => planLink(row.fund_id),
);

function issueFigures() {
  return [
    {
      title: "What the checks found",
      isWide: true,
      content: table(rowsOf("issue_counts"), [
        words("Rule", "rule", label),
        words("Action", "action"),
        numbers("Cases", "issue_count", count),
        numbers("Plans", "fund_count", count),
        prose("For example", "example"),
      ]),
    },
    {
      title: "Values set aside, flagged or corrected",
      unit: "Up to 1,000. audit.data_issues has them all",
      isWide: true,
      content: browser(rowsOf("issues"), [PLAN_COLUMN, ISSUE_COLUMNS], {
        size: 10,
        textOf: (row) =>
          phrases([valueOf(row, PLAN_COLUMN.key), label(row.column_name), ...Object.values(row)]),
      }),
    },
    rowsOf("doubtful_links").length && {
      title: "Links between sources that await review",
      unit: "They are not used until the links file confirms them",
      isWide: true,
      content: browser(
        rowsOf("doubtful_links"),
        [
          words("Id", "source_fund_id"),
          prose("Name", "source_name"),
          prose("May be", "candidate_name"),
          numbers("Score", "score", decimal),
        ],
        { size: 10 },
      ),
    },
  ];
}

function omissionsFigure() {
  const omissions = rowsOf("omission_counts");
  return {
    title: "Figures that could not be computed",
    unit: "With the first input that each lacks",
    isWide: true,
    content: choice(
      distinct(omissions, "peer_group"),
      (peer_group) =>
        browser(
          where(omissions, { peer_group }),
          [
            words("Figure", "measure", label),
            prose("Reason", "reason", label),
            numbers("Plan-years", "year_count", count),
            numbers("Plans", "fund_count", count),
          ],
          { size: 10 },
        ),
      { name: groupLabel },
    ),
  };
}

function revisionFigures() {
  const revisions = (title, name, ...columns) => ({
    title,
    unit: `${count(rowsOf(name).length)} of ${count(rowsOf(name)[0]?.total_count)}. audit.${name} has them all`,
    isWide: true,
    content: browser(
      rowsOf(name),
      [
        PLAN_COLUMN,
        numbers("Year", "fiscal_year", verbatim),
        ...columns,
        numbers("Before", "old_value", significant),
        numbers("After", "new_value", significant),
      ],
      { size: 10 },
    ),
  });
  return [
    revisions(
      "The largest restatements",
      "restatements",
      words("Figure", "column_name", label),
      words("Release", "new_file"),
    ),
    revisions(
      "What the last refresh changed",
      "changes",
      words("Change", "kind", label),
      words("Figure", "measure", label),
    ),
  ];
}

function sourceFigures() {
  return [
    {
      title: "Market series",
      unit: "They end on different dates. Today’s estimates carry the late ones on from those that are current",
      isWide: true,
      content: table(rowsOf("series"), [
        words("Series", "series", code),
        words("Publisher", "source", (source) =>
          IS_SYNTHETIC ? "Synthetic" : (MARKET_PUBLISHERS[source] ?? "Loaded by the analyst"),
        ),
        words("Frequency", "frequency"),
        numbers("From", "first_date", day),
        numbers("To", "last_date", day),
      ]),
    },
    {
      title: "Classes priced by a stand-in",
      unit: "A mix of public series takes the place of one that is not loaded",
      content: table(
        rowsOf("moments").filter((row) => row.stand_in_share > 0),
        [
          words("Class", "series", label),
          numbers("Share of the period", "stand_in_share", wholePercent),
          estimates("Volatility", "volatility", percent),
        ],
      ),
    },
    {
      title: "Recent runs",
      content: table(rowsOf("runs"), [
        words(
          "Started, UTC",
          "started_at",
          orDash((time) => time.slice(0, 16)),
        ),
        words("Command", "command"),
        words("Result", "status"),
      ]),
    },
    {
      title: "Input files",
      isWide: true,
      content: browser(
        rowsOf("files"),
        [
          prose("File", "file"),
          numbers("Rows", "row_count", count),
          words("SHA-256 begins", "checksum"),
          prose("Ignored because", "note"),
        ],
        { size: 15, textOf: (row) => row.file },
      ),
    },
  ];
}
