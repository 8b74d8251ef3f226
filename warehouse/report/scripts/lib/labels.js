// Words for the warehouse's codes. A code that is not here is shown with its underscores as spaces.

const LABELS = new Map(
  Object.entries({
    equity: "Public equity",
    us_equity: "US equity",
    non_us_equity: "Non-US equity",
    us_bonds: "US bonds",
    non_us_bonds: "Non-US bonds",
    tips: "TIPS",
    other: "Other or unclassified",
    residual: "Plan’s own risk",
    nominal_bond_15y: "15-year nominal bond",
    real_bond_15y: "15-year real bond",
    wage_growth: "State and local wages",
    national_wage_growth: "National wages",
    treasury_yield: "10-year Treasury yield",
    std_dev: "Standard deviation",
    treasury_10y: "10-year Treasuries",
    treasury_20y: "20-year Treasuries",
    nominal_adjusted: "Fixed pensions",
    real_adjusted: "Inflation-linked pensions",
    dot_com_2000_02: "Dot-com crash, 2000–02",
    financial_crisis_2008: "Financial crisis, 2007–09",
    covid_march_2020: "Covid, March 2020",
    inflation_2022: "Inflation shock, 2022",
    equities_down_20: "Equities fall 20%",
    rates_up_1: "Yields rise 1 point",
    rates_down_1: "Yields fall 1 point",
    lost_decade: "Ten years at 5%",
    closed_20: "Closed 20-year",
    open_30: "Open 30-year",
    open_30_underpaid: "Open 30-year, underpaid",
    pennacchi_rastad: "Pennacchi and Rastad",
    lu_pritsker_zlate_anadu: "Lu, Pritsker, Zlate and Anadu",
    andonov_bauer_cremers: "Andonov, Bauer and Cremers",
    printed: "The paper’s inputs",
    warehouse: "Loaded market data",
    estimated: "Loaded market data",
    paper_years: "The paper’s years",
  }),
);

const label = orDash((code) => {
  const words = code
    .replace(/_usd\b/g, "")
    .replaceAll("_", " ")
    .replace(/\bus\b/g, "US")
    .replace(/\bvar\b/g, "VaR");
  const fed = code.match(/^fed_(\d{4})_(.+)/);
  if (fed) return `Federal Reserve, ${fed[1]}: ${fed[2].replaceAll("_", " ")}`;
  return LABELS.get(code) ?? words.charAt(0).toUpperCase() + words.slice(1);
});

/** "CA public" would be read as California. */
function groupLabel(peerGroup) {
  const countries = new Intl.DisplayNames("en", { type: "region" });
  return peerGroup.replace(/^(?!US)[A-Z]{2}\b/, (country) => countries.of(country));
}

const COLOURS = {
  navy: "#17395c",
  blue: "#3f86c5",
  rust: "#c4552d",
  gold: "#d9a441",
  green: "#3d8f75",
  plum: "#85629e",
  grey: "#8b97a3",
  pale: "#c9d3dd",
};
const PALETTE = Object.values(COLOURS);

/** The broad classes of _common.sql, riskier ones first. */
const CLASS_COLOURS = {
  equity: COLOURS.navy,
  private_equity: COLOURS.blue,
  real_estate: COLOURS.rust,
  hedge_funds: COLOURS.plum,
  other_alternatives: COLOURS.gold,
  fixed_income: "#8fc1ae",
  cash: COLOURS.grey,
  other: COLOURS.pale,
};
