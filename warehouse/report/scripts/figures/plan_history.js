// What a plan reported, year by year.

/** Dollars by year, on an axis in billions or millions, whichever suits their size. */
function dollarFigure(years, series, spec) {
  const largest = Math.max(...years.flatMap((year) => series.map(({ key }) => year[key] ?? 0)));
  const [size, name] = largest >= 2e9 ? [1e9, "Billions"] : [1e6, "Millions"];
  const traces = series.map(({ key, draw = yearLine, ...options }) =>
    draw(years, (year) => (year[key] == null ? null : year[key] / size), {
      format: orDash((value) => money(value * size)),
      ...options,
    }),
  );
  const shown = series.filter((_, i) => traces[i].x.length);
  return {
    ...spec,
    unit: phrases([`${name} of dollars`, shown.length === 1 && shown[0].name.toLowerCase()], ": "),
    content: yearChart(traces, { y: { rangemode: "tozero", tickformat: ",~f" } }),
  };
}

function assetsFigure(years, source) {
  const opening = where(years, { is_opening: true }).map((year) => year.fiscal_year);
  return dollarFigure(
    years,
    [
      { key: "assets_usd", name: "Market assets", colour: COLOURS.blue },
      { key: "actuarial_liability_usd", name: "Liability as reported" },
      {
        key: "treasury_liability_usd",
        name: "Liability at Treasury yields (second-order estimate)",
        colour: COLOURS.rust,
      },
    ],
    {
      title: having(years, "actuarial_liability_usd").length ? "Assets and liabilities" : "Assets",
      note: opening.length && `Assets for ${yearRuns(opening)} are those of the year’s start.`,
      source,
    },
  );
}

function contributionsFigure(years, source) {
  return dollarFigure(
    years,
    [
      { key: "employer_contributions_usd", name: "Paid", colour: COLOURS.pale, draw: yearBars },
      { key: "required_contribution_usd", name: "Required by the actuary" },
      { key: "tread_water_usd", name: "Needed to tread water (estimate)", colour: COLOURS.rust },
    ],
    {
      title: "Employer contributions",
      note: "Below the tread-water amount, the deficit grows even if every assumption is met. The amount paid may leave out what a state pays for employers.",
      source,
    },
  );
}

function returnsFigure(years, unreported, source) {
  const returns = (isEstimated, options) =>
    yearBars(
      years.filter((year) => Boolean(year.is_return_estimated) === isEstimated),
      "investment_return",
      options,
    );
  return {
    title: "Returns against the discount rate",
    unit: "Percent a year",
    content: yearChart(
      [
        returns(false, { name: "Reported return", colour: COLOURS.blue }),
        returns(true, { name: "Return (estimate)", colour: COLOURS.gold }),
        yearLine(years, "discount_rate", { name: "Discount rate", format: rate }),
        estimatedReturnMarkers(unreported),
      ],
      { barmode: "overlay" },
    ),
    source,
  };
}

function membersFigure(years, source) {
  return {
    title: "Members at work and in retirement",
    unit: "People",
    content: yearChart(
      [
        yearLine(years, "active_count", { name: "Active members", format: count }),
        yearLine(years, "retiree_count", {
          name: "Retirees and beneficiaries",
          colour: COLOURS.green,
          format: count,
        }),
      ],
      { y: { rangemode: "tozero", tickformat: ",d" } },
    ),
    source,
  };
}

function planYearsFigure(years, source) {
  const marked = (format, flag, mark) => (value, row) =>
    format(value) + (value != null && row[flag] ? mark : "");
  const any = (flag) => years.some((year) => year[flag]);
  return {
    title: "Figures by fiscal year",
    isWide: true,
    content: table([...years].reverse(), [
      markedColumn("Year", "fiscal_year", "is_actuarial_stale", "Stale"),
      numbers("Market assets", "assets_usd", marked(money, "is_opening", "†")),
      numbers("Liability", "actuarial_liability_usd", money),
      numbers("Funded as reported", "funded_ratio", percent),
      numbers("With market assets", "market_funded_ratio", percent),
      estimates("At Treasury yields", "treasury_ratio", percent),
      estimates("Duration, years", "duration", marked(fixed(1), "is_imputed", "*")),
      numbers("Discount rate", "discount_rate", rate),
      numbers("Return", "investment_return", marked(percent, "is_return_estimated", "*")),
      estimates("Value at risk", "assets_var", percent),
    ]),
    note: [
      (any("is_imputed") || any("is_return_estimated")) &&
        "* Imputed, not taken from the plan’s report.",
      any("is_opening") && "† At the year’s start.",
    ],
    source,
  };
}
