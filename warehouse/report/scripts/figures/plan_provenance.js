// Where a plan's data came from, how old they are, and why a figure is missing.

const ASSUMPTIONS = {
  is_bridged: "market series that end early are carried on from those that are current",
  is_duration_imputed: "the liability’s duration is imputed",
  is_allocation_assumed: "the allocation is the mean of the plan’s peers",
  is_flow_assumed: "some cash flows are those of a typical plan",
};

const ISSUE_COLUMNS = [
  numbers("Year", "fiscal_year", verbatim),
  words("Figure", "column_name", label),
  words(
    "Value",
    "value",
    orDash((text) => (/^-?\d{4,}\.\d+$/.test(text) ? count(Number(text)) : text)),
  ),
  { ...words("Action", "action"), style: "text short" },
  prose("Why", "detail"),
  prose("Where", "file", (file, row) => phrases([file, row.line && `line ${row.line}`], ", ")),
];

function provenanceFigures(own, report, today) {
  const [issues, missing] = [own("own_issues"), missingByReason(own("missing"))];
  return [
    {
      title: "Source and age of the data",
      isWide: true,
      content: table(sourceFacts(own("sources"), report, today), [
        words("Item", "name"),
        prose("Detail", "text"),
      ]),
    },
    issues.length && {
      title: "Values set aside, flagged, mended or corrected",
      isWide: true,
      content: table(issues, ISSUE_COLUMNS),
    },
    missing.length && {
      title: "Why figures are missing",
      isWide: true,
      content: table(missing, [
        prose("Reason", "reason"),
        words("Fiscal years", "years", yearRuns),
        prose("Figures", "measures"),
      ]),
    },
  ];
}

function sourceFacts(sources, report, today) {
  const assumed = Object.keys(ASSUMPTIONS)
    .filter((flag) => today?.[flag])
    .map((flag) => ASSUMPTIONS[flag]);
  const fact = (name, text) => text && { name, text };
  return present([
    report &&
      fact(
        "Last report used",
        `Fiscal ${report.fiscal_year}, ending ${day(report.fiscal_year_end)}` +
          (report.is_year_end_assumed ? " (the date is assumed)" : ""),
      ),
    today && [
      fact(
        "Today’s estimate",
        `As of ${day(today.as_of)}, from assets of ${day(today.assets_date)} and a valuation of ${day(today.liability_date ?? today.report_date)}`,
      ),
      fact("In that estimate", assumed.join("; ")),
    ],
    sources.map((source) =>
      fact(
        `Fiscal ${span(source.first_year, source.last_year)}`,
        phrases(
          [
            source.file,
            source.first_line && `within lines ${span(source.first_line, source.last_line)}`,
          ],
          ", ",
        ),
      ),
    ),
  ]);
}

/** Reasons that differ only in spelling a column's name share a row. */
function missingByReason(groups) {
  const reasons = rowsOf("reasons");
  return groups.flatMap(({ years, reason_ids }) => {
    const found = reason_ids
      .map((id) => reasons[id - 1])
      .map((row) => ({ ...row, reason: label(row.reason) }));
    return distinct(found, "reason").map((reason) => ({
      reason,
      years,
      measures: where(found, { reason })
        .map(({ measure }) => label(measure))
        .join("; "),
    }));
  });
}
