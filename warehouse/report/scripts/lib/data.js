// The rows that the queries put in the page, as objects.

const INDEX = JSON.parse(document.getElementById("index").textContent);
const IS_SYNTHETIC = Boolean(document.getElementById("synthetic"));
const datasets = new Map();
let plansById;

function asObjects(name, rows = []) {
  const columns = INDEX.columns[name];
  return rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])));
}

/** A dataset's rows, or those with the given values. */
function rowsOf(name, wanted = {}) {
  if (!datasets.has(name)) datasets.set(name, asObjects(name, INDEX.rows[name]));
  return where(datasets.get(name), wanted);
}

function findPlan(fundId) {
  plansById ??= new Map(rowsOf("plans").map((plan) => [plan.fund_id, plan]));
  return plansById.get(fundId);
}

/** A function from the name of a query in plan.sql to this plan's rows. */
function rowsOfPlan(fundId) {
  const holder = [...document.querySelectorAll("[data-plan]")].find(
    (script) => decodeURIComponent(script.dataset.plan) === fundId,
  );
  const own = holder ? JSON.parse(holder.textContent) : {};
  return (name) => asObjects(name, own[name]);
}

function where(rows, wanted) {
  const conditions = Object.entries(wanted);
  return rows.filter((row) => conditions.every(([key, value]) => row[key] === value));
}

function having(rows, ...keys) {
  return rows.filter((row) => keys.every((key) => row[key] != null));
}

function distinct(rows, key) {
  return [...new Set(rows.map((row) => row[key]))];
}

function total(rows, key) {
  return rows.reduce((sum, row) => sum + row[key], 0);
}

/** A column is named by its key, or is a function of the row. */
function valueOf(row, column) {
  return typeof column === "function" ? column(row) : row[column];
}

/** The last year that has the figure and nearly every report, or else the last that has it. */
function lastFullYear(years, key) {
  const known = having(years, key);
  return known.findLast((year) => !year.is_partial) ?? known.at(-1);
}
