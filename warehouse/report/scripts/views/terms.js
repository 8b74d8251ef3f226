// The report's terms, for a reader who is not an analyst.

const TERMS = {
  "Funded as reported":
    "The actuary’s value of assets, which spreads gains and losses over several years, divided by the liability at the plan’s own discount rate.",
  "With market assets": "The same liability, against what the assets would sell for.",
  "At Treasury yields":
    "The liability revalued at the Treasury yield of its duration, on the view that a safe promise should be discounted at a safe rate. It is an approximation from the reported liability, not a new valuation. Figures for fiscal years use the second-order formula of Lu, Pritsker, Zlate and Anadu, which understates the liability when yields are far below the discount rate. Rolled-forward figures, today’s and the stress tests value a profile of payments instead, which gives a larger liability, so the two do not join exactly.",
  Today:
    "The last sound report, rolled forward with market returns and the plan’s cash flows to the latest market day in the warehouse. It is corrected by later evidence. It uses market assets, and cannot know of a change in benefits, assumptions or contributions that has not been reported. Its interval widens with the age of the report.",
  Evidence:
    "What has become known since a plan’s last full report: its own partial reports, other plans’ returns for the same months, the Federal Reserve’s total of all state and local funds (the national accounts), and series of private assets. Each counts by how reliable it is.",
  "Discount rate":
    "The yearly return that the plan assumes. A lower rate gives a larger liability.",
  Duration:
    "The percentage by which the liability rises when the discount rate falls by one point. Where the plan’s own sensitivity is not loaded, it is imputed.",
  "Risky assets":
    "Listed equity, real estate, private equity, hedge funds, commodities and other alternatives, with risky bonds where a plan reports them apart.",
  "Value at risk":
    "A one-year loss that should be exceeded only one year in twenty, unless the analyst has set another level. It is not the worst case.",
  "Tracking error":
    "The typical yearly gap between the return on assets and that of a benchmark: the plan’s liabilities, or its peers’ mean portfolio.",
  "Immunizing portfolio": "The portfolio with the least tracking error against the liabilities.",
  "Tread-water amount":
    "The employer’s cost of the year’s new benefits, plus interest on the deficit.",
  "Peer group":
    "Plans of one country and one kind of sponsor. Public and private plans follow different rules, so they are never summed or ranked together.",
  "Partial year": "A year for which under 90% of the expected plans have a sound report, or over a tenth of those lack market assets.",
  "Stale valuation":
    "One that the source carried over unchanged from the year before. It is left out.",
  Estimate: "A figure from a model, not from a plan’s report.",
  "Stand-in":
    "A mix of public market series that takes the place of a class with no free series, such as private equity.",
};

function termsView() {
  const entries = Object.entries(TERMS).map(([term, meaning]) => [
    element("dt", {}, term),
    element("dd", {}, meaning),
  ]);
  return [heading("Terms", "What the figures mean"), element("dl", { class: "terms" }, entries)];
}
