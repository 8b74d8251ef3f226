// Drawing with Plotly. Legends are HTML, which wraps on a phone.

const chartSpecs = new WeakMap();
const PERCENT_AXIS = { tickformat: ",.1~%", rangemode: "tozero" };
const YEAR_AXIS = { tickformat: "d" };

/** Plotly reads tags in its labels, so every text that it is given passes through here. */
function plotText(...lines) {
  const escape = (line) =>
    String(line).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return present(lines).map(escape).join("<br>");
}

/** A chart of the traces that have points, or nothing if none has. */
function chart(traces, { x = {}, y = {}, height = 290, ...layout } = {}) {
  const drawn = present(traces).filter((trace) => trace.x.length);
  if (!drawn.length) return null;
  const plot = element("div", { class: "plot" });
  chartSpecs.set(plot, { traces: drawn, x: { ...x, ...yearTicks(x, drawn) }, y, height, layout });
  const keys = drawn.map((trace) => trace.meta).filter((key) => key?.name);
  const entries = keys.map(({ name, colour, style }) =>
    element("li", {}, element("i", { class: style, style: `color: ${colour}` }), name),
  );
  return [keys.length > 1 && element("ul", { class: "legend" }, entries), plot];
}

/** Over a few years, Plotly would put ticks between them. */
function yearTicks(axis, traces) {
  return (
    axis.tickformat === "d" && new Set(traces.flatMap((trace) => trace.x)).size < 8 && { dtick: 1 }
  );
}

function drawCharts(root) {
  const { fontFamily, fontSize } = getComputedStyle(document.documentElement);
  const scale = parseFloat(fontSize) / 15;
  const plots = [...root.querySelectorAll(".plot")].map((plot) => [plot, plot.clientWidth]);
  for (const [plot, width] of plots) {
    const { traces, x, y, height, layout } = chartSpecs.get(plot);
    Plotly.newPlot(
      plot,
      structuredClone(traces),
      {
        width,
        height: height * scale,
        margin: { l: 8, r: 14, t: 8, b: 8 },
        font: { family: fontFamily, size: Math.max(10, 12 * scale), color: "#586572" },
        showlegend: false,
        dragmode: false,
        hovermode: "closest",
        hoverlabel: {
          bgcolor: "white",
          bordercolor: COLOURS.pale,
          font: { color: "#1b2530" },
          align: "left",
        },
        xaxis: axis({ showgrid: false, zeroline: false, ticks: "outside", showline: true, ...x }),
        yaxis: axis({ ticklabelstandoff: 4, ...y }),
        ...structuredClone(layout),
      },
      { displayModeBar: false },
    );
  }
}

function axis({ title, ...options }) {
  return {
    automargin: true,
    fixedrange: true,
    gridcolor: "#edf0f3",
    linecolor: COLOURS.pale,
    tickcolor: COLOURS.pale,
    zerolinecolor: COLOURS.grey,
    title: { text: plotText(title), standoff: 8, font: { size: 11 } },
    ...structuredClone(options),
  };
}

function eraseCharts(root) {
  root.querySelectorAll(".plot").forEach((plot) => Plotly.purge(plot));
}

/** A dashed reference line across the chart, at a value of the x or y axis. */
function rule(axisName, value, color = COLOURS.grey) {
  const across = axisName === "y" ? "x" : "y";
  return {
    type: "line",
    line: { color, width: 1.2, dash: "dash" },
    [`${axisName}0`]: value,
    [`${axisName}1`]: value,
    [`${across}ref`]: "paper",
    [`${across}0`]: 0,
    [`${across}1`]: 1,
  };
}
