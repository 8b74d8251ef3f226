// Shows the view that the address names: #view or #view=argument.

const VIEWS = new Map([
  ["overview", { draw: overviewView, menu: "#overview" }],
  ["plans", { draw: plansView, menu: "#plans" }],
  ["plan", { draw: planView, menu: "#plans" }],
  ["papers", { draw: papersView, menu: "#papers" }],
  ["study", { draw: studyView, menu: "#papers" }],
  ["quality", { draw: qualityView, menu: "#quality" }],
  ["terms", { draw: termsView, menu: "#terms" }],
]);
const main = document.querySelector("main");
const siteTitle = document.title;
let drawnWidth = innerWidth;

function notFound(what) {
  return [heading("Not found"), paragraph("notice", `This report has no ${what}.`)];
}

function decoded(text) {
  try {
    return text && decodeURIComponent(text);
  } catch {
    return text; // typed by hand, with a bare percent sign
  }
}

function showView() {
  const [, name, argument] = location.hash.match(/^#?([^=]*)(?:=(.*))?/);
  const view = VIEWS.get(name || "overview");
  const lacks =
    INDEX.unreadable.length &&
    paragraph(
      "notice",
      `The warehouse lacks tables or columns behind parts of this report (${INDEX.unreadable.join(", ")}). `,
      "A refresh rebuilds them.",
    );
  eraseCharts(main);
  main.replaceChildren(
    ...present([lacks, view ? view.draw(decoded(argument)) : notFound(`page “${name}”`)]),
  );
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === view?.menu ? "page" : null;
  }
  document.title = `${main.querySelector("h1").textContent} · ${siteTitle}`;
  scrollTo(0, 0);
  drawCharts(main);
  main.dataset.shown = location.hash;
}

function setPrinting(isPrinting) {
  document.documentElement.classList.toggle("printing", isPrinting);
  drawCharts(main);
}

function fitWidth() {
  if (innerWidth === drawnWidth) return; // a phone also resizes when its address bar slides away
  drawnWidth = innerWidth;
  drawCharts(main);
}

let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(fitWidth, 150);
});
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
addEventListener("hashchange", showView);
document.querySelector("footer").append(...present(credits()));
showView();
