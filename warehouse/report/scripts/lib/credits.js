// Who published the data. Only sources that were loaded are credited.

const PPD_CREDIT =
  "Public Plans Data, by the Center for Retirement Research at Boston College, " +
  "MissionSquare Research Institute, NASRA and GFOA";
const MARKET_PUBLISHERS = {
  treasury: "US Treasury",
  french: "Kenneth R. French Data Library",
  tsp: "Thrift Savings Plan",
  cboe: "Cboe",
  bls: "Bureau of Labor Statistics",
  z1: "Federal Reserve, Financial Accounts (Z.1)",
  pivotalpath: "PivotalPath (CC BY 4.0)",
};
const INVENTED = "synthetic data";

function groupSource(peerGroup) {
  const [group] = rowsOf("groups", { peer_group: peerGroup });
  return fundSource(group?.has_ppd, group?.has_panel);
}

function fundSource(hasPpd, hasPanel) {
  if (IS_SYNTHETIC) return INVENTED;
  const sources = [hasPpd && "Public Plans Data", hasPanel && "the analyst’s own tables"];
  return phrases([...sources, "Pension Warehouse calculations"], "; ");
}

function marketSource() {
  return IS_SYNTHETIC
    ? INVENTED
    : phrases([...marketPublishers(), "Pension Warehouse calculations"], "; ");
}

function marketPublishers() {
  return present(distinct(rowsOf("series"), "source").map((source) => MARKET_PUBLISHERS[source]));
}

function credits() {
  const files = rowsOf("files", { is_read: true });
  const own = files
    .filter(({ kind }) => !["ppd", "ppd_investments", "form5500"].includes(kind) && !MARKET_PUBLISHERS[kind])
    .map(({ file }) => file);
  const [run] = rowsOf("runs");
  const sources = [
    where(files, { kind: "ppd" }).length && `Plans: ${PPD_CREDIT}.`,
    where(files, { kind: "form5500" }).length && "Corporate plans: US Department of Labor.",
    marketPublishers().length && `Markets: ${marketPublishers().join("; ")}.`,
    own.length &&
      `Also ${counted(own.length, "file")} loaded by the analyst, listed under Data quality.`,
  ];
  return [
    paragraph(
      "",
      IS_SYNTHETIC ? "All data are synthetic. None comes from a publisher." : phrases(sources),
    ),
    paragraph(
      "",
      run && `Built by Pension Warehouse on ${day(run.started_at)}. `,
      "Estimates come from models. They are not actuarial valuations or investment advice.",
    ),
  ];
}

/** Whether any class is priced by a mix of other series. */
function usesStandIns() {
  return rowsOf("moments").some((series) => series.stand_in_share > 0);
}
