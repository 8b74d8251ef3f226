// Stress tests and the simulation, for a plan or a peer group.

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
        numbers("Funded without it", "base_funded_ratio", (value, row) =>
          row.years ? stacked(percent(value), `in year ${row.years}`) : percent(value),
        ),
        after("Funded with it", "funded_ratio"),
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
      "Replays and shocks strike today’s portfolio at once. A run of years is read at its end, against earning the discount rate, with each plan under its own funding policy.",
      "The change in contribution follows one rule for all plans, with no smoothing.",
      coverageNote(scenarios[0]),
    ],
    source,
  };
}

/** A row for each scenario and year, from a plan's rows of lists. */
function unpackedPaths(paths) {
  const [baseline] = where(paths, { scenario: null });
  const cost = (path, year) => path.thousands[year] && 1000 * path.thousands[year];
  return having(paths, "scenario").flatMap((path) =>
    path.funded_ratios.map((funded_ratio, year) => ({
      scenario: path.scenario,
      year,
      funded_ratio,
      cost: cost(path, year),
      baseline_funded_ratio: baseline.funded_ratios[year],
      baseline_cost: cost(baseline, year),
    })),
  );
}

function stressPathFigures(paths, source) {
  const scenarios = distinct(paths, "scenario");
  const first = scenarios.find((name) => name === "financial_crisis_2008") ?? scenarios[0];
  const figure = (title, unit, measure, format, y) => {
    const about = (row) => `Year ${row.year}`;
    const draw = (scenario) => {
      const rows = where(paths, { scenario });
      const baseline = { name: "Baseline", colour: COLOURS.grey, isDotted: true, format, about };
      return chart(
        [
          line(rows, "year", `baseline_${measure}`, baseline),
          line(rows, "year", measure, { name: label(scenario), format, about }),
        ],
        { x: { ...YEAR_AXIS, title: "Years from today" }, y },
      );
    };
    return {
      title,
      unit,
      isEstimate: true,
      content: choice(scenarios, draw, { first }),
      note: "Under own funding policy, with its smoothing. The baseline earns the discount rate, and so does the scenario once it is over: markets never rebound.",
      source,
    };
  };
  return [
    figure(
      "Funding in the years after",
      "Market assets over the reported liability",
      "funded_ratio",
      percent,
      PERCENT_AXIS,
    ),
    figure("Employer payments in the years after", "Dollars a year", "cost", money, dollarAxis()),
  ];
}

/** Plotly would write billions as G. */
function dollarAxis() {
  return { tickprefix: "$", exponentformat: "B", rangemode: "tozero" };
}

function reverseSentence({ status, equity_fall, critical_funded_ratio }) {
  const floor = `${wholePercent(critical_funded_ratio)} funded`;
  if (status === "already_below")
    return `The plan is already estimated to be no more than ${floor}.`;
  if (status === "out_of_reach")
    return `Even a total loss on its equity would leave the plan over ${floor}.`;
  return `A fall of ${wholePercent(equity_fall)} in listed and private equity would take the plan to ${floor}.`;
}

