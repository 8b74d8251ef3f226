// A peer group's totals, by year and by state.

function groupYearsFigure(years, source) {
  return {
    title: "Totals by fiscal year",
    unit: "Sums over the plans that reported. Rates are plain means",
    isWide: true,
    content: table([...years].reverse(), [
      markedColumn("Year", "fiscal_year"),
      numbers(
        "Plans",
        "reporting_count",
        (number, row) => `${count(number)} of ${count(row.fund_count)}`,
      ),
      numbers("Market assets", "market_assets_usd", money),
      numbers("Liabilities", "actuarial_liability_usd", money),
      numbers("Funded as reported", "funded_ratio", percent),
      numbers("With market assets", "market_funded_ratio", percent),
      estimates("At Treasury yields", "treasury_ratio", percent),
      numbers("Discount rate", "discount_rate", rate),
      numbers("Risky assets", "actual_risky_share", percent),
      estimates("Median value at risk", "var_p50", percent),
    ]),
    note: "A partial year’s sums leave out the plans that have not reported, so do not compare them with other years’.",
    source,
  };
}

function statesFigure(states, source) {
  return {
    title: "Each state today",
    unit: "The state and local plans in the warehouse, lowest funded first",
    isEstimate: true,
    isWide: true,
    content: browser(
      sortedRows(states, "funded_ratio", 1),
      [
        markedColumn("State", "area"),
        numbers("Plans", "fund_count", count),
        numbers("Funded ratio", "funded_ratio", percent),
        numbers(
          "90% interval",
          "funded_ratio_low",
          (low, row) => `${wholePercent(low)} to ${wholePercent(row.funded_ratio_high)}`,
        ),
        numbers("At Treasury yields", "rediscounted_funded_ratio", percent),
        numbers("Market assets", "market_assets_usd", money),
        numbers("Liabilities", "actuarial_liability_usd", money),
        numbers("Age of reports, years", "report_age_years", fixed(1)),
        numbers("Liabilities covered", "coverage", wholePercent),
      ],
      { size: 15 },
    ),
    source,
  };
}
