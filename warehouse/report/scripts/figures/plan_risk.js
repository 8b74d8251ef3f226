// A plan against its peers, and where its risk lies.

const PEER_MEASURES = [
  ["funded_ratio", "Funded as reported", percent],
  [
    "rediscounted_funded_ratio",
    "Smoothed assets over liability at Treasury yields (second-order est.)",
    percent,
  ],
  ["discount_rate", "Discount rate", rate],
  ["investment_return", "Investment return", percent],
  ["risky_share", "Risky assets", percent],
  ["value_at_risk", "Value at risk (est.)", percent],
  ["tracking_error", "Tracking error (est.)", percent],
  ["cost", "Investment costs", rate],
  ["tread_water_paid_share", "Tread-water amount paid (est.)", wholePercent],
  ["net_cash_flow_to_assets", "Net cash flow over assets", percent],
  ["assets_to_payroll", "Assets over payroll", fixed(1)],
  ["retirees_per_active", "Retirees per active member", decimal],
];

function peersFigure(ranks, plan, source) {
  const rows = PEER_MEASURES.flatMap(([measure, name, format]) =>
    where(ranks, { measure }).map((rank) => ({ ...rank, name, format })),
  );
  const inOwnUnit = (value, row) => row.format(value);
  const strip = (percentile) => [
    element("span", { class: "rank" }, element("i", { style: `left: ${100 * percentile}%` })),
    element("span", {}, count(100 * percentile)),
  ];
  return {
    title: `Standing among ${groupLabel(plan.peer_group)} plans`,
    unit: `Fiscal ${plan.fiscal_year}. Percentile 0 is the lowest value and 100 the highest`,
    content: table(rows, [
      words("Measure", "name"),
      numbers("This plan", "value", inOwnUnit),
      numbers("Median", "peer_median", inOwnUnit),
      numbers("Percentile", "percentile", strip),
      numbers("Plans", "peer_count", count),
    ]),
    note: "Returns and value at risk are ranked only among plans whose year ends in the same month.",
    source,
  };
}

/** The peer group's years, over the span of the plan's own. */
function peerYears(years, plan) {
  return rowsOf("group_years", { peer_group: plan.peer_group }).filter(
    ({ fiscal_year }) =>
      fiscal_year >= years[0].fiscal_year && fiscal_year <= years.at(-1).fiscal_year,
  );
}

function peerHistoryFigure(years, plan, source) {
  const peers = having(years, "funded_ratio").length ? peerYears(years, plan) : [];
  return {
    title: "Funded ratio against the median plan",
    unit: "As reported, with smoothed assets",
    content: yearChart(
      [
        yearLine(years, "funded_ratio", { name: "This plan" }),
        yearLine(peers, "median_funded_ratio", {
          name: `Median ${groupLabel(plan.peer_group)} plan`,
          colour: COLOURS.grey,
        }),
      ],
      { height: 400, shapes: [rule("y", 1)] },
    ),
    note: partialNote(peers),
    source,
  };
}

function planRiskFigure(years, plan, source) {
  const peers = having(years, "assets_var").length ? peerYears(years, plan) : [];
  return {
    title: "Value at risk",
    unit: VALUE_AT_RISK_UNIT,
    isEstimate: true,
    hasStandIns: usesStandIns(),
    content: yearChart(
      [
        band(peers, "fiscal_year", "var_p05", "var_p95", { name: "Nine peers in ten" }),
        yearLine(years, "assets_var", { name: "This plan" }),
      ],
      { height: 340 },
    ),
    note: "Peers whose years end in other months saw other markets.",
    source,
  };
}

function riskByClassFigure(classes, basis, source) {
  return {
    title: "Where the risk comes from",
    unit: `Each class’s share of assets and of value at risk, fiscal ${classes[0]?.fiscal_year}`,
    isEstimate: true,
    hasStandIns: usesStandIns(),
    content: barChart(classes, (row) => label(row.asset_class), [
      { key: "weight", name: "Share of assets", colour: COLOURS.pale },
      { key: "risk_share", name: "Share of risk" },
    ]),
    note: [
      basis?.basis === "target" && "Target weights stand in for actual ones.",
      basis?.is_split_assumed && "The split between US and non-US holdings is assumed.",
      basis?.other_weight >= 0.1 &&
        `${wholePercent(basis.other_weight)} of assets are unclassified, and their risk is a guess.`,
    ],
    source,
  };
}

function immunizingFigure(portfolios, years, source) {
  return {
    title: "The portfolio that would best match the liabilities",
    unit: "Share of assets, with no short sales",
    isEstimate: true,
    hasStandIns: usesStandIns(),
    content: choice(portfolios, (best) => immunizingChart(best, years), {
      name: (best) => label(best.benchmark),
    }),
    note: "This is the immunizing portfolio of Pennacchi and Rastad. It ignores expected returns, and is not advice.",
    source,
  };
}

function immunizingChart(best, years) {
  const actual = years.find((year) => year.fiscal_year === best.fiscal_year) ?? {};
  const classes = Object.keys(CLASS_COLOURS).filter((key) => actual[key] || best[key] >= 0.0005);
  return [
    barChart(classes, label, [
      {
        key: (key) => actual[key],
        name: `Held in fiscal ${best.fiscal_year}`,
        colour: COLOURS.pale,
      },
      { key: (key) => best[key] ?? 0, name: "Best match", colour: COLOURS.green },
    ]),
    paragraph(
      "unit",
      phrases([
        `Tracking error would be ${percent(best.immunized_tracking_error)} a year` +
          (best.tracking_error == null
            ? "."
            : `, against ${percent(best.tracking_error)} as held.`),
        best.tips >= 0.005 &&
          `The match holds ${wholePercent(best.tips)} of assets in inflation-protected bonds.`,
      ]),
    ),
  ];
}

function rateCutFigure(cut, plan, source) {
  const row = (name, key, format) => ({
    name,
    before: format(cut[key]),
    after: format(cut[`cut_${key}`]),
  });
  return {
    title: "If the discount rate were lower",
    unit: `Fiscal ${plan.fiscal_year}, with smoothed assets`,
    isEstimate: true,
    content:
      cut &&
      table(
        [
          row("Funded ratio", "funded_ratio", percent),
          row("Deficit (a surplus is negative)", "deficit_usd", money),
          row("Level yearly payment that would clear it", "catch_up_usd", money),
        ],
        [
          words("", "name"),
          numbers(`At ${rate(cut.discount_rate)}, as reported`, "before", verbatim),
          numbers(`At ${rate(cut.cut_discount_rate)}`, "after", verbatim),
        ],
      ),
    source,
  };
}
