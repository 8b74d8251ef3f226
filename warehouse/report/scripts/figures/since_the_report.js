// The working behind today's estimate: its steps, its evidence, and the returns not yet reported.

const BALANCES = {
  market_assets_usd: {
    title: "Assets, from the last full report to today",
    unit: "At market value",
  },
  actuarial_liability_usd: {
    title: "Liabilities, from the last full report to today",
    unit: "As the actuary would value them",
  },
};
const BRIDGE_STEPS = {
  returns: "Returns, by markets alone",
  other_flows: "Fees and other flows",
  new_accrual: "New benefits earned",
  benefits: "Benefits paid",
  drift: "Usual revisions",
  evidence: "Correction by evidence",
};

function reportedShareSentence(today) {
  if (today?.reported_assets_usd == null) return null;
  const split = (name, now, reported, basis) =>
    `${money(now)} of ${name}, ${money(reported)} is ${basis} and ` +
    `${moneyChange(now - reported)} is the estimated change since`;
  const { market_assets_usd, reported_assets_usd } = today;
  const { actuarial_liability_usd, reported_liability_usd } = today;
  return (
    `Of today’s ${split("assets", market_assets_usd, reported_assets_usd, "as last reported")}; ` +
    `of ${split("liabilities", actuarial_liability_usd, reported_liability_usd, "as last valued")}.`
  );
}

function bridgeFigures(steps, source) {
  return Object.entries(BALANCES).map(([measure, { title, unit }]) => {
    const own = where(steps, { measure });
    return {
      title,
      unit,
      isEstimate: true,
      content: own.length && bridgeChart(own),
      note: own.length && [
        own[0].fund_count > 1
          ? `Each of ${counted(own[0].fund_count, "plan")} starts from its own last full report.`
          : `From ${day(own[0].opening_date)} to ${day(own[0].as_of)}.`,
        "The correction is what later reports and published data change.",
      ],
      source,
    };
  });
}

/** A waterfall: each step's bar starts where the one above it ends. */
function bridgeChart(steps) {
  const [{ opening_usd, closing_usd }] = steps;
  const balance = (name, value, colour) => ({ name, base: 0, value, text: money(value), colour });
  const rows = [
    balance("Last full report", opening_usd, COLOURS.navy),
    ...steps.map(({ step, change_usd }, i) => ({
      name: BRIDGE_STEPS[step] ?? label(step),
      base: opening_usd + total(steps.slice(0, i), "change_usd"),
      value: change_usd,
      text: moneyChange(Math.round(change_usd)),
      colour: step === "evidence" ? COLOURS.gold : change_usd < 0 ? COLOURS.rust : COLOURS.green,
    })),
    balance("Today", closing_usd, COLOURS.blue),
  ];
  const column = (key) => rows.map((row) => valueOf(row, key));
  const positions = rows.map((_, i) => i);
  const ends = column((row) => Math.max(row.base, row.base + row.value));
  const boxes = {
    type: "bar",
    orientation: "h",
    x: column("value"),
    y: positions,
    base: column("base"),
    marker: { color: column("colour") },
    hoverinfo: "text",
    hovertext: column((row) => plotText(row.name, row.text)),
  };
  const figures = {
    mode: "text",
    x: ends,
    y: positions,
    text: column((row) => plotText(` ${row.text}`)),
    textposition: "middle right",
    textfont: { size: 11 },
    hoverinfo: "skip",
    cliponaxis: false,
  };
  return chart([boxes, figures], {
    height: 20 + 36 * rows.length,
    bargap: 0.3,
    x: { visible: false, range: [0, 1.35 * Math.max(...ends)] },
    y: {
      tickvals: positions,
      ticktext: column((row) => plotText(wrapped(row.name))),
      range: [rows.length - 0.5, -0.5],
      showgrid: false,
      zeroline: false,
    },
  });
}

/** The warehouse lists evidence as "its return to 2024-06-30; peers' returns to 2024-12-31". */
function evidenceItems(text) {
  return [...(text ?? "").matchAll(/\s*([^;]+) to (\d{4}-\d\d-\d\d)/g)].map(([, name, date]) => ({
    name: name.replaceAll("'", "’").replaceAll("_", " "),
    date,
  }));
}

function ageOn(asOf, date) {
  const years = (new Date(asOf) - new Date(date)) / (365.25 * 86_400_000);
  const months = Math.round(12 * years);
  if (months < 1) return "Current";
  return months < 24 ? counted(months, "month") : `${fixed(1)(years)} years`;
}

function evidenceFigure(today, source) {
  const items = today?.evidence && [
    ...evidenceItems(today.evidence),
    { name: "markets", date: today.as_of },
  ];
  return {
    title: "What today’s estimate rests on",
    unit: "Evidence, and how far it reaches",
    content: table(items || [], [
      words("Evidence", "name", (name) => name[0].toUpperCase() + name.slice(1)),
      numbers("Up to", "date", day),
      numbers("Age", "date", (date) => ageOn(today.as_of, date)),
    ]),
    note: today && `After ${day(today.evidence_date)} the estimate follows markets alone.`,
    source,
  };
}

function estimatedReturnsFigure(years, source) {
  const lists = rowsOf("evidence_lists");
  const restsOn = (id) =>
    evidenceItems(lists[id - 1]?.evidence)
      .map(({ name, date }) => (name === "markets" ? "Markets" : `${name} to ${day(date)}`))
      .join("; ");
  return (
    years.length && {
      title: "Returns that the plan has not reported",
      unit: "Fiscal years that have ended",
      isEstimate: true,
      isWide: true,
      content: table(years, [
        numbers("Year", "fiscal_year", verbatim),
        numbers("Estimated return", "investment_return", percent),
        numbers(
          "90% interval",
          "investment_return_low",
          (low, row) => `${percent(low)} to ${percent(row.investment_return_high)}`,
        ),
        numbers("By markets alone", "markets_only_return", percent),
        prose("Rests on", "evidence_id", restsOn),
      ]),
      source,
    }
  );
}

/** Hollow, so that an estimate is never taken for a report. */
function estimatedReturnMarkers(years) {
  const about = (row) => [
    fiscalYear(row),
    `90% interval: ${percent(row.investment_return_low)} to ${percent(row.investment_return_high)}`,
  ];
  const [name, colour] = ["Not reported (estimate, 90% interval)", COLOURS.rust];
  return {
    ...dots(years, "fiscal_year", "investment_return", { name, colour, about }),
    marker: { color: "white", size: 7, line: { color: colour, width: 1.5 } },
    error_y: {
      array: years.map((row) => row.investment_return_high - row.investment_return),
      arrayminus: years.map((row) => row.investment_return - row.investment_return_low),
      color: colour,
      thickness: 1.2,
      width: 3,
    },
  };
}