function simulationFigures(percentiles, risks, source, { costs = [], terms } = {}) {
  const [first] = risks;
  const isPlan = first?.coverage == null;
  const fan = (title, unit, rows, measure, options) => ({
    title,
    unit,
    isEstimate: true,
    content: choice(distinct(having(rows, `${measure}_p50`), "policy"), (policy) =>
      fanChart(where(rows, { policy }), measure, options),
    ),
    note: "Simulated under the chosen funding policy, with assumed returns. It is not a forecast.",
    source,
  });
  const payments = "Range of future employer contributions";
  const [firstYear, reported, format] = costs.length
    ? ["first_employer_cost_usd", "reported_employer_cost_usd", money]
    : ["first_employer_rate", "reported_employer_rate", percent];
  return [
    fan(
      "Range of future funded ratios",
      "Market assets over the reported liability",
      percentiles,
      "funded_ratio",
      { shapes: [rule("y", 1)] },
    ),
    costs.length
      ? fan(payments, "Dollars a year", costs, "cost", { format: money, y: dollarAxis() })
      : fan(payments, "Share of payroll", percentiles, "employer_rate", {}),
    {
      title: "Chances of trouble under each funding policy",
      unit: `At any time in ${percentiles.at(-1)?.year} simulated years`,
      isEstimate: true,
      isWide: true,
      content: [
        paragraph("notice", terms && termsSentence(terms)),
        table(risks, [
          prose("Policy", "policy", label),
          numbers("Employer pays in year one", firstYear, format),
          numbers("Under 40% funded", "low_funding_probability", chance),
          numbers("Employer pays over 30% of payroll", "high_rate_probability", chance),
          numbers("That rate rises 10 points in five years", "sharp_rise_probability", chance),
          isPlan && numbers("Assets run out", "depletion_probability", chance),
          isPlan && numbers("In the year", "depletion_year_p05", depletionYears),
          isPlan &&
            numbers("Then, pay as you go", "pay_as_you_go_usd", (cost, row) =>
              cost == null ? DASH : stacked(money(cost), `in ${row.pay_as_you_go_year}`),
            ),
        ]),
      ],
      note: [
        first?.[reported] != null &&
          `The last reported payment was ${format(first[reported])}${costs.length ? "" : " of payroll"}.`,
        "Own policy is each plan’s reported way of funding, and current rate holds its payment where it is. The others apply one rule to all plans: a closed one pays off each loss by a fixed date, and an open one restarts the clock every year.",
        first?.expected_return != null &&
          `The portfolio is assumed to earn ${percent(first.expected_return)} a year, ` +
            `with a volatility of ${percent(first.volatility)}, against a discount rate of ${rate(first.discount_rate)}.`,
        first?.market_source?.includes("/") && `Returns and risks are from ${first.market_source}.`,
        coverageNote(first),
      ],
      source,
    },
  ];
}

function depletionYears(earliest, { depletion_year_p50: median, depletion_year_p95: latest }) {
  if (earliest == null) return DASH;
  if (median == null) return stacked(`${earliest}`, "on one path in twenty");
  return stacked(`${median}`, `90% range: ${earliest} to ${latest ?? "later or never"}`);
}

function termsSentence(terms) {
  const marked = (text, isAssumed) => (isAssumed ? `${text} (assumed)` : text);
  const level = terms.payments === "level_dollar" ? "level dollars" : "a level share of pay";
  const smoothing =
    terms.smoothing_years > 1 ? `${terms.smoothing_years}-year smoothing` : "no smoothing";
  return phrases([
    `Its own policy is ${marked(`${terms.amortization} amortisation as ${level}`, terms.is_method_assumed)} ` +
      `over ${marked(counted(terms.amortization_years, "year"), terms.is_period_assumed)}, ` +
      `with ${marked(smoothing, terms.is_smoothing_assumed)}, and the employer pays ` +
      `${marked(`${wholePercent(terms.share_paid)} of its bill`, terms.is_share_paid_assumed)}.`,
    terms.is_closed &&
      "The plan is closed to new members and runs off, so a late surplus can be many times its dwindling liability.",
  ]);
}

function fanChart(rows, measure, { shapes = [], format = percent, y = PERCENT_AXIS }) {
  const [p05, p25, p50, p75, p95] = ["05", "25", "50", "75", "95"].map(
    (rank) => `${measure}_p${rank}`,
  );
  const about = (row) => [
    `Year ${row.year}`,
    `Nine paths in ten: ${format(row[p05])} to ${format(row[p95])}`,
  ];
  return chart(
    [
      band(rows, "year", p05, p95, { name: "Nine paths in ten" }),
      band(rows, "year", p25, p75, { name: "Half of paths", opacity: "70" }),
      line(rows, "year", p50, { name: "Median", hasMarkers: false, format, about }),
    ],
    { x: { ...YEAR_AXIS, title: "Years from today" }, y, shapes },
  );
}
