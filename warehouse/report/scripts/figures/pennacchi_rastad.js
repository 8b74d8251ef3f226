// The exhibits of Pennacchi and Rastad.

const TABLE_4_CLASSES = [
  "us_equity",
  "non_us_equity",
  "us_bonds",
  "non_us_bonds",
  "real_estate",
  "private_equity",
  "hedge_funds",
  "tips",
];

function pennacchiSections() {
  const years = rowsOf("group_years", { peer_group: PUBLIC });
  const source = groupSource(PUBLIC);
  return [
    section(
      "Portfolios and their risk",
      exhibit(
        "Figure 1",
        allocationFigure(years, {
          title: "Allocations of US public plans",
          unit: "Mean of plans’ weights. The paper draws national totals",
          source,
        }),
      ),
      trackingScatterFigure(source),
      momentsFigure(),
      wageCorrelationsFigure(),
      averagesFigure(years, source),
      immunizingTableFigure(),
      obligationsFigure(),
    ),
    section("Table 6. What explains tracking error", studyFigures("pennacchi_table_6")),
  ];
}

/** A chart of US public plans for each year of `cross_section`, the latest first. */
function crossSectionChoice(keys, draw) {
  const plans = having(rowsOf("cross_section"), ...keys);
  const years = distinct(plans, "fiscal_year").reverse();
  return choice(years, (fiscal_year) => draw(where(plans, { fiscal_year })), {
    name: (year) => `Fiscal ${year}`,
  });
}

function planName(row) {
  return findPlan(row.fund_id)?.fund_name;
}

function trackingScatterFigure(source) {
  const [x, y] = ["real_tracking_error", "peers_tracking_error"];
  return {
    title: "Figure 2. Two kinds of tracking error",
    unit: "Percent a year. Each dot is a US public plan",
    isEstimate: true,
    hasStandIns: usesStandIns(),
    content: crossSectionChoice([x, y], (plans) =>
      chart([dots(plans, x, y, { name: "Against peers", about: planName })], {
        x: { tickformat: ".1~%", title: "Against real liabilities" },
        y: { ...PERCENT_AXIS, title: "Against peers" },
      }),
    ),
    source,
  };
}

function momentsFigure() {
  const order = [...TABLE_4_CLASSES, "wage_growth", "nominal_bond_15y", "real_bond_15y"];
  const rows = order.flatMap((series) => rowsOf("moments", { series }));
  const { first_day, last_day } = rows[0] ?? {};
  const correlation = (a, b) =>
    rowsOf("correlations", { series_a: a.series, series_b: b.series })[0]?.correlation;
  return {
    title: "Table 1, on this warehouse’s window. Returns, wage growth and their correlations",
    unit: phrases(
      ["Annualised log returns", first_day && `${day(first_day)} to ${day(last_day)}`],
      ", ",
    ),
    isWide: true,
    content: table(rows, [
      prose("Series", "series", (series, row) => [
        `${rows.indexOf(row) + 1}. ${label(series)}`,
        row.stand_in_share > 0 && badge(row.stand_in_share < 1 ? "Part stand-in" : "Stand-in"),
      ]),
      numbers("Mean", "mean", percent),
      numbers("Volatility", "volatility", percent),
      rows.map((other, i) =>
        numbers(
          String(i + 1),
          (row) => correlation(row, other),
          (value, row) => rows.indexOf(row) >= i && decimal(value),
        ),
      ),
    ]),
    note: [
      "The scoreboard sets the printed table beside ours on the paper’s own window, February 1997 to April 2010.",
      rows[0]?.source === "paper" &&
        "The settings use the paper’s printed table in place of market data.",
      rowsOf("correlations")[0]?.is_repaired &&
        "The matrix was estimated pair by pair, and repaired to the nearest valid one.",
    ],
    source: marketSource(),
  };
}

