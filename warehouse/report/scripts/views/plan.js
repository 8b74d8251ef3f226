// One plan's page.

function planView(fundId) {
  const plan = findPlan(fundId);
  if (!plan) return notFound(`plan “${fundId ?? ""}”`);
  const own = rowsOfPlan(fundId);
  const years = own("history");
  const report = years.find((year) => year.fiscal_year === plan.fiscal_year);
  const [today] = own("today");
  const source = fundSource(plan.source === "ppd", plan.has_panel);
  return [
    heading(
      plan.fund_name,
      plan.full_name !== plan.fund_name && plan.full_name,
      plan.state,
      plan.plan_type && label(plan.plan_type),
      groupLabel(plan.peer_group),
      plan.fund_id !== plan.fund_name && plan.fund_id,
    ),
    paragraph("lead", phrases([report && reportSentence(report), todaySentence(today)])),
    staleNotice(years),
    scopeNotice(years),
    tiles(report && reportTiles(report, plan), todayTiles(today), planRiskTile(report, today)),
    section(
      "History",
      fundedRatioFigure(years, own("path"), source),
      assetsFigure(years, source),
      returnsFigure(years, own("estimated_returns"), source),
      contributionsFigure(years, source),
      membersFigure(years, source),
    ),
    section(
      "Since the last report",
      bridgeFigures(own("bridge"), source),
      evidenceFigure(today, source),
      estimatedReturnsFigure(own("estimated_returns"), source),
    ),
    section(
      "Peers",
      peersFigure(own("peers"), plan, source),
      peerHistoryFigure(years, plan, source),
    ),
    section(
      "Investments and risk",
      allocationFigure(years, { unit: "Share of the portfolio", source }),
      riskByClassFigure(own("risk_classes"), own("risk_basis")[0], source),
      planRiskFigure(years, plan, source),
      immunizingFigure(own("immunizing"), years, source),
    ),
    section(
      "What could happen",
      stressFigure(own("stress"), { reverse: own("reverse_stress")[0], source }),
      stressPathFigures(unpackedPaths(own("stress_paths")), source),
      simulationFigures(own("fan"), own("risks"), source, {
        costs: own("cost_fan"),
        terms: own("funding_terms")[0],
      }),
      rateCutFigure(own("rate_cut")[0], plan, source),
    ),
    section(
      "The data behind this page",
      planYearsFigure(years, source),
      provenanceFigures(own, report, today),
    ),
  ];
}

function reportSentence(report) {
  const opening = `For fiscal ${report.fiscal_year} the plan reported`;
  const assets = report.assets_usd != null && `${money(report.assets_usd)} at market value`;
  if (report.actuarial_liability_usd == null) {
    return phrases([
      assets && `${opening} assets of ${assets}.`,
      "The warehouse has no sound valuation of it, and so no reported funded ratio.",
    ]);
  }
  return phrases([
    `${opening} liabilities of ${money(report.actuarial_liability_usd)}` +
      (report.funded_ratio == null
        ? "."
        : ` and a funded ratio of ${wholePercent(report.funded_ratio)}.`),
    report.market_funded_ratio != null &&
      `Its assets, ${assets}, covered ${wholePercent(report.market_funded_ratio)} of those liabilities.`,
  ]);
}

function staleNotice(years) {
  const stale = where(years, { is_actuarial_stale: true }).map((year) => year.fiscal_year);
  return (
    stale.length &&
    paragraph(
      "notice",
      `The source’s valuation for fiscal ${yearRuns(stale)} only repeats the year before, and is left out.`,
    )
  );
}

function scopeNotice(years) {
  const matched = where(years, { is_scope_matched: true });
  const last = matched.at(-1);
  return (
    last &&
    paragraph(
      "notice",
      `Market assets for fiscal ${yearRuns(matched.map((year) => year.fiscal_year))} are estimates, scaled to the plan that the liability covers. ` +
        `The accounts for ${last.fiscal_year} show ${money(last.reported_market_assets_usd)}.`,
    )
  );
}

function reportTiles(report, plan) {
  const year = `Fiscal ${report.fiscal_year}`;
  const discounted = report.discount_rate != null && `discounted at ${rate(report.discount_rate)}`;
  const reported = {
    name: "Funded as reported",
    value: percent(report.funded_ratio),
    detail: phrases([year, "with smoothed assets", discounted], ", "),
  };
  const holdings = [
    {
      name: "Market assets",
      value: money(report.assets_usd),
      detail: year + (report.is_opening ? ", at its start" : ""),
    },
    { name: "In risky assets", value: percent(plan.actual_risky_share), detail: year },
  ];
  return [
    report.funded_ratio == null ? holdings : reported,
    {
      name: "At Treasury yields",
      value: percent(report.treasury_ratio),
      detail: `${year}, with market assets, second-order formula`,
      isEstimate: true,
    },
  ];
}

function planRiskTile(report, today) {
  const figures =
    today?.value_at_risk != null
      ? {
          value: money(today.value_at_risk_usd),
          detail: `Today’s loss in a bad year: ${percent(today.value_at_risk)} of assets`,
        }
      : report && {
          value: percent(report.assets_var),
          detail: `Share of assets lost in a bad year, fiscal ${report.fiscal_year}`,
        };
  return figures && { name: "Value at risk", isEstimate: true, ...figures };
}
