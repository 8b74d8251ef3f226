// Tables. A column is { name, key, format }, where the key may be a function of the row.

const PAGE_ROWS = 50;
const ALPHABET = new Intl.Collator("en", { numeric: true });

function numbers(name, key, format) {
  return { name, key, format };
}

function estimates(name, key, format) {
  return { name: `${name} (est.)`, key, format, style: "estimate" };
}

function words(name, key, format = verbatim) {
  return { name, key, format, style: "text" };
}

/** A short text, with a badge in the rows that have the flag. */
function markedColumn(name, key, flag = "is_partial", mark = "Partial") {
  const format = (value, row) => [String(value), row[flag] && badge(mark)];
  return { name, key, format, style: "text short" };
}

function prose(name, key, format = verbatim) {
  return { name, key, format, style: "text long" };
}

/** A number with a smaller one below it. */
function stacked(main, detail) {
  return [main, detail && element("small", {}, detail)];
}

function filledColumns(rows, columns) {
  return present(columns).filter(({ key }) => rows.some((row) => valueOf(row, key) != null));
}

/** Columns with no value at all are left out. */
function table(rows, columns) {
  if (!rows.length) return null;
  const filled = filledColumns(rows, columns);
  const header = filled.map(({ name, style }) => element("th", { class: style }, name));
  return tableFrame(header, element("tbody", {}, tableRows(rows, filled)));
}

function tableFrame(header, body) {
  return element(
    "div",
    { class: "scroll", tabindex: "0" },
    element(
      "table",
      { class: header.length > 9 && "crowded" },
      element("thead", {}, element("tr", {}, header)),
      body,
    ),
  );
}

function tableRows(rows, columns) {
  const cell = (row, { key, format, style }) =>
    element("td", { class: style }, format(valueOf(row, key), row));
  return rows.map((row) =>
    element(
      "tr",
      { class: row.isRuled && "ruled" },
      columns.map((column) => cell(row, column)),
    ),
  );
}

/** A long table that sorts by any column, grows on request, and searches by `textOf` or `find`. */
function browser(rows, columns, { textOf, find, prompt = "Search", size = PAGE_ROWS, hint } = {}) {
  find ??= textOf && ((all, query) => matching(all, textOf, query));
  if (!rows.length) return null;
  const filled = filledColumns(rows, columns);
  const body = element("tbody", {});
  const footer = element("p", { class: "more" });
  const search = element("input", {
    type: "search",
    placeholder: prompt,
    "aria-label": prompt,
    input: show,
  });
  const header = filled.map((column, i) =>
    element(
      "th",
      { class: column.style },
      element("button", { click: () => sortBy(i) }, column.name),
    ),
  );
  let sorted = rows;

  function sortBy(i) {
    const before = header[i].ariaSort;
    const ascends = before ? before === "descending" : filled[i].style?.includes("text");
    header.forEach((cell) => (cell.ariaSort = null));
    header[i].ariaSort = ascends ? "ascending" : "descending";
    sorted = sortedRows(rows, filled[i].key, ascends ? 1 : -1);
    show();
  }

  function show() {
    const found = search.value ? find(sorted, search.value) : sorted;
    const shown = found.slice(0, size);
    const grow = () => ((size += 10 * PAGE_ROWS), show());
    body.replaceChildren(...tableRows(shown, filled));
    footer.replaceChildren(
      ...present([
        `Showing ${count(shown.length)} of ${count(found.length)}`,
        found.length > size && element("button", { click: grow }, "Show more"),
        search.value && hint?.(search.value),
      ]),
    );
  }

  show();
  return [find && search, tableFrame(header, body), footer];
}

/** Missing values go last in either direction. */
function sortedRows(rows, key, direction) {
  return [...rows].sort((first, second) => {
    const [a, b] = [valueOf(first, key), valueOf(second, key)];
    if (a == null || b == null) return (a == null) - (b == null);
    return direction * (typeof a === "string" ? ALPHABET.compare(a, b) : a - b);
  });
}

/** Rows with every word of the query. Two capitals are a state: CA must not find Carolina. */
function matching(rows, textOf, query) {
  const wanted = query.split(/\s+/);
  return rows.filter((row) => {
    const text = textOf(row);
    return wanted.every((word) =>
      /^[A-Z]{2}$/.test(word)
        ? text.split(/\W/).includes(word)
        : text.toLowerCase().includes(word.toLowerCase()),
    );
  });
}
