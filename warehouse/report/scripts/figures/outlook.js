// Today's estimate, for a plan or a peer group.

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
