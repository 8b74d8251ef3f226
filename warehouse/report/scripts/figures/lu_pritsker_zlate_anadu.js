// The exhibits of Lu, Pritsker, Zlate and Anadu.

function luSections() {
  const years = rowsOf("group_years", { peer_group: PUBLIC });
  const source = groupSource(PUBLIC);
  return [
    section(
      "1. US public plans",
      fundedRatioFigure(years, [], source),
      allocationFigure(years, { unit: "Mean of plans’ weights", source }),
      discountRateFigure(years, source),
    ),
    section("2. The sponsor’s choice of risk", sponsorFigures()),
    section("3. Measuring risk", valueAtRiskFigure(years, source), loadingsFigure(source)),
    section(
      "4a. Asset risk and underfunding",
      riskAndFundingFigure("funded_ratio", "as reported", source),
      riskAndFundingFigure("treasury_funded_ratio", "at Treasury yields", source),
      studyFigures("lu_cross_sections"),
      studyFigures("lu_funding_and_rates"),
      studyFigures("lu_state_finances"),
    ),
    section("4b. Net-worth risk", studyFigures("lu_net_worth")),
  ];
}

function sponsorFigures() {
  const grid = rowsOf("sponsor_grid");
  const middle = (key) => distinct(grid, key)[Math.floor((distinct(grid, key).length - 1) / 2)];
  const [funded, yieldLevel] = [middle("reference_funded_ratio"), middle("risk_free_rate")];
  const debt = distinct(grid, "state_debt")[1] ?? middle("state_debt");
  const axes = {
    reference_funded_ratio: "Funded ratio",
    risk_free_rate: "Risk-free rate",
    state_debt: "State debt over income",
  };
  const curves = (rows, x, y, by) => {
    const levels = distinct(rows, by);
    const traces = levels.map((level, i) =>
      line(where(rows, { [by]: level }), x, y, {
        name: phrases([i === 0 && axes[by], wholePercent(level)]),
        colour: `hsl(${220 - (220 * i) / levels.length}, 55%, ${28 + (26 * i) / levels.length}%)`,
        about: (row) => [
          `${axes[x]} ${wholePercent(row[x])}`,
          `${axes[by]} ${wholePercent(level)}`,
        ],
      }),
    );
    return chart(traces, { x: { tickformat: ".1~%", title: axes[x] }, y: PERCENT_AXIS });
  };
  const spec = (title, fixedAt, content) => ({
    title,
    content,
    unit: `Best share in the risky asset, with ${fixedAt}`,
    isEstimate: true,
    note: "The slides give no parameters, so those of the settings are used. Funded ratios are stated at the reference rate.",
  });
  const both = where(grid, { channel: "both" });
  return [
    spec(
      "Risk and funding, with no default",
      `state debt at ${wholePercent(debt)} of income`,
      curves(
        where(both, { state_debt: debt }),
        "reference_funded_ratio",
        "risky_share",
        "risk_free_rate",
      ),
    ),
    spec(
      "Risk and the risk-free rate, by channel",
      `state debt at ${wholePercent(debt)} of income`,
      choice(distinct(grid, "channel"), (channel) =>
        curves(
          where(grid, { channel, state_debt: debt }),
          "risk_free_rate",
          "risky_share",
          "reference_funded_ratio",
        ),
      ),
    ),
    spec(
      "Risk and state debt, when the state may default",
      `a risk-free rate of ${wholePercent(yieldLevel)}`,
      curves(
        where(both, { risk_free_rate: yieldLevel }),
        "state_debt",
        "risky_share_with_default",
        "reference_funded_ratio",
      ),
    ),
    spec(
      "Risk and the risk-free rate, when the state may default",
      `a funded ratio of ${wholePercent(funded)}`,
      curves(
        where(both, { reference_funded_ratio: funded }),
        "risk_free_rate",
        "risky_share_with_default",
        "state_debt",
      ),
    ),
  ];
}

function loadingsFigure(source) {
  const loadings = rowsOf("loadings");
  const mix = (asset_class) =>
    where(loadings, { asset_class })
      .map((row) => `${decimal(row.loading)} × ${label(row.series)}`)
      .join(", ");
  const [fit] = loadings;
  return {
    title: "The market series that each class follows",
    unit: "Loadings, by post-LASSO on reported returns",
    isEstimate: true,
    hasStandIns: usesStandIns(),
    content: table(distinct(loadings, "asset_class"), [words("Class", label), words("Mix", mix)]),
    note:
      fit?.r_squared == null
        ? "Too few returns are loaded to fit, so each class follows its own series."
        : `The fit explains ${wholePercent(fit.r_squared)} of the variance of ${count(fit.observation_count)} yearly returns.`,
    source,
  };
}

function riskAndFundingFigure(key, basis, source) {
  return {
    title: `Value at risk and funding ${basis}`,
    unit: "Each dot is a US public plan",
    isEstimate: true,
    content: crossSectionChoice([key, "assets_var"], (plans) =>
      chart(
        [
          dots(plans, key, "assets_var", { name: "Value at risk", about: planName }),
          fittedLine(plans, key),
        ],
        {
          x: { tickformat: ".0%", title: "Funded ratio a year before, with smoothed assets" },
          y: { tickformat: ".1~%", title: "Value at risk" },
        },
      ),
    ),
    note: "Plans whose years end in different months saw different markets.",
    source,
  };
}

/** The year's regression in the cross-section study. */
function fittedLine(plans, key) {
  const { fiscal_year } = plans[0];
  const [fit] = rowsOf("models", {
    study: "lu_cross_sections",
    fiscal_year,
    formula: `assets_var ~ lag(${key})`,
    effects: null,
  });
  const [slope, constant] = fit ? having(termsOf(fit), "estimate") : [];
  if (!constant) return null;
  const sorted = sortedRows(plans, key, 1);
  return line(
    [sorted[0], sorted.at(-1)],
    key,
    (plan) => constant.estimate + slope.estimate * plan[key],
    {
      name: `Fit: slope ${significant(slope.estimate)} (error ${significant(slope.std_error)})`,
      colour: COLOURS.rust,
      hasMarkers: false,
      about: () => null,
    },
  );
}