function wageCorrelationsFigure() {
  const draw = (rows) => {
    const pairs = rows.filter(
      (row, i) =>
        i ===
        rows.findIndex(
          (first) =>
            first.wage_series === row.wage_series && first.asset_series === row.asset_series,
        ),
    );
    const column = (holding_years) =>
      numbers(
        counted(holding_years, "year"),
        ({ wage_series, asset_series }) =>
          where(rows, { wage_series, asset_series, holding_years })[0],
        orDash((cell) =>
          stacked(decimal(cell.correlation), `p ${decimal(cell.p_value)}, n ${cell.period_count}`),
        ),
      );
    return table(pairs, [
      words("Wages and asset", "wage_series", (wages, row) =>
        stacked(
          `${label(wages)} and ${label(row.asset_series)}`,
          span(row.first_year, row.last_year),
        ),
      ),
      distinct(rows, "holding_years").map(column),
    ]);
  };
  return {
    title: "Table 2. Correlations of wage growth with returns",
    unit: "By holding period, with the p-value and the number of periods",
    isWide: true,
    content: choice(distinct(rowsOf("wage_correlations"), "sample"), (sample) =>
      draw(rowsOf("wage_correlations", { sample })),
    ),
    source: marketSource(),
  };
}

function averagesFigure(years, source) {
  const error = (name, benchmark) => estimates(name, `${benchmark}_tracking_error`, percent);
  return {
    title: "Table 3. Mean allocations, tracking errors and funding",
    unit: "US public plans. The five estimates are tracking errors, each against the benchmark named",
    isWide: true,
    hasStandIns: usesStandIns(),
    content: table(having(years, "equity"), [
      markedColumn("Year", "fiscal_year"),
      ["equity", "fixed_income", "real_estate", "private_equity", "hedge_funds"].map((key) =>
        numbers(label(key), key, percent),
      ),
      error("Nominal", "nominal"),
      error("Real", "real"),
      error("Nominal, adjusted", "nominal_adjusted"),
      error("Real, adjusted", "real_adjusted"),
      error("Peers", "peers"),
      numbers("Funded, market assets", "mean_market_funded_ratio", percent),
      numbers("Return", "investment_return", percent),
    ]),
    source,
  };
}

function immunizingTableFigure() {
  const draw = (portfolios) =>
    table(
      [
        ...TABLE_4_CLASSES.map((key) => ({ name: label(key), key: `${key}_weight` })),
        { name: "Tracking error", key: "tracking_error", isRuled: true },
        { name: "Weight in stand-ins", key: "stand_in_weight" },
      ],
      [
        words("Class", "name"),
        portfolios.map((portfolio) =>
          numbers(
            `(${portfolio.table_column}) ${label(portfolio.basis)}${portfolio.allows_short_sales ? "" : ", long only"}`,
            (row) => portfolio[row.key],
            percent,
          ),
        ),
      ],
    );
  return {
    title: "Table 4. Allocations with the least tracking error",
    unit: "Share of assets, for a typical plan’s nominal or real liabilities. A dash is a class that the column excludes",
    isEstimate: true,
    isWide: true,
    content: choice(distinct(rowsOf("immunizing_table"), "covariance"), (covariance) =>
      draw(rowsOf("immunizing_table", { covariance })),
    ),
  };
}

function obligationsFigure() {
  const exposure = (member, name, colour) =>
    line(rowsOf("member_obligations", { member }), "years_left", "bond_exposure", {
      name,
      colour,
      format: decimal,
      about: (row) => `${counted(row.years_left, "year")} left`,
    });
  return {
    title: "Appendix. How a member’s pension moves with bonds",
    unit: "Return on the obligation for each unit of return on a 15-year bond",
    isEstimate: true,
    content: chart(
      [exposure("worker", "Worker", COLOURS.navy), exposure("retiree", "Retiree", COLOURS.green)],
      {
        x: { title: "Years to retirement, or of payments left" },
      },
    ),
    note: "A model with Vasicek interest rates and random wages.",
  };
}
