// Figures of funding and allocation, for a plan or a peer group.

function fiscalYear(row) {
  const coverage =
    row.reporting_count != null &&
    `${count(row.reporting_count)} of ${count(row.fund_count)} plans`;
  return phrases([`Fiscal ${row.fiscal_year}`, coverage, row.is_partial && "partial"], ", ");
}

/** A line through fiscal years. A year with no row breaks it. */
function yearLine(years, key, options) {
  const withGaps = years.flatMap((row, i) =>
    years[i + 1]?.fiscal_year > row.fiscal_year + 1
      ? [row, { fiscal_year: row.fiscal_year + 1 }]
      : [row],
  );
  return line(withGaps, options.x ?? "fiscal_year", key, { about: fiscalYear, ...options });
}

function yearBars(years, key, options) {
  return bars(years, "fiscal_year", key, { about: fiscalYear, ...options });
}

function yearChart(traces, layout) {
  return chart(traces, { x: YEAR_AXIS, y: PERCENT_AXIS, ...layout });
}

function partialNote(years, mark = "Hollow markers") {
  const partial = where(years, { is_partial: true }).map((row) => row.fiscal_year);
  return partial.length && `${mark}: under 90% of plans have reported in full (${yearRuns(partial)}).`;
}

/** Reported years, then the months since, which are estimates. */
function fundedRatioFigure(years, path, source) {
  const reported = (key, name, colour) =>
    yearLine(years, key, { x: "fiscal_year_end", name, colour });
  const since = (key, name, colour) =>
    line(path, "as_of", key, { name, colour, isDotted: true, about: (row) => day(row.as_of) });
  return {
    title: path.length
      ? "Funded ratio: as reported, at market rates and since the last report"
      : "Funded ratio",
    unit: "Assets as a share of liabilities, at each fiscal year’s end",
    isWide: true,
    content: chart(
      [
        reported("funded_ratio", "As reported (smoothed assets)", COLOURS.navy),
        reported("market_funded_ratio", "Market assets, reported liability", COLOURS.blue),
        reported(
          "treasury_ratio",
          "Market assets, liability at Treasury yields (second-order estimate)",
          COLOURS.rust,
        ),
        since("funded_ratio", "Market assets, rolled forward (estimate)", COLOURS.blue),
        band(path, "as_of", "funded_ratio_low", "funded_ratio_high", { name: "Its 90% interval" }),
        since(
          "rediscounted_funded_ratio",
          "At Treasury yields, rolled forward (payment-profile estimate)",
          COLOURS.rust,
        ),
      ],
      { x: { type: "date" }, y: PERCENT_AXIS, height: 370, shapes: [rule("y", 1)] },
    ),
    note: [
      partialNote(years),
      path.length &&
        "Dotted lines are not reports: they follow markets, cash flows and later evidence from the last one.",
    ],
    source,
  };
}

function allocationFigure(years, { title = "Asset allocation", unit, source }) {
  const known = having(years, "equity");
  const held = Object.entries(CLASS_COLOURS).filter(([key]) => known.some((row) => row[key]));
  const targets = where(known, { basis: "target" }).map((row) => row.fiscal_year);
  return {
    title,
    unit,
    content: yearChart(
      held.map(([key, colour]) => yearBars(known, key, { name: label(key), colour })),
      { barmode: "relative", bargap: 0.15 },
    ),
    note: [
      partialNote(known, "Pale bars"),
      targets.length && `Target weights stand in for ${yearRuns(targets)}.`,
    ],
    source,
  };
}

function discountRateFigure(years, source) {
  return {
    title: "Discount rates and the Treasury yield",
    unit: "Mean of plans, percent a year, at each fiscal year’s end",
    content:
      having(years, "discount_rate").length &&
      yearChart([
        yearLine(years, "discount_rate", { name: "Discount rate", format: rate }),
        yearLine(years, "treasury_yield_10y", {
          name: "10-year Treasury yield",
          colour: COLOURS.rust,
          format: rate,
        }),
      ]),
    note: partialNote(years),
    source,
  };
}

const VALUE_AT_RISK_UNIT = "Share of assets lost in a bad year (one in twenty, by default)";

function valueAtRiskFigure(years, source) {
  return {
    title: "Value at risk across plans",
    unit: VALUE_AT_RISK_UNIT,
    isEstimate: true,
    hasStandIns: usesStandIns(),
    content: yearChart([
      band(years, "fiscal_year", "var_p05", "var_p95", { name: "Nine plans in ten" }),
      band(years, "fiscal_year", "var_p25", "var_p75", { name: "Half of plans", opacity: "70" }),
      yearLine(years, "var_p50", { name: "Median plan" }),
    ]),
    note: [
      "Each year’s figure rests on twelve months of daily returns, so it jumps after a turbulent year.",
      partialNote(years),
    ],
    source,
  };
}
