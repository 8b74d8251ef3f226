// The scoreboard, and a page for each paper.

const PAPERS = new Map([
  [
    "pennacchi_rastad",
    { title: "Portfolio allocation for public pension funds (2010)", draw: pennacchiSections },
  ],
  [
    "lu_pritsker_zlate_anadu",
    { title: "Reach for yield by U.S. public pension funds (2024)", draw: luSections },
  ],
  [
    "andonov_bauer_cremers",
    { title: "Appendix, on risky assets and liability discount rates", draw: andonovSections },
  ],
  [
    "yang",
    {
      title: "Defined benefit pension plan liabilities and international asset allocation (2003)",
      draw: yangSections,
    },
  ],
]);
const PUBLIC = "US public";

function paperTabs(current) {
  const pages = [null, ...PAPERS.keys(), "studies"];
  return tabs("papers", pages, current ?? null, (page) => (page ? label(page) : "Scoreboard"));
}

function papersView(paper) {
  if (!paper) return scoreboardView();
  if (paper === "studies") {
    return [
      heading("Studies", "Every regression and summary table in the warehouse"),
      paperTabs(paper),
      section(null, studiesFigure()),
    ];
  }
  if (!PAPERS.has(paper)) return notFound(`paper “${paper}”`);
  return [
    heading(label(paper), PAPERS.get(paper).title),
    paperTabs(paper),
    paragraph(
      "lead",
      "The paper’s exhibits, redrawn from this warehouse’s data and models. The samples differ from the authors’, so the figures may too.",
    ),
    PAPERS.get(paper).draw(),
    rowsOf("findings", { paper }).length &&
      section("Verdicts", findingsFigure(rowsOf("findings", { paper }))),
    studyIndex({ paper }).length &&
      section("Regressions and summary tables", studiesFigure({ paper })),
  ];
}

/** A figure of the overview, under the number that it has in a paper. */
function exhibit(number, spec) {
  return { ...spec, title: `${number}. ${spec.title}` };
}

const CHECK_KINDS = {
  recomputed: "Recomputed from printed inputs",
  reproduced: "Reproduced from the data loaded",
  stand_in: "Resting in part on a stand-in",
};

function scoreboardView() {
  const findings = rowsOf("findings");
  const tested = having(findings, "variant_count");
  const tally = (rows, verdict) => count(where(rows, { verdict }).length);
  const kinds = Object.entries(CHECK_KINDS)
    .map(([kind, name]) => ({ kind, name, checks: rowsOf("checks", { kind }) }))
    .filter(({ checks }) => checks.length);
  return [
    heading(
      "Do the papers’ results hold?",
      "Printed figures beside those that this warehouse computes",
    ),
    paperTabs(),
    IS_SYNTHETIC &&
      paragraph(
        "notice",
        "Invented data say nothing about a paper, so only figures that follow from its printed inputs are checked.",
      ),
    tiles(
      tested.length && {
        name: "Findings confirmed",
        value: tally(tested, "confirmed"),
        detail: `Of ${count(tested.length)} that these data can test: ${tally(tested, "contradicted")} contradicted, ${tally(tested, "inconclusive")} inconclusive`,
      },
      kinds.map(({ name, checks }) => ({
        name,
        value: tally(checks, "matches"),
        detail: phrases(
          [
            `Figures that match, of ${count(checks.length)}`,
            where(checks, { verdict: "misprint" }).length &&
              `${tally(checks, "misprint")} are misprints`,
          ],
          "; ",
        ),
      })),
    ),
    section("Regression findings", findingsFigure(findings)),
    section(
      "Printed figures",
      exhibitsFigure(rowsOf("checks")),
      kinds.map(({ name, checks }) => checksFigure(name, checks)),
    ),
  ];
}

function verdictMark(verdict) {
  return element("span", { class: `verdict ${verdict}` }, label(verdict));
}

function exhibitsFigure(checks) {
  const rows = Object.keys(CHECK_KINDS).flatMap((kind) =>
    distinct(where(checks, { kind }), "paper").flatMap((paper) =>
      distinct(where(checks, { kind, paper }), "exhibit").map((name) => ({
        kind,
        paper,
        exhibit: name,
      })),
    ),
  );
  const tally = (name, verdict) =>
    numbers(name, (row) => where(checks, { ...row, verdict }).length, count);
  return {
    title: "Verdicts by exhibit",
    unit: "Number of printed figures",
    isWide: true,
    content: table(rows, [
      words("How", "kind", (kind) => CHECK_KINDS[kind]),
      words("Paper", "paper", label),
      words("Exhibit", "exhibit"),
      tally("Match", "matches"),
      tally("Misprint", "misprint"),
      tally("Differ", "differs"),
    ]),
    note: "A figure recomputed from printed inputs tests our arithmetic, and only one reproduced from data tests the paper. Stand-ins that were fitted to a printed table are not scored against it. Pennacchi and Rastad’s Table 1 is scored on their window, February 1997 to April 2010, and their Table 2 on 1952 to 2008.",
  };
}

function checkText(check) {
  return phrases([label(check.paper), check.exhibit, check.item, label(check.verdict)]);
}

function checksFigure(title, checks) {
  return {
    title,
    unit: "Misprints and differences come first. Percentages are given as fractions",
    isWide: true,
    content: browser(
      sortedRows(checks, (check) => Number(check.verdict === "matches"), 1),
      [
        prose("Figure", "item", (item, row) =>
          stacked(
            item.replaceAll("_", " "),
            element(
              "a",
              { href: route("papers", row.paper) },
              `${label(row.paper)}, ${row.exhibit}`,
            ),
          ),
        ),
        numbers("Printed", "published", significant),
        numbers("Ours", "computed", significant),
        numbers("Tolerance", "tolerance", significant),
        words("Verdict", "verdict", verdictMark),
        prose("Note", "note", (note) => note),
      ],
      { textOf: checkText, size: 5 },
    ),
  };
}
