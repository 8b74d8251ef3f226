// The list of studies, and a page for each.

function studyIndex(wanted = {}) {
  const tables = [...rowsOf("models"), ...rowsOf("summaries")];
  const studies = distinct(tables, "study")
    .sort()
    .map((study) => {
      const [{ title, paper, exhibit }] = where(tables, { study });
      const models = rowsOf("models", { study });
      return {
        study,
        title: title ?? label(study),
        paper,
        exhibit,
        models,
      };
    });
  return where(studies, wanted);
}

function studiesFigure(wanted) {
  const fitted = ({ models }) =>
    models.length
      ? `${where(models, { status: "estimated" }).length} of ${models.length}`
      : "Summary";
  return {
    title: "Studies",
    unit: "A model is not estimated where the data cannot identify it. Its page says why",
    content: table(studyIndex(wanted), [
      prose("Study", "title", (title, { study }) =>
        element("a", { href: route("study", study) }, title),
      ),
      !wanted && words("Paper", "paper", label),
      words("Exhibit", "exhibit"),
      numbers("Models estimated", fitted, verbatim),
    ]),
  };
}

function studyView(name) {
  const [study] = studyIndex({ study: name });
  if (!study) return notFound(`study “${name ?? ""}”`);
  return [
    heading(
      study.title,
      study.paper && label(study.paper),
      study.exhibit,
      `pensions study ${name}`,
    ),
    paperTabs("studies"),
    section(null, studyFigures(name)),
    findingSections(name),
    section(null, variablesFigure(name)),
  ];
}

function variablesFigure(study) {
  const texts = [
    ...distinct(rowsOf("models", { study }), "formula"),
    ...distinct(rowsOf("summaries", { study }), "variable"),
  ];
  const used = new Set(texts.join(" ").match(/\w+/g));
  return {
    title: "The variables",
    unit: "Columns of marts.analysis_panel. Each term’s formula shows when you point at it",
    isWide: true,
    content: table(
      rowsOf("variables").filter((row) => used.has(row.column_name)),
      [words("Variable", "column_name", code), prose("Meaning", "description")],
    ),
  };
}
