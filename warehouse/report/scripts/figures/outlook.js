// Today's estimate, stress tests and the simulation, for a plan or a peer group.

function todayTiles(today) {
  return (
    today && [
      {
        name: "Funded today",
        value: percent(today.funded_ratio),
        detail:
          `On ${day(today.as_of)}, with market assets. 90% interval: ` +
          `${wholePercent(today.funded_ratio_low)} to ${wholePercent(today.funded_ratio_high)}`,
        isEstimate: true,
      },
      {
        name: "Today at Treasury yields",
        value: percent(today.rediscounted_funded_ratio),
        detail: `${money(today.market_assets_usd)} of assets against ${money(today.market_liability_usd)} of liabilities, on a payment profile`,
        isEstimate: true,
      },
    ]
  );
}

function todaySentence(today) {
  return (
    today &&
    `Rolled forward with markets and later evidence to ${day(today.as_of)}, assets are an estimated ` +
      `${money(today.market_assets_usd)}, or ${wholePercent(today.funded_ratio)} of liabilities. ` +
      `The last full ${today.fund_count > 1 ? "reports are on average" : "report is"} ${fixed(1)(today.report_age_years)} years old` +
      (today.evidence_date
        ? `, and the latest evidence other than markets reaches ${day(today.evidence_date)}.`
        : ".")
  );
}

function coverageNote(row) {
  return (
    row?.coverage != null &&
    `Covers ${counted(row.fund_count, "plan")} with ${percent(row.coverage)} of the group’s liabilities` +
      `${row.is_partial ? ", too few to speak for it" : ""}.`
  );
}

function stressFigure(scenarios, { reverse, source }) {
  const after = (name, key) =>
    numbers(name, key, (value, row) => stacked(percent(value), points(row[`${key}_change`])));
  return {
    title: "What a bad market would do today",
    unit: "Funded ratios after each scenario, with market assets, and the changes that it brings",
    isEstimate: true,
    hasStandIns: usesStandIns(),
    isWide: true,
    content: [
      paragraph("notice", reverse && reverseSentence(reverse)),
      table(scenarios, [
        prose("Scenario", "scenario", label),
        after("Funded ratio", "funded_ratio"),
        after("At Treasury yields", "rediscounted_funded_ratio"),
        numbers(
          "Portfolio return",
          "portfolio_return",
          (value, row) => percent(value) + (row.years ? " a year" : ""),
        ),
        numbers("Change in assets", "assets_change_usd", moneyChange),
        numbers(
          "Change in liability at Treasury yields",
          "market_liability_change_usd",
          moneyChange,
        ),
        numbers("Change in yearly contribution", "required_contribution_change_usd", moneyChange),
      ]),
    ],
    note: [
      "Replays and shocks strike today’s portfolio at once. A run of years is read at its end, against earning the discount rate.",
      "The contribution follows one rule for all plans, with no smoothing.",
      coverageNote(scenarios[0]),
    ],
    source,
  };
}

function reverseSentence({ status, equity_fall, critical_funded_ratio }) {
  const floor = `${wholePercent(critical_funded_ratio)} funded`;
  if (status === "already_below")
    return `The plan is already estimated to be no more than ${floor}.`;
  if (status === "out_of_reach")
    return `Even a total loss on its equity would leave the plan over ${floor}.`;
  return `A fall of ${wholePercent(equity_fall)} in listed and private equity would take the plan to ${floor}.`;
}

function simulationFigures(percentiles, risks, source) {
  const [first] = risks;
  const fan = (title, unit, measure, shapes) => ({
    title,
    unit,
    isEstimate: true,
    content: choice(distinct(having(percentiles, `${measure}_p50`), "policy"), (policy) =>
      fanChart(where(percentiles, { policy }), measure, shapes),
    ),
    note: "Simulated under the chosen funding policy, with assumed returns. It is not a forecast.",
    source,
  });
  return [
    fan(
      "Range of future funded ratios",
      "Market assets over the reported liability",
      "funded_ratio",
      [rule("y", 1)],
    ),
    fan("Range of future employer contributions", "Share of payroll", "employer_rate", []),
    {
      title: "Chances of trouble under each funding policy",
      unit: `At any time in ${percentiles.at(-1)?.year} simulated years`,
      isEstimate: true,
      isWide: true,
      content: table(risks, [
        prose("Policy", "policy", label),
        numbers("Under 40% funded", "low_funding_probability", chance),
        numbers("Employer pays over 30% of payroll", "high_rate_probability", chance),
        numbers("That rate rises 10 points in five years", "sharp_rise_probability", chance),
        first?.coverage == null && numbers("Assets run out", "depletion_probability", chance),
      ]),
      note: [
        "The policies are the analyst’s settings, not the plans’ own. A closed one pays off each loss by a fixed date; an open one restarts the clock every year.",
        first?.expected_return != null &&
          `The portfolio is assumed to earn ${percent(first.expected_return)} a year, ` +
            `with a volatility of ${percent(first.volatility)}, against a discount rate of ${rate(first.discount_rate)}.`,
        coverageNote(first),
      ],
      source,
    },
  ];
}

function fanChart(rows, measure, shapes) {
  const [p05, p25, p50, p75, p95] = ["05", "25", "50", "75", "95"].map(
    (rank) => `${measure}_p${rank}`,
  );
  const about = (row) => [
    `Year ${row.year}`,
    `Nine paths in ten: ${percent(row[p05])} to ${percent(row[p95])}`,
  ];
  return chart(
    [
      band(rows, "year", p05, p95, { name: "Nine paths in ten" }),
      band(rows, "year", p25, p75, { name: "Half of paths", opacity: "70" }),
      line(rows, "year", p50, { name: "Median", hasMarkers: false, about }),
    ],
    { x: { ...YEAR_AXIS, title: "Years from today" }, y: PERCENT_AXIS, shapes },
  );
}
