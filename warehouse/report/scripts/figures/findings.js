// The papers' findings: their verdicts, and the grid of choices behind each.

const STANCES = {
  supports: { name: "Supports", colour: COLOURS.green },
  silent: { name: "Neither", colour: COLOURS.grey },
  opposes: { name: "Opposes", colour: COLOURS.rust },
};
const VERDICT_ORDER = ["confirmed", "contradicted", "inconclusive", "not_identified"];
const VERDICT_RULE =
  "A variant supports a finding if it is significant at 5% with the printed sign. Failing that, it opposes if its interval rules out even half the printed size. " +
  "Confirmed: most variants support it, and all have its sign. Contradicted: most oppose it, and none supports it. " +
  "An insignificant printed estimate cannot be confirmed. Where the paper’s test is a placebo, that is the test.";

function claimOf(finding) {
  return finding.claim ?? `${finding.outcome_label} on ${finding.label}`;
}

function placeOf(finding) {
  return `${label(finding.paper)}, ${finding.exhibit}, ${finding.heading}`;
}

function pValue(value) {
  return value == null ? null : value < 0.001 ? "p < 0.001" : `p ${fixed(3)(value)}`;
}

function placeboPlace(share) {
  return `above ${percent(share)} of placebos`;
}

function findingsFigure(findings) {
  const isPlacebo = (row) => row.test === "placebo";
  const printed = (value, row) =>
    stacked(
      significant(value),
      phrases(
        [
          row.scale !== 1 && value !== 0 && `printed as ${significant(row.printed)} in other units`,
          isPlacebo(row)
            ? placeboPlace(row.printed_placebo_share)
            : !row.is_printed_significant && "not significant",
        ],
        "; ",
      ),
    );
  const ours = (value, row) =>
    stacked(
      significant(value),
      value != null &&
        (isPlacebo(row) ? placeboPlace(row.placebo_share_below) : pValue(row.robust_p_value)),
    );
  const tally = (row) =>
    row.variant_count &&
    `${row.supporting_count} for, ${row.opposing_count} against, of ${row.variant_count}`;
  return {
    title: "The papers’ findings, on the data loaded",
    unit: "Both coefficients are in the units of the study’s page: fractions and dollars. The samples differ from the authors’, so disagreement is a result and not an error",
    isEstimate: true,
    isWide: true,
    content: browser(
      sortedRows(findings, (row) => VERDICT_ORDER.indexOf(row.verdict), 1),
      [
        prose("Finding", claimOf, (claim, row) =>
          stacked(element("a", { href: route("study", row.study) }, claim), placeOf(row)),
        ),
        prose("Verdict", "verdict", (verdict, row) => stacked(verdictMark(verdict), tally(row))),
        prose("Printed", "printed_estimate", printed),
        words("Ours", "estimate", ours),
        prose("Sample, or what is lacking", (row) => row.reason ?? row.sample),
      ],
      { textOf: (row) => phrases([claimOf(row), placeOf(row), label(row.verdict)]), size: 20 },
    ),
    note: VERDICT_RULE,
  };
}

function variantChoices(variant) {
  const groups = (text) => text?.replaceAll(":", " × ") ?? "none";
  if (variant.is_paper_form) return ["The paper’s own form"];
  return present([
    label(variant.period),
    variant.subsample === "all" ? "Whole sample" : variant.subsample,
    `Effects: ${groups(variant.effects)}`,
    variant.clusters && `Clusters: ${groups(variant.clusters)}`,
  ]);
}

/** Each variant's estimate and interval, above dots that mark its choices. */
function gridFigure(finding) {
  const isPlacebo = finding.test === "placebo";
  const variants = rowsOf("variants", { study: finding.study, finding: finding.finding });
  const choices = [
    ...new Set(
      [0, 1, 2, 3].flatMap((i) =>
        where(variants, { is_paper_form: false }).map((row) => variantChoices(row)[i]),
      ),
    ),
    ...where(variants, { is_paper_form: true }).flatMap(variantChoices),
  ].filter(Boolean);
  const [low, high] = isPlacebo
    ? ["placebo_low", "placebo_high"]
    : ["confidence_low", "confidence_high"];
  const about = (row) => [
    ...variantChoices(row),
    `${count(row.observation_count)} fund-years, ${span(row.first_year, row.last_year)}`,
    isPlacebo ? placeboPlace(row.placebo_share_below) : pValue(row.p_value),
  ];
  const estimates = (rows, { name, colour }) => [
    {
      x: rows.flatMap((row) => [row.variant, row.variant, null]),
      y: rows.flatMap((row) => [row[low], row[high], null]),
      mode: "lines",
      line: isPlacebo ? { color: COLOURS.pale, width: 7 } : { color: colour, width: 1.5 },
      hoverinfo: "skip",
    },
    {
      ...dots(rows, "variant", "estimate", { name, colour, format: significant, about }),
      marker: { color: colour, size: 7 },
    },
  ];
  const marks = variants.flatMap((row) => variantChoices(row).map((text) => [row.variant, text]));
  const height = 200 + 17 * choices.length;
  const lower = (17 * choices.length) / height;
  return {
    title: claimOf(finding),
    unit: [
      verdictMark(finding.verdict),
      `. ${finding.exhibit}, ${finding.heading}: the coefficient of “${finding.label}”. `,
      isPlacebo
        ? `Bars hold the middle 90% of the placebo’s estimates. The printed estimate lay ${placeboPlace(finding.printed_placebo_share)}`
        : `Lines are 95% intervals, and the dashed line is the printed ${significant(finding.printed_estimate)}`,
    ],
    isEstimate: true,
    note: `The first variant has ${finding.sample}.`,
    content: chart(
      [
        Object.entries(STANCES).map(([stance, style]) =>
          estimates(where(variants, { stance, is_paper_form: false }), style),
        ),
        estimates(where(variants, { is_paper_form: true }), {
          name: "The paper’s form and errors",
          colour: COLOURS.navy,
        }),
        {
          x: marks.map(([variant]) => variant),
          y: marks.map(([, text]) => choices.indexOf(text)),
          yaxis: "y2",
          mode: "markers",
          marker: { color: COLOURS.navy, size: 4, symbol: "square" },
          hoverinfo: "skip",
        },
      ],
      {
        height,
        x: { visible: false, range: [0.3, variants.length + 0.7] },
        y: { domain: [lower + 0.04, 1], rangemode: isPlacebo ? "normal" : "tozero" },
        yaxis2: axis({
          domain: [0, lower],
          range: [choices.length - 0.5, -0.5],
          tickvals: choices.map((_, i) => i),
          ticktext: choices.map((text) => plotText(text)),
          tickfont: { size: 10 },
          zeroline: false,
        }),
        shapes: isPlacebo ? [] : [rule("y", finding.printed_estimate)],
      },
    ),
  };
}

function findingSections(study) {
  const findings = rowsOf("findings", { study });
  return (
    findings.length && [
      section("Verdicts", findingsFigure(findings)),
      having(findings, "variant_count").length &&
        section(
          "How each verdict depends on the choices made",
          having(findings, "variant_count").map(gridFigure),
        ),
    ]
  );
}
