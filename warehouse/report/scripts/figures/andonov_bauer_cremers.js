// The exhibits of Andonov, Bauer and Cremers' appendix.

const STYLISED_FUNDS = [
  { years_since_entry: 1, name: "Fund A (young)", colour: COLOURS.green },
  { years_since_entry: 15, name: "Fund B", colour: COLOURS.blue },
  { years_since_entry: 30, name: "Fund C (mature)", colour: COLOURS.navy },
];
const MOST_LINES = 4;
const ENTRY_AGE_SCENARIOS = {
  catch_up_paid: "Catch-up paid (A.5)",
  catch_up_unpaid: "Catch-up unpaid (A.6)",
  low_return: "Low returns (A.7)",
};

function andonovSections() {
  const publicYears = rowsOf("group_years", { peer_group: PUBLIC });
  const publicFigure = (title, unit, key) => ({
    title,
    unit,
    content: yearChart([yearLine(publicYears, key, {})]),
    note: partialNote(publicYears),
    source: groupSource(PUBLIC),
  });
  return [
    section(
      "A. The discount rate in three stylised funds",
      stylisedFundsFigure(),
      byDiscountRateFigure("Figure A.1. The deficit", "deficit_usd", 0),
      byDiscountRateFigure("Figure A.2. The next year’s catch-up contribution", "catch_up_usd", 1),
      contributionRiseFigure(),
      firstYearFigure(),
      tenYearsFigure(),
    ),
    section(
      "B to E. Real plans",
      byGroupFigure("Table B.1. The share in risky assets", "actual_risky_share"),
      byGroupFigure(
        "Figure C.1. Discount rates and the Treasury yield",
        "discount_rate",
        yearLine(publicYears, "treasury_yield_10y", {
          name: "10-year Treasury yield",
          colour: COLOURS.grey,
          isDotted: true,
        }),
      ),
      byGroupFigure("Figure D.1. The share in passive mandates", "passive_share"),
      benchmarksFigure(),
      publicFigure(
        "Figure E.1. The reported funded ratio",
        "Mean of US public plans",
        "mean_funded_ratio",
      ),
      publicFigure(
        "Figure E.2. Trustees who are members of the plan",
        "Mean share of US public boards",
        "participant_share",
      ),
    ),
  ];
}

function stylisedFundsFigure() {
  const opening = ({ years_since_entry }) =>
    entryAgeRows({ years_since_entry, year: 0, discount_rate: 0.08 })[0];
  const careerYears = 30;
  return {
    title: "Table A.1. The three funds",
    unit: "Every member works for 30 years, and then draws $10 a year for 20. Money is in dollars for each member, at 8%",
    isWide: true,
    content: table(STYLISED_FUNDS, [
      words("Fund", "name"),
      numbers("Years worked", "years_since_entry", count),
      numbers("Years to retirement", (fund) => careerYears - fund.years_since_entry, count),
      numbers("Assets", (fund) => opening(fund)?.assets_usd, decimal),
      numbers("Liability", (fund) => opening(fund)?.liability_usd, decimal),
    ]),
  };
}

function benchmarksFigure() {
  const rows = Object.entries({
    us_equity: "S&P 500, the Russell indexes and Wilshire 5000",
    non_us_equity: "MSCI’s EAFE, World, ACWI ex US and Emerging Markets",
    us_bonds: "Barclays Aggregate and Government/Credit, and Citigroup’s broad index",
    non_us_bonds: "Citigroup’s World Government index and Barclays Global Aggregate",
    real_estate: "NCREIF for buildings, and FTSE EPRA/NAREIT for listed trusts",
    private_equity: "Cambridge Associates, or a share index plus a margin, often a quarter late",
    hedge_funds: "HFRI and HFRX, or cash or inflation plus a margin",
  });
  const standInShare = ([series]) => rowsOf("moments", { series })[0]?.stand_in_share;
  return {
    title: "Table D.2. The benchmarks that funds name most often",
    unit: "A summary of the paper’s list, for 1993–2012",
    isWide: true,
    content: table(rows, [
      words("Class", ([series]) => label(series)),
      prose("In the paper’s survey", ([, benchmarks]) => benchmarks),
      words(
        "The class’s return here",
        standInShare,
        orDash((share) =>
          share === 0
            ? "A market series"
            : share === 1
              ? "A stand-in"
              : `A stand-in for ${wholePercent(share)} of the window`,
        ),
      ),
    ]),
    note: "No file that this warehouse reads names a fund’s benchmarks, so the list cannot be counted again.",
    source: "Andonov, Bauer and Cremers, from CEM Benchmarking",
  };
}

function entryAgeRows(wanted) {
  return rowsOf("entry_age", { scenario: "catch_up_paid", ...wanted });
}

