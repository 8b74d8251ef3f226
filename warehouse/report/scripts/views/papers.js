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
    studyIndex({ paper }).length &&
      section("Regressions and summary tables", studiesFigure({ paper })),
  ];
}

/** A figure of the overview, under the number that it has in a paper. */
function exhibit(number, spec) {
  return { ...spec, title: `${number}. ${spec.title}` };
}

function isFinding(check) {
  return check.tolerance == null;
}

function scoreboardView() {
  const findings = rowsOf("checks").filter(isFinding);
  const figures = rowsOf("checks").filter((check) => !isFinding(check));
  const tested = findings.filter((check) => check.verdict !== "not_identified");
  const tally = (checks, verdict) => count(where(checks, { verdict }).length);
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
      figures.length && [
        {
          name: "Figures that match",
          value: tally(figures, "matches"),
          detail: `Of ${count(figures.length)} recomputed`,
        },
        {
          name: "Misprints",
          value: tally(figures, "misprint"),
          detail: "The paper’s other figures confirm ours",
        },
        {
          name: "Figures that differ",
          value: tally(figures, "differs"),
          detail: "By more than the tolerance",
        },
      ],
      tested.length && {
        name: "Findings that hold",
        value: tally(tested, "matches"),
        detail: `Of ${count(tested.length)} coefficients that these data can test`,
      },
    ),
    section("Printed figures", exhibitsFigure(figures), checksFigure(figures)),
    section("Regression findings", findingsFigure(findings)),
  ];
}

function verdictMark(verdict) {
  return element("span", { class: `verdict ${verdict}` }, label(verdict));
}

function exhibitsFigure(checks) {
  const rows = distinct(checks, "paper").flatMap((paper) =>
    distinct(where(checks, { paper }), "exhibit").map((name) => ({ paper, exhibit: name })),
  );
  const tally = (name, verdict) =>
    numbers(name, (row) => where(checks, { ...row, verdict }).length, count);
  return {
    title: "Verdicts by exhibit",
    unit: "Number of printed figures",
    isWide: true,
    content: table(rows, [
      words("Paper", "paper", label),
      words("Exhibit", "exhibit"),
      tally("Match", "matches"),
      tally("Misprint", "misprint"),
      tally("Differ", "differs"),
    ]),
  };
}

function checkColumns(...own) {
  return [
    prose("Figure", "item", (item, row) => stacked(item, `${label(row.paper)}, ${row.exhibit}`)),
    numbers("Printed", "published", significant),
    numbers("Ours", "computed", significant),
    ...own,
    words("Verdict", "verdict", verdictMark),
    prose("Note", "note", (note) => note),
  ];
}

function checkText(check) {
  return phrases([label(check.paper), check.exhibit, check.item, label(check.verdict)]);
}

function checksFigure(checks) {
  return {
    title: "Every figure, with misprints and differences first",
    unit: "Percentages are given as fractions",
    isWide: true,
    content: browser(
      sortedRows(checks, (check) => Number(check.verdict === "matches"), 1),
      checkColumns(numbers("Tolerance", "tolerance", significant)),
      { textOf: checkText, size: 10 },
    ),
  };
}

function findingsFigure(checks) {
  const agreement = orDash((agrees) => (agrees ? "Same" : "Differs"));
  return {
    title: "The papers’ headline coefficients, on the data loaded",
    unit: "A finding holds if both estimates are significant with the same sign, or neither is significant. The samples differ, so disagreement is a result and not an error",
    content: browser(
      sortedRows(checks, (check) => Number(check.verdict === "not_identified"), 1),
      checkColumns(
        words("Sign", "sign_agrees", agreement),
        words("Significance", "significance_agrees", agreement),
      ),
      { textOf: checkText, size: 20 },
    ),
  };
}
