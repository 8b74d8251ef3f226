// The exhibits of Yang.

const YANG_SERIES = {
  us_equity: COLOURS.navy,
  non_us_equity: COLOURS.blue,
  wage_growth: COLOURS.rust,
  treasury_yield: COLOURS.rust,
};

function yangSections() {
  return [
    section("Foreign holdings", printedHoldingsFigure(), foreignHoldingsFigure()),
    section(
      "Markets",
      annualMarketsFigure("Figures 1 and 3. Wage growth and equity returns", "wage_growth"),
      annualMarketsFigure(
        "Figures 2 and 4. The Treasury yield and equity returns",
        "treasury_yield",
      ),
      annualMomentsFigure(),
    ),
    section(
      "Best allocations",
      surplusTableFigure("Table 4. With short sales", true),
      surplusTableFigure("Table 5. Without short sales", false),
      homeBiasFigure(),
    ),
  ];
}

function printedHoldingsFigure() {
  const years = [1980, 1988, 1990, 1991, 1992, 1993];
  const rows = Object.entries({
    Canada: [4.1, 5.3, 5.8, 8.5, 10.2, 10.3],
    Germany: [null, 3.8, 4.5, 4.5, 4.3, 4.5],
    Japan: [0.5, 6.3, 7.2, 8.4, 8.4, 9.0],
    "United Kingdom": [10.1, 16.5, 18.0, 20.8, 22.0, 19.7],
    "United States": [0.7, 2.7, 4.2, 4.1, 4.6, 5.7],
  });
  return {
    title: "Table 1, as printed. Pension funds’ foreign securities, 1980–1993",
    unit: "Percent of the portfolio",
    content: table(rows, [
      words("Country", ([country]) => country),
      years.map((year, i) => numbers(String(year), ([, shares]) => shares[i], fixed(1))),
    ]),
    note: "Another survey gives US funds 10.4, 10.4, 11.5, 12.3 and 11.8 for 1994 to 1998.",
    source: "Yang (2003), from Lewis (1999) and Greenwich Associates",
  };
}

function foreignHoldingsFigure() {
  const draw = (peer_group) => {
    const years = rowsOf("foreign_holdings", { peer_group });
    const about = (row) => `Fiscal ${row.fiscal_year}, ${counted(row.fund_count, "plan")}`;
    return yearChart([
      yearLine(years, "securities_share", { name: "Foreign equity and bonds", about }),
      yearLine(years, "equity_share", { name: "Foreign equity", colour: COLOURS.blue, about }),
    ]);
  };
  return {
    title: "Table 1, continued. US funds’ foreign securities in later years",
    unit: "Mean share of the portfolio, among the plans that report a foreign share",
    content: choice(distinct(rowsOf("foreign_holdings"), "peer_group"), draw, { name: groupLabel }),
    note: "Where no plan tells its foreign bonds from its domestic ones, the line is foreign equity alone.",
    source: studySource(),
  };
}

function annualMarketsFigure(title, third) {
  const draw = (basis) =>
    yearChart(
      ["us_equity", "non_us_equity", third].map((series) =>
        line(rowsOf("annual_markets", { basis, series }), "year", "value", {
          name: label(series),
          colour: YANG_SERIES[series],
          hasMarkers: false,
        }),
      ),
    );
  return {
    title,
    unit: "Percent, by calendar year",
    content: choice(distinct(rowsOf("annual_markets"), "basis"), draw),
    source: marketSource(),
  };
}

function annualMomentsFigure() {
  const names = Object.keys(YANG_SERIES);
  const draw = (basis) => {
    const pair = (series, other) => rowsOf("annual_moments", { basis, series, other })[0];
    const rows = names.map((series) => pair(series, series));
    return [
      table(rows, [
        words("Series", "series", label),
        numbers("Mean", "mean", percent),
        numbers("Volatility", "volatility", percent),
        names.map((other) =>
          numbers(label(other), (row) => pair(row.series, other).correlation, decimal),
        ),
      ]),
      paragraph("notes", `From the calendar years ${span(rows[0].first_year, rows[0].last_year)}.`),
    ];
  };
  return {
    title: "Tables 2 and 3. Their means, volatilities and correlations",
    isWide: true,
    content: choice(distinct(rowsOf("annual_moments"), "basis"), draw),
    source: marketSource(),
  };
}

function surplusTableFigure(title, allows_short_sales) {
  const all = rowsOf("surplus_allocations", { allows_short_sales });
  const draw = (rows) => {
    const weight =
      (approach, key) =>
      ({ basis, asset_count, risk_aversion }) =>
        asset_count === 2 && key === "domestic_bond_weight"
          ? null
          : where(rows, { approach, basis, asset_count, risk_aversion })[0]?.[key];
    const columns = (approach, name) => [
      numbers(`${name}: foreign equity`, weight(approach, "foreign_equity_weight"), percent),
      numbers("US equity", weight(approach, "domestic_equity_weight"), percent),
      numbers("US bonds", weight(approach, "domestic_bond_weight"), percent),
    ];
    return [
      table(where(rows, { approach: "asset_only" }), [
        words("Assets", "asset_count"),
        numbers("Risk aversion", "risk_aversion", verbatim),
        columns("asset_only", "Ignoring liabilities"),
        columns("asset_liability", "With liabilities"),
      ]),
      paragraph("notes", `From the returns of ${span(rows[0].first_year, rows[0].last_year)}.`),
    ];
  };
  return {
    title,
    unit: "Share of assets, for a typical plan",
    isEstimate: true,
    isWide: true,
    content: choice(distinct(all, "moments"), (moments) =>
      choice(distinct(where(all, { moments }), "basis"), (basis) =>
        draw(where(all, { moments, basis })),
      ),
    ),
  };
}

function homeBiasFigure() {
  return {
    title: "Home bias: the foreign share of equity, held and best",
    unit: "Mean of the plans that report a foreign share, on nominal returns",
    isEstimate: true,
    content: choice(distinct(rowsOf("home_bias"), "moments"), (moments) =>
      table(rowsOf("home_bias", { moments }), [
        words("Plans", "peer_group", (group, row) =>
          stacked(
            groupLabel(group),
            `${counted(row.fund_count, "plan")}, fiscal ${row.fiscal_year}`,
          ),
        ),
        numbers("Risk aversion", "risk_aversion", verbatim),
        numbers("Held", "reported_share", percent),
        numbers("Best, ignoring liabilities", "asset_only_share", percent),
        numbers("Best, with liabilities", "asset_liability_share", percent),
      ]),
    ),
  };
}