function fundName(row) {
  return where(STYLISED_FUNDS, { years_since_entry: row.years_since_entry })[0]?.name;
}

function byDiscountRateFigure(title, key, year) {
  const about = (row) => `Discount rate ${wholePercent(row.discount_rate)}`;
  return {
    title,
    unit: "Dollars for each member, by the discount rate adopted",
    content: chart(
      STYLISED_FUNDS.map(({ years_since_entry, ...options }) =>
        line(entryAgeRows({ years_since_entry, year }), "discount_rate", key, {
          ...options,
          format: decimal,
          about,
        }),
      ),
      { x: { tickformat: ".0%", dtick: 0.01, title: "Discount rate" } },
    ),
  };
}

function contributionRiseFigure() {
  const rise = ({ years_since_entry, year, contribution_usd }) => {
    const before = entryAgeRows({ years_since_entry, year, discount_rate: 0.08 })[0]
      ?.contribution_usd;
    return before ? contribution_usd / before - 1 : null;
  };
  return {
    title: "Figure A.3. What a cut from 8% to 7% adds to the required contribution",
    unit: "Percentage rise",
    content: chart(
      STYLISED_FUNDS.map(({ years_since_entry, ...options }) =>
        line(
          having(entryAgeRows({ years_since_entry, discount_rate: 0.07 }), "contribution_usd"),
          "year",
          rise,
          { ...options, about: (row) => `Year ${row.year}` },
        ),
      ),
      { x: { ...YEAR_AXIS, title: "Years after the cut" }, y: PERCENT_AXIS },
    ),
  };
}

function firstYearFigure() {
  const next =
    (key) =>
    ({ discount_rate, years_since_entry }) =>
      entryAgeRows({ discount_rate, years_since_entry, year: 1 })[0]?.[key];
  return {
    title: "Tables A.2 to A.4. Funding and next year’s contributions",
    unit: "Dollars for each member",
    content: table(entryAgeRows({ year: 0 }), [
      words("Fund", fundName),
      numbers("Rate", "discount_rate", wholePercent),
      numbers("Assets", "assets_usd", decimal),
      numbers("Liability", "liability_usd", decimal),
      numbers("Funded", "funded_ratio", wholePercent),
      numbers("Normal cost", next("normal_cost_usd"), decimal),
      numbers("Catch-up", next("catch_up_usd"), decimal),
    ]),
  };
}

function tenYearsFigure() {
  const draw = (scenario, discount_rate) => {
    const rows = entryAgeRows({ scenario, discount_rate });
    const cell = (years_since_entry, key) => (year) =>
      where(rows, { years_since_entry, year })[0]?.[key];
    return table(distinct(rows, "year"), [
      words("Year", String),
      STYLISED_FUNDS.map(({ years_since_entry, name }) => [
        numbers(`${name}: funded`, cell(years_since_entry, "funded_ratio"), percent),
        numbers("Catch-up", cell(years_since_entry, "catch_up_usd"), fixed(3)),
        numbers("All contributions", cell(years_since_entry, "contribution_usd"), fixed(3)),
      ]),
    ]);
  };
  const rates = (scenario) => distinct(entryAgeRows({ scenario }), "discount_rate");
  return {
    title: "Tables A.5 to A.7. The next ten years",
    unit: "Dollars for each member, by scenario and discount rate",
    isWide: true,
    content: choice(
      distinct(rowsOf("entry_age"), "scenario"),
      (scenario) =>
        choice(rates(scenario), (chosen) => draw(scenario, chosen), {
          name: wholePercent,
          first: rates(scenario).find((r) => r === 0.08),
        }),
      { name: (scenario) => ENTRY_AGE_SCENARIOS[scenario] },
    ),
  };
}

function byGroupFigure(title, key, comparison) {
  const years = rowsOf("group_years");
  const groups = groupNames()
    .filter((peer_group) => having(where(years, { peer_group }), key).length)
    .slice(0, MOST_LINES);
  const kinds = rowsOf("groups").filter((group) => groups.includes(group.peer_group));
  const lines = groups.map((peer_group, i) =>
    yearLine(where(years, { peer_group }), key, {
      name: groupLabel(peer_group),
      colour: PALETTE[i],
    }),
  );
  return {
    title,
    unit:
      groups.length === 1
        ? `Mean of ${groupLabel(groups[0])} plans`
        : "Mean of plans, for the largest peer groups",
    content: groups.length && yearChart([lines, comparison]),
    note: "A hollow marker is a partial year.",
    source: fundSource(
      kinds.some((group) => group.has_ppd),
      kinds.some((group) => group.has_panel),
    ),
  };
}
