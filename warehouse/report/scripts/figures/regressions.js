// A study's results: tables as a journal prints them, slopes by year, placebos and summaries.

const MODELS_ACROSS = 6;

function code(text) {
  return element("code", {}, text.replaceAll(":", " × "));
}

/** A term in words, with its formula on hover. */
function termName(words, text) {
  return element("span", { title: text }, words);
}

function studySource() {
  return fundSource(
    rowsOf("groups").some((group) => group.has_ppd),
    rowsOf("groups").some((group) => group.has_panel),
  );
}

function studyFigures(study) {
  const models = rowsOf("models", { study });
  const pooled = where(models, { fiscal_year: null });
  const summaries = rowsOf("summaries", { study });
  const title = models[0]?.title ?? label(study);
  const figures = present([
    pooled.length && regressionFigure(title, pooled),
    distinct(having(models, "fiscal_year"), "specification").map((specification) =>
      slopesFigure(having(where(models, { specification }), "fiscal_year")),
    ),
    rowsOf("placebo", { study }).length && placeboFigure(study),
    distinct(summaries, "specification").map((specification) =>
      summaryFigure(where(summaries, { specification })),
    ),
  ]);
  return figures.length ? figures : { title };
}

function termsOf({ study, model }) {
  return rowsOf("coefficients", { study, model });
}

function regressionFigure(title, models) {
  const draw = (period) => {
    const fits = sortedRows(where(models, { period }), "model_number", 1).map((fit) => ({
      ...fit,
      terms: termsOf(fit),
    }));
    const fitted = where(fits, { status: "estimated" });
    const across = Math.ceil(fitted.length / Math.ceil(fitted.length / MODELS_ACROSS));
    const parts = fitted
      .filter((_, i) => i % across === 0)
      .map((_, i) => fitted.slice(i * across, (i + 1) * across));
    return [parts.map(regressionTable), modelNotes(fits)];
  };
  return {
    title,
    unit: "Coefficients, with the model’s own standard errors in brackets and the cluster jackknife’s p-values below. Rates, shares and risks are fractions, and money is in dollars",
    isEstimate: true,
    isWide: true,
    content: choice(distinct(models, "period"), draw, { first: judgedPeriod(models) }),
    note: [
      models[0].note,
      "By the jackknife, *** p < 0.01, ** p < 0.05, * p < 0.1. n.i.: not identified. ‡ The two-way variance was negative, and the larger one-way variance stands in.",
    ],
    source: studySource(),
  };
}

/** The years of the first verdict's estimate, so that its link opens on the same number. */
function judgedPeriod(models) {
  const [finding] = having(rowsOf("findings", { study: models[0].study }), "model");
  return where(models, { model: finding?.model })[0]?.period;
}

function regressionTable(fits) {
  const all = fits.flatMap((fit) => fit.terms);
  const tests = fits.flatMap(({ study, model }) => rowsOf("tests", { study, model }));
  const terms = distinct(all, "term").sort((a, b) => (a === "constant") - (b === "constant"));
  const facts = [
    ["Fixed effects", (fit) => fit.effects?.replaceAll(":", " × ") ?? "none"],
    ["Clusters of the errors", (fit) => clusterCounts(fit, "")],
    ["Clusters of the jackknife", (fit) => clusterCounts(fit, "robust_")],
    ["Years", (fit) => span(fit.first_year, fit.last_year)],
    [
      "Observations",
      (fit) => stacked(count(fit.observation_count), counted(fit.fund_count, "fund")),
    ],
    ["R²", (fit) => stacked(fixed(3)(fit.r_squared), fit.r_squared_kind)],
  ];
  const rows = [
    ...terms.map((term) => ({
      name: termName(where(all, { term })[0].label, term),
      cell: (fit) => coefficientCell(where(fit.terms, { term })[0]),
    })),
    ...distinct(tests, "test").map((test, i) => ({
      name: stacked(test, where(tests, { test })[0].hypothesis),
      cell: ({ model }) => testCell(where(tests, { test, model })[0]),
      isRuled: i === 0,
    })),
    ...facts.map(([name, cell], i) => ({ name, cell, isRuled: i === 0 })),
  ];
  return table(rows, [
    prose("Term", "name", (name) => name),
    fits.map((fit) =>
      numbers(
        stacked(modelName(fit), fit.outcome_label),
        (row) => row.cell(fit),
        (cell) => cell,
      ),
    ),
  ]);
}

/** A paper's columns have its numbers, and a user's have their names too. */
function modelName(fit) {
  const isNumber = fit.heading === `(${fit.model_number})`;
  return phrases([
    fit.heading,
    isNumber && !/^column_/.test(fit.specification) && label(fit.specification),
  ]);
}

function clusterCounts(fit, kind) {
  const groups = fit[`${kind}clusters`];
  if (!groups) return "none";
  const counts = ["first", "second"].map((place) => fit[`${place}_${kind}cluster_count`]);
  return stacked(present(counts).map(count).join(" and "), groups);
}

function testCell(test) {
  if (!test) return "";
  if (test.reason) return element("abbr", { title: test.reason }, "n.i.");
  return stacked(`F ${significant(test.f_statistic)}`, pValue(test.robust_p_value));
}

function coefficientCell(term) {
  if (!term) return "";
  if (term.estimate == null) return element("abbr", { title: term.reason }, "n.i.");
  const stars = "*".repeat(
    [0.1, 0.05, 0.01].filter((level) => (term.robust_p_value ?? 1) < level).length,
  );
  return [
    significant(term.estimate) + stars,
    present([
      `(${significant(term.std_error)})${term.is_variance_repaired ? "‡" : ""}`,
      pValue(term.robust_p_value),
      term.placebo_share_below != null && placeboPlace(term.placebo_share_below),
    ]).map((text) => element("small", {}, text)),
  ];
}

