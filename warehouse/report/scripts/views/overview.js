// The picture of one peer group.

function groupNames() {
  return distinct(rowsOf("groups"), "peer_group");
}

/** The named group's view, with tabs to the others. The first group is the default. */
function groupView(view, draw, peerGroup = groupNames()[0]) {
  if (!peerGroup)
    return [heading("No plans"), paragraph("notice", "The warehouse holds no plans.")];
  if (!groupNames().includes(peerGroup)) return notFound(`peer group “${peerGroup}”`);
  return draw(peerGroup, tabs(view, groupNames(), peerGroup, groupLabel));
}

function overviewView(peerGroup) {
  return groupView("overview", drawOverview, peerGroup);
}

function drawOverview(peerGroup, groupTabs) {
  if (!rowsOf("groups", { peer_group: peerGroup })[0].in_totals)
    return [
      heading(groupLabel(peerGroup)),
      groupTabs,
      paragraph("notice", "These plans are in no total. The Plans page has their own figures."),
    ];
  const own = (name) => rowsOf(name, { peer_group: peerGroup });
  const [years, plans, path] = [own("group_years"), own("plans"), own("group_nowcast")];
  const today = path.find((row) => row.is_latest);
  const valued = lastFullYear(years, "funded_ratio");
  const source = groupSource(peerGroup);
  return [
    heading(
      `${groupLabel(peerGroup)} pension plans`,
      counted(plans.length, "plan"),
      years.length && `fiscal ${span(years[0].fiscal_year, years.at(-1).fiscal_year)}`,
      today && `markets to ${day(today.as_of)}`,
    ),
    groupTabs,
    paragraph("lead", phrases([groupSentence(valued), todaySentence(today)])),
    paragraph("lead", reportedShareSentence(today)),
    today?.is_partial && paragraph("notice", "Today’s estimate is partial. ", coverageNote(today)),
    tiles(
      valued ? valuationTiles(valued) : assetTiles(years),
      todayTiles(today),
      groupRiskTile(years, today),
    ),
    section(
      "Funding",
      fundedRatioFigure(years, path, source),
      discountRateFigure(years, source),
      spreadFigure(plans, source),
    ),
    section("Since the last reports", bridgeFigures(own("group_bridge"), source)),
    section(
      "Investments and risk",
      allocationFigure(years, { unit: "Mean of plans’ weights", source }),
      valueAtRiskFigure(years, source),
      trackingErrorFigure(years, source),
      coverageFigure(years, source),
    ),
    section(
      "What could happen",
      stressFigure(own("group_stress"), { source }),
      stressPathFigures(own("group_stress_paths"), source),
      simulationFigures(own("group_fan"), own("group_risks"), source),
    ),
    section(
      "The numbers",
      groupYearsFigure(years, source),
      statesFigure(own("state_nowcast"), source),
    ),
  ];
}

function groupSentence(year) {
  if (!year)
    return "These plans come without actuarial assets and liabilities, so they have no reported funded ratio.";
  return phrases([
    `In fiscal ${year.fiscal_year}, ${year.is_partial ? "which is partial" : "the last year with nearly every report in"},`,
    `${counted(year.reporting_count, "plan")} owed ${money(year.actuarial_liability_usd)}`,
    `and reported being ${wholePercent(year.funded_ratio)} funded.`,
    year.market_funded_ratio != null &&
      `With assets at market value they were ${wholePercent(year.market_funded_ratio)} funded` +
        (year.treasury_ratio == null
          ? "."
          : `, or an estimated ${wholePercent(year.treasury_ratio)} with benefits discounted at Treasury yields.`),
  ]);
}

function valuationTiles(year) {
  return [
    {
      name: "Funded as reported",
      value: percent(year.funded_ratio),
      detail: `${fiscalYear(year)}, with smoothed assets`,
    },
    {
      name: "At Treasury yields",
      value: percent(year.treasury_ratio),
      detail: `Fiscal ${year.fiscal_year}, ${counted(year.treasury_count, "plan")}, with market assets, second-order formula`,
      isEstimate: true,
    },
  ];
}

function assetTiles(years) {
  const assets = lastFullYear(years, "market_assets_usd");
  const weights = lastFullYear(years, "actual_risky_share");
  return [
    assets && {
      name: "Market assets",
      value: money(assets.market_assets_usd),
      detail: fiscalYear(assets),
    },
    weights && {
      name: "In risky assets",
      value: percent(weights.actual_risky_share),
      detail: `Mean of plans, fiscal ${weights.fiscal_year}`,
    },
  ];
}

function groupRiskTile(years, today) {
  const year = lastFullYear(years, "var_p50");
  const figures =
    today?.value_at_risk_usd != null
      ? {
          value: money(today.value_at_risk_usd),
          detail: `Today’s loss in a bad year: ${percent(today.value_at_risk_usd / today.market_assets_usd)} of assets`,
        }
      : year && {
          value: percent(year.var_p50),
          detail: `The median plan’s loss in a bad year, fiscal ${year.fiscal_year}`,
        };
  return figures && { name: "Value at risk", isEstimate: true, ...figures };
}

function spreadFigure(plans, source) {
  const known = having(plans, "today_ratio");
  const [lowest, highest] = [3, 13]; // tenths; the end bins are open
  const tenthOf = (plan) => Math.min(highest, Math.max(lowest, Math.floor(10 * plan.today_ratio)));
  const bins = Array.from({ length: highest - lowest + 1 }, (_, i) => lowest + i);
  const name = (tenth) =>
    tenth === lowest
      ? `Under ${10 * tenth + 10}%`
      : tenth === highest
        ? `${10 * tenth}% or more`
        : `${10 * tenth}–${10 * tenth + 10}%`;
  const planCount = (tenth) => known.filter((plan) => tenthOf(plan) === tenth).length;
  return {
    title: "How well funded plans are today",
    unit: "Number of plans, by market assets over the reported liability",
    isEstimate: true,
    content:
      known.length &&
      barChart(bins, name, [{ key: planCount, name: "Plans", colour: COLOURS.blue }], {
        format: count,
        x: {},
      }),
    note: `${count(known.length)} of ${counted(plans.length, "plan")} have an estimate.`,
    source,
  };
}

function trackingErrorFigure(years, source) {
  return {
    title: "How far portfolios stray from liabilities",
    unit: "Mean tracking error, percent a year",
    isEstimate: true,
    hasStandIns: usesStandIns(),
    content: yearChart([
      yearLine(years, "nominal_adjusted_tracking_error", { name: "Against fixed pensions" }),
      yearLine(years, "real_adjusted_tracking_error", {
        name: "Against inflation-linked pensions",
        colour: COLOURS.rust,
      }),
      yearLine(years, "peers_tracking_error", { name: "Against peers", colour: COLOURS.green }),
    ]),
    note: partialNote(years),
    source,
  };
}

function coverageFigure(years, source) {
  const awaited = (row) => (row.fund_count == null ? null : row.fund_count - row.reporting_count);
  const plain = years.map((row) => ({ ...row, is_partial: false }));
  return {
    title: "Plans behind each year’s totals",
    unit: "Number of plans",
    content: yearChart(
      [
        yearBars(plain, "reporting_count", { name: "Reported", format: count }),
        yearBars(plain, awaited, {
          name: "Expected, but missing or stale",
          colour: COLOURS.gold,
          format: count,
        }),
      ],
      { y: { tickformat: ",d" }, barmode: "stack" },
    ),
    note: partialNote(years, "Partial years"),
    source,
  };
}
