// The parts of a page. Text enters the document only as text nodes, so it is never read as HTML.

function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value) node.setAttribute(name, value);
  }
  for (const child of present(children)) node.append(child);
  return node;
}

function present(parts) {
  return [parts].flat(Infinity).filter(Boolean);
}

function paragraph(style, ...parts) {
  return present(parts).length ? element("p", { class: style }, parts) : null;
}

/** The address of a view, such as #plan=ppd:9. */
function route(view, argument) {
  if (argument == null) return `#${view}`;
  return `#${view}=${encodeURIComponent(argument).replaceAll("%3A", ":")}`;
}

function planLink(fundId) {
  const plan = findPlan(fundId);
  return plan ? element("a", { href: route("plan", fundId) }, plan.fund_name) : verbatim(fundId);
}

function heading(title, ...subtitle) {
  return [element("h1", {}, title), paragraph("subtitle", phrases(subtitle, " · "))];
}

function badge(text) {
  return element("span", { class: "badge" }, text);
}

function tile({ name, value, detail, isEstimate }) {
  if (value === DASH) return null;
  return element(
    "div",
    { class: isEstimate ? "tile estimated" : "tile" },
    element("div", { class: "label" }, name),
    element("div", { class: "value" }, value, isEstimate && badge("Estimate")),
    element("div", { class: "detail" }, detail),
  );
}

function tiles(...specs) {
  return element("div", { class: "tiles" }, present(specs).map(tile));
}

/** Figures side by side. Those with no content are named in one line, and not drawn empty. */
function section(title, ...specs) {
  const figures = present(specs);
  const shown = figures.filter((spec) => present(spec.content).length);
  const absent = figures.filter((spec) => !shown.includes(spec)).map((spec) => spec.title);
  return element(
    "section",
    {},
    title && element("h2", {}, title),
    element("div", { class: "figures" }, fillRows(shown).map(figure)),
    absent.length && paragraph("absent", `No data for: ${absent.join("; ")}.`),
  );
}

/** Widen each figure that would be alone in its row. */
function fillRows(specs) {
  let isRowOpen = false;
  return specs.map((spec, i) => {
    const isWide = spec.isWide || (!isRowOpen && (specs[i + 1]?.isWide ?? i + 1 === specs.length));
    isRowOpen = !isWide && !isRowOpen;
    return { ...spec, isWide };
  });
}

function figure({ title, unit, content, note, source, isEstimate, hasStandIns, isWide }) {
  return element(
    "figure",
    { class: isWide && "wide" },
    element(
      "figcaption",
      {},
      element("h3", {}, title, isEstimate && badge("Estimate"), hasStandIns && badge("Stand-ins")),
      paragraph("unit", unit),
    ),
    content,
    paragraph("notes", phrases([...present(note), source && `Source: ${source}.`])),
  );
}

/** Buttons that swap what stands below them. */
function choice(options, draw, { name = label, first = options[0] } = {}) {
  if (!options.length) return null;
  const holder = element("div", {}, draw(first));
  const buttons = options.map((option) =>
    element(
      "button",
      { "aria-current": option === first, click: () => select(option) },
      name(option),
    ),
  );
  function select(chosen) {
    buttons.forEach((button, i) => (button.ariaCurrent = options[i] === chosen ? "true" : null));
    eraseCharts(holder);
    holder.replaceChildren(...present(draw(chosen)));
    drawCharts(holder);
  }
  return [element("div", { class: "choices" }, buttons), holder];
}

/** Links to the same view with other arguments. */
function tabs(view, options, current, name) {
  const links = options.map((option) =>
    element("a", { href: route(view, option), "aria-current": option === current }, name(option)),
  );
  return options.length > 1 && element("div", { class: "choices" }, links);
}