/** Each reason and sample once, with the models that it applies to. */
function modelNotes(fits) {
  const notes = (style, status, key, describe) =>
    distinct(having(where(fits, { status }), key), key).map((text) => {
      const names = where(fits, { status, [key]: text }).map((fit) => fit.heading);
      return paragraph(
        style,
        `${names.length === fits.length ? "All models" : names.join("; ")}: ${describe(text)}.`,
      );
    });
  return [
    notes("notice", "not_identified", "reason", (reason) => `not estimated (${reason})`),
    notes("notes", "estimated", "sample", String),
    notes("notes", "estimated", "unusual_filter", (filter) => `only where ${filter}`),
    notes("notes", "estimated", "weights", (weights) => `weighted by ${weights}`),
    notes(
      "notes",
      "estimated",
      "winsorized_share",
      (share) => `winsorised at ${percent(share)} in each tail`,
    ),
    notes("notes", "estimated", "reason", (reason) => inWords(reason, fits)),
  ];
}

function inWords(text, fits) {
  const terms = sortedRows(
    fits.flatMap((fit) => fit.terms),
    (row) => row.term.length,
    -1,
  );
  return terms.reduce((words, row) => words.replaceAll(`${row.term} (`, `“${row.label}” (`), text);
}

function slopesFigure(models) {
  const estimates = having(
    models.flatMap((model) =>
      termsOf(model).map((term) => ({ ...term, fiscal_year: model.fiscal_year })),
    ),
    "estimate",
  );
  const draw = (term) =>
    yearChart(
      [
        band(where(estimates, { term }), "fiscal_year", "robust_low", "robust_high", {
          name: "95% interval, by the jackknife",
        }),
        yearLine(where(estimates, { term }), "estimate", {
          name: "Coefficient",
          format: significant,
        }),
      ],
      { y: {} },
    );
  return {
    title: `${label(models[0].specification)}: a fit for each year`,
    unit: phrases(
      [
        `Coefficient in a regression of ${models[0].outcome_label.toLowerCase()}`,
        models[0].effects && `effects: ${models[0].effects}`,
        "rates, shares and risks are fractions",
      ],
      "; ",
    ),
    note: [models[0].note, `The last fit has ${having(models, "sample").at(-1)?.sample}.`],
    isEstimate: true,
    content: choice(
      distinct(estimates, "term").filter((term) => term !== "constant"),
      draw,
      { name: (term) => where(estimates, { term })[0].label },
    ),
    source: studySource(),
  };
}

function placeboFigure(study) {
  const draws = rowsOf("placebo", { study });
  const histogram = (model, term) => {
    const [real] = rowsOf("coefficients", { study, model, term });
    const bins = where(draws, { model, term });
    return [
      chart(
        [
          {
            ...bars(bins, "middle", "draw_count", {
              name: "Data sets",
              colour: COLOURS.pale,
              format: count,
              about: (bin) => significant(bin.middle),
            }),
            width: 0.92 * bins[0].width,
          },
        ],
        {
          x: { title: "Coefficient" },
          shapes: real?.estimate == null ? [] : [rule("x", real.estimate, COLOURS.rust)],
        },
      ),
      paragraph(
        "unit",
        `The dashed line is the real estimate, ${significant(real?.estimate)}. ` +
          `${percent(real?.placebo_share_below)} of the rematched estimates lie below it.`,
      ),
    ];
  };
  const models = rowsOf("models", { study }).filter(({ model }) => where(draws, { model }).length);
  const byTerm = ({ model }) =>
    choice(distinct(where(draws, { model }), "term"), (term) => histogram(model, term), {
      name: (term) => rowsOf("coefficients", { study, model, term })[0].label,
    });
  return {
    title: "The real estimate against a placebo",
    unit: "Number of data sets in which each fund’s balance sheet is paired with the returns of another whose years end in the same month",
    isEstimate: true,
    isWide: true,
    content: choice(distinct(models, "period"), (period) =>
      choice(sortedRows(where(models, { period }), "model_number", 1), byTerm, { name: modelName }),
    ),
    note: "Net-worth risk depends on funding by arithmetic, so judge an estimate by its place here and not by its stars.",
    source: studySource(),
  };
}

function summaryFigure(all) {
  const rows = having(all, "mean");
  const absent = distinct(all, "label").filter((words) => !where(rows, { label: words }).length);
  const draw = (period) =>
    table(where(rows, { period }), [
      prose("Variable", "label", (words, row) => termName(words, row.variable)),
      distinct(all, "group_name").length > 1 && words("Group", "group_name", label),
      words("Years", (row) => span(row.first_year, row.last_year)),
      numbers("Funds", "fund_count", count),
      numbers("Fund-years", "observation_count", count),
      ["mean", "median", "std_dev", "minimum", "maximum"].map((key) =>
        numbers(label(key), key, significant),
      ),
      numbers("t of the difference", "t_statistic", decimal),
    ]);
  return {
    title: `Summary statistics: ${label(all[0].specification)}`,
    unit: "Rates, shares and risks are fractions, and money is in dollars",
    isWide: true,
    content: choice(distinct(rows, "period"), draw),
    note: [
      all[0].note,
      rows.length &&
        `The largest sample has ${sortedRows(rows, "observation_count", -1)[0].sample}.`,
      absent.length && `No data for: ${absent.join("; ")}.`,
    ],
    source: studySource(),
  };
}
