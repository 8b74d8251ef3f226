// A study's results: tables as a journal prints them, slopes by year, placebos and summaries.

const MODELS_ACROSS = 6;

function code(text) {
  return element("code", {}, text.replaceAll(":", " × "));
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
    const fits = sortedRows(where(models, { period }), "specification", 1).map((fit) => ({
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
    unit: "Coefficients, with standard errors in brackets. The outcome stands under each model’s name. Rates, shares and risks are fractions",
    isEstimate: true,
    isWide: true,
    content: choice(distinct(models, "period"), draw),
    note: "*** p < 0.01, ** p < 0.05, * p < 0.1. n.i.: not identified. ‡ The two-way variance was negative, and the larger one-way variance stands in.",
    source: studySource(),
  };
}

function regressionTable(fits) {
  const terms = distinct(
    fits.flatMap((fit) => fit.terms),
    "term",
  ).sort((a, b) => (a === "constant") - (b === "constant"));
  const facts = [
    ["Fixed effects", (fit) => fit.effects || "none"],
    ["Clustered by", (fit) => fit.clusters || "none"],
    ["Years", (fit) => span(fit.first_year, fit.last_year)],
    [
      "Observations",
      (fit) => stacked(count(fit.observation_count), counted(fit.fund_count, "fund")),
    ],
    ["R²", (fit) => stacked(fixed(3)(fit.r_squared), fit.r_squared_kind)],
  ];
  const rows = [
    ...terms.map((term) => ({
      name: code(term),
      cell: (fit) => coefficientCell(where(fit.terms, { term })[0]),
    })),
    ...facts.map(([name, cell], i) => ({ name, cell, isRuled: i === 0 })),
  ];
  return table(rows, [
    prose("Term", "name", (name) => name),
    fits.map((fit) =>
      numbers(
        stacked(label(fit.specification), label(fit.outcome)),
        (row) => row.cell(fit),
        (cell) => cell,
      ),
    ),
  ]);
}

function coefficientCell(term) {
  if (!term) return "";
  if (term.estimate == null) return element("abbr", { title: term.reason }, "n.i.");
  const stars = "*".repeat(
    [0.1, 0.05, 0.01].filter((level) => term.p_value != null && term.p_value < level).length,
  );
  return stacked(
    significant(term.estimate) + stars,
    `(${significant(term.std_error)})${term.is_variance_repaired ? "‡" : ""}`,
  );
}

/** Each reason and sample once, with the models that it applies to. */
function modelNotes(fits) {
  const notes = (style, status, key, describe) =>
    distinct(having(where(fits, { status }), key), key).map((text) => {
      const names = where(fits, { status, [key]: text }).map((fit) => label(fit.specification));
      return paragraph(
        style,
        `${names.length === fits.length ? "All models" : names.join(", ")}: ${describe(text)}.`,
      );
    });
  return [
    notes("notice", "not_identified", "reason", (reason) => `not estimated (${reason})`),
    notes("notes", "estimated", "sample_filter", (filter) =>
      filter === "true" ? "all funds" : `funds where ${filter}`,
    ),
    notes("notes", "estimated", "reason", String),
  ];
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
        band(where(estimates, { term }), "fiscal_year", "confidence_low", "confidence_high", {
          name: "95% interval",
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
    unit: code(models[0].formula),
    isEstimate: true,
    content: choice(
      distinct(estimates, "term").filter((term) => term !== "constant"),
      draw,
      { name: code },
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
      name: code,
    });
  return {
    title: "The real estimate against a placebo",
    unit: "Number of data sets in which each fund’s balance sheet is paired with another fund’s returns",
    isEstimate: true,
    isWide: true,
    content: choice(distinct(models, "period"), (period) =>
      choice(where(models, { period }), byTerm, { name: (fit) => label(fit.specification) }),
    ),
    note: "Net-worth risk depends on funding by arithmetic, so judge an estimate by its place here and not by its stars.",
    source: studySource(),
  };
}

function summaryFigure(all) {
  const rows = having(all, "mean");
  const absent = distinct(all, "variable").filter((variable) => !where(rows, { variable }).length);
  const draw = (period) =>
    table(where(rows, { period }), [
      prose("Variable", "variable", code),
      distinct(all, "group_name").length > 1 && words("Group", "group_name", label),
      numbers("Fund-years", "observation_count", count),
      ["mean", "median", "std_dev", "minimum", "maximum"].map((key) =>
        numbers(label(key), key, significant),
      ),
      numbers("t of the difference", "t_statistic", decimal),
    ]);
  return {
    title: `Summary statistics: ${label(all[0].specification)}`,
    unit: "Rates, shares and risks are fractions",
    isWide: true,
    content: choice(distinct(rows, "period"), draw),
    note: absent.length && `No data for: ${absent.join("; ")}.`,
    source: studySource(),
  };
}
