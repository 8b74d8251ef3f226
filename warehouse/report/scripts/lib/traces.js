// Rows as Plotly's traces. `about` gives the first lines of a point's hover.

function trace(rows, x, y, { name, colour = COLOURS.navy, format = percent, about, style }) {
  const describe = about ?? ((row) => verbatim(valueOf(row, x)));
  const values = rows.map((row) => valueOf(row, y) ?? null);
  return {
    x: values.some((value) => value != null) ? rows.map((row) => valueOf(row, x)) : [],
    y: values,
    hoverinfo: "text",
    hovertext: rows.map((row, i) =>
      plotText(describe(row), phrases([name, format(values[i])], ": ")),
    ),
    meta: { name, colour, style },
  };
}

/** A missing value breaks the line, and a partial year has a hollow marker. */
function line(rows, x, y, options = {}) {
  const { colour = COLOURS.navy, isDotted, hasMarkers = !isDotted } = options;
  return {
    ...trace(rows, x, y, { ...options, style: isDotted && "dotted" }),
    mode: hasMarkers ? "lines+markers" : "lines",
    cliponaxis: false,
    line: { color: colour, width: 2, dash: isDotted ? "2px,2px" : "solid" },
    marker: {
      size: rows.map((row) => (row.is_partial ? 7 : 4)),
      color: rows.map((row) => (row.is_partial ? "white" : colour)),
      opacity: 1,
      line: { color: colour, width: 1.2 },
    },
  };
}

/** A partial year is pale. */
function bars(rows, x, y, options = {}) {
  const opacity = rows.map((row) => (row.is_partial ? 0.5 : 1));
  return {
    ...trace(rows, x, y, { ...options, style: "block" }),
    type: "bar",
    marker: { color: options.colour ?? COLOURS.navy, opacity },
  };
}

function dots(rows, x, y, options = {}) {
  return {
    ...trace(having(rows, x, y), x, y, { colour: COLOURS.blue, ...options, style: "block" }),
    mode: "markers",
    marker: { color: options.colour ?? COLOURS.blue, size: 6, opacity: 0.65 },
  };
}

function band(rows, x, low, high, { name, colour = COLOURS.blue, opacity = "30" } = {}) {
  const known = having(rows, low, high);
  const back = [...known].reverse();
  return {
    x: [...known, ...back].map((row) => valueOf(row, x)),
    y: [...known.map((row) => row[low]), ...back.map((row) => row[high])],
    mode: "none",
    fill: "toself",
    fillcolor: colour + opacity,
    hoverinfo: "skip",
    meta: { name, colour: colour + opacity, style: "block" },
  };
}

/** A chart with a named row of horizontal bars for each of `rows`. */
function barChart(rows, nameOf, series, { format = wholePercent, x = PERCENT_AXIS } = {}) {
  const positions = rows.map((_, i) => i);
  const traces = series.map(({ key, ...options }) => {
    const upright = bars(rows, (row) => rows.indexOf(row), key, {
      ...options,
      format,
      about: nameOf,
    });
    const text = upright.y.map((value) => (value == null ? "" : plotText(format(value))));
    return (
      upright.x.length && {
        ...upright,
        x: upright.y,
        y: positions,
        orientation: "h",
        text,
        textposition: "outside",
        textfont: { size: 10 },
        constraintext: "none",
        cliponaxis: false,
      }
    );
  });
  const values = [0, ...present(traces).flatMap((drawn) => drawn.x)];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = (high - low || 1) * 0.25; // for the figure at a bar's end
  return chart(traces, {
    height: 40 + rows.length * (12 + 13 * series.length),
    bargap: 0.28,
    x: { ...x, zeroline: true, range: [low && low - room, high + room] },
    y: {
      tickvals: positions,
      ticktext: rows.map((row) => plotText(wrapped(nameOf(row)))),
      range: [rows.length - 0.5, -0.5],
      showgrid: false,
      zeroline: false,
    },
  });
}

/** At most two short lines, to leave room for the bars on a phone. */
function wrapped(text) {
  const lines = text.match(/\S.{0,18}(?=\s|$)|\S{1,19}/g) ?? [];
  return lines.length > 2 ? [lines[0], `${lines[1]}…`] : lines;
}
