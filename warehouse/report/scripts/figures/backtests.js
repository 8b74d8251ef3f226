// Past estimates against what plans then reported.

const NOWCAST_METHODS = {
  nowcast: { name: "Our estimate", colour: COLOURS.navy },
  own_mix: { name: "The plan’s own index mix", colour: COLOURS.grey },
  pooled: { name: "A mix shared by all plans", colour: COLOURS.gold },
  no_change: { name: "No change", colour: COLOURS.grey },
  fixed_weights: { name: "Fixed weights", colour: COLOURS.gold },
};

function accuracyFigures() {
  const errors = (title, measure) => {
    const rows = having(rowsOf("accuracy", { measure, years_ahead: 1 }), "fiscal_year");
    return {
      title,
      unit: "Median error one year ahead, in percentage points, beside simpler methods",
      content: yearChart(
        Object.entries(NOWCAST_METHODS).map(([method, options]) =>
          yearLine(where(rows, { method }), (row) => 100 * row.median_error, {
            ...options,
            format: decimal,
          }),
        ),
        { y: { rangemode: "tozero" } },
      ),
      note: "Each year is predicted from earlier reports and that year’s markets.",
      source: studySource(),
    };
  };
  const inPoints = scaled(decimal, " pts");
  return [
    errors("Error in the estimated return", "return"),
    errors("Error in the estimated funded ratio", "funded_ratio"),
    {
      title: "How the error grows with the age of the report",
      unit: "Funded ratio with market assets, over all years tested",
      content: table(
        rowsOf("accuracy", { measure: "funded_ratio", method: "nowcast", period: "all" }),
        [
          words("Age", "years_ahead", (years) => counted(years, "year")),
          numbers("Reports", "prediction_count", count),
          numbers("Median error", "median_error", inPoints),
          numbers("Bias", "bias", points),
          numbers("Inside the 90% interval", "interval_coverage", wholePercent),
        ],
      ),
      note: "Bias is the median of the estimate less the report.",
      source: studySource(),
    },
  ];
}

function breachesFigure() {
  const draw = (peer_group) => {
    const [test] = rowsOf("breach_tests", { peer_group });
    const about = (row) =>
      `Fiscal ${row.fiscal_year}, ${count(row.breach_count)} of ${counted(row.fund_count, "plan")}`;
    return [
      yearChart(
        [
          bars(rowsOf("breaches", { peer_group }), "fiscal_year", "breach_share", {
            colour: COLOURS.rust,
            about,
          }),
        ],
        { height: 220 },
      ),
      test &&
        paragraph(
          "notes",
          `Over ${counted(test.year_count, "year")} the mean is ${percent(test.breach_share)}, ` +
            `where ${percent(test.expected_share)} is expected. Plans breach together, so this is a weak test.`,
        ),
    ];
  };
  return {
    title: "Plans that lost more than their value at risk",
    unit: "Share of plans, by fiscal year",
    content: choice(
      groupNames().filter((peer_group) => rowsOf("breaches", { peer_group }).length),
      draw,
      { name: groupLabel },
    ),
    source: studySource(),
  };
}
