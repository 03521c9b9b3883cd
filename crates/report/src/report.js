// Shows a segment's obligations, and pages through a large table. Names reach the page only as text nodes.
"use strict";

/**
 * @typedef {{name: string, meaning: string, path: string | null}} Obligation
 * @typedef {Obligation & {formula: string, table: number, columns: number[], broken: number[]}} Fact
 * @typedef {{segments: number[], labels: string, columns: [string, string][]}} Table Strings list indices into a pool.
 * @typedef {object} Data What panel.rs writes.
 * @property {boolean} proved
 * @property {string[][]} rows Each segment's cells in the table of margins.
 * @property {([string[], string[]] | null)[]} origins Each segment's ids in the source, and its assumed keys.
 * @property {number[][]} bands Each segment's bands of slopes.
 * @property {[string | null, string][]} notes
 * @property {(Obligation & {band: number})[]} tests
 * @property {Fact[]} facts
 * @property {Table[]} tables
 * @property {string[]} labels
 * @property {string[]} values
 */

const PAGE_ROWS = 100;
/** A large junction has thousands of cases of one fact. */
const MOST_CASES = 40;
const FLAGS = new Map([["✗", "bad"], ["▾", "least"]]);
const STEPS = new Map([["ArrowRight", 1], ["ArrowDown", 1], ["ArrowLeft", -1], ["ArrowUp", -1]]);

/** @param {string} selector */
function one(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/** @type {Data} */
const data = JSON.parse(one("#data").textContent || "");
const panel = /** @type {HTMLElement & {showModal(): void, close(): void}} */ (one("#panel"));

/**
 * @param {string} tag
 * @param {(Node | string)[]} children
 */
function make(tag, children, className = "") {
  const element = document.createElement(tag);
  element.append(...children);
  element.className = className;
  return element;
}

/** @param {string} cell */
function flagged(cell) {
  const flag = FLAGS.get(cell[0]);
  return flag ? make("b", [cell], flag) : cell;
}

/** @param {Obligation} obligation */
function heading({ name, meaning, path }) {
  const title = make(path ? "a" : "span", [name]);
  if (path) title.setAttribute("href", path);
  return [make("h4", [title]), make("p", [meaning])];
}

/**
 * A table's rows that are about a segment.
 * @param {Table} table
 * @param {number} segment
 */
function rowsOf(table, segment) {
  const rows = table.segments.flatMap((each, row) => (each === segment ? [row] : []));
  const pick = (/** @type {string} */ list, /** @type {string[]} */ pool) => {
    const indices = rows.length ? list.split(" ", rows[rows.length - 1] + 1) : [];
    return rows.map((row) => pool[Number(indices[row])]);
  };
  const columns = table.columns.map(([term, list]) => pick(list, data.values).map((value) => `${term} = ${value}`));
  return pick(table.labels, data.labels).map((label, at) => ({ row: rows[at], label, values: columns.map((column) => column[at]) }));
}

/** @param {number} segment */
function factsOf(segment) {
  const tables = data.tables.map((table) => rowsOf(table, segment));
  const isBroken = (/** @type {Fact} */ fact) => Number(tables[fact.table].some(({ row }) => fact.broken.includes(row)));
  const facts = data.facts.filter((fact) => tables[fact.table].length).sort((a, b) => isBroken(b) - isBroken(a));
  return facts.flatMap((fact) => {
    const broken = new Set(fact.broken);
    const rows = [...tables[fact.table]];
    if (rows.length > MOST_CASES) rows.sort((a, b) => Number(broken.has(b.row)) - Number(broken.has(a.row)));
    const cases = rows.slice(0, MOST_CASES).map(({ row, label, values }) => {
      const truth = broken.has(row) ? make("b", ["False"], "bad") : make("b", ["True"], "good");
      const own = fact.columns.map((column) => values[column]).join(", ");
      return make("li", [truth, label && ` for ${label}`, own && ", with ", make("code", [own])]);
    });
    const rest = rows.slice(MOST_CASES);
    if (rest.length) cases.push(make("li", [`and ${rest.length} more, of which ${rest.filter(({ row }) => broken.has(row)).length} are false`]));
    return [...heading(fact), make("p", [make("code", [fact.formula])]), make("ul", cases)];
  });
}

/** @param {number} segment */
function show(segment) {
  const [id, ...cells] = data.rows[segment];
  const heads = Array.from(one(".margins thead tr").children, (head) => head.textContent).slice(1);
  const figures = cells.flatMap((cell, at) => (cell ? [make("li", [`${heads[at]}: `, flagged(cell)])] : []));
  const [source, assumed] = data.origins[segment] || [[], []];
  if (source.length) figures.push(make("li", ["Source: ", make("code", [source.join(", ")])]));
  if (assumed.length) figures.push(make("li", ["Assumed, not known: ", make("code", [assumed.join(", ")])]));
  const notes = data.notes.filter(([place]) => place === id).map(([, note]) => make("p", [note], "remedy"));
  const tests = data.tests.filter(({ band }) => data.bands[segment].includes(band)).flatMap(heading);
  if (tests.length) tests.unshift(make("h3", [`On-board tests for its slope: ${data.proved ? "proved" : "not established"}`]));
  one("#panel-title").textContent = id;
  one("#panel-body").textContent = "";
  one("#panel-body").append(...notes, make("ul", figures), make("h3", ["Facts, with its values in SI units"]), ...factsOf(segment), ...tests);
  panel.showModal();
  panel.scrollTop = 0;
}

/** The plan is one stop for Tab, and the arrow keys move within it. */
function enablePlan() {
  const segments = /** @type {SVGElement[]} */ (Array.from(document.querySelectorAll(".plan .segment")));
  segments.forEach((segment, index) => {
    segment.setAttribute("tabindex", index ? "-1" : "0");
    segment.setAttribute("role", "button");
  });
  one(".plan").addEventListener("keydown", (event) => {
    const index = segments.indexOf(/** @type {SVGElement} */ (event.target));
    const step = STEPS.get(event.key);
    if (index < 0 || !(step || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    if (step) segments[(index + step + segments.length) % segments.length].focus();
    else show(index);
  });
}

/** The table in the markup stays, for print. */
function enablePaging() {
  const [search, onlyFlagged] = /** @type {HTMLInputElement[]} */ ([one("#search"), one("#only-flagged")]);
  const [printed, body] = [one(".margins"), make("tbody", [])];
  printed.before(make("table", [one(".margins thead").cloneNode(true), body], `${printed.className} screen`));
  printed.classList.add("print");
  let first = 0;
  const turnTo = (/** @type {number} */ start) => {
    const wanted = search.value.toLowerCase();
    const matches = (/** @type {string[]} */ [id, ...cells]) =>
      id.toLowerCase().includes(wanted) && (!onlyFlagged.checked || cells.some((cell) => FLAGS.has(cell[0])));
    const found = data.rows.flatMap((row, index) => (matches(row) ? [index] : []));
    if (start === 0 || (start > 0 && start < found.length)) first = start;
    const rows = found.slice(first, first + PAGE_ROWS).map((index) => {
      const [id, ...cells] = data.rows[index];
      const button = make("button", [id]);
      button.dataset.index = String(index);
      return make("tr", [button, ...cells.map(flagged)].map((cell) => make("td", [cell])));
    });
    body.textContent = "";
    body.append(...rows);
    one("#range").textContent = rows.length ? `${first + 1} to ${first + rows.length} of ${found.length}` : "No segment matches";
  };
  one("#pager").addEventListener("input", () => turnTo(0));
  one("#previous").addEventListener("click", () => turnTo(first - PAGE_ROWS));
  one("#next").addEventListener("click", () => turnTo(first + PAGE_ROWS));
  turnTo(0);
}

document.addEventListener("click", ({ target }) => {
  const segment = target instanceof Element && target.closest("[data-index]");
  if (segment) show(Number(segment.getAttribute("data-index")));
});
one("#close").addEventListener("click", () => panel.close());
document.querySelectorAll(".scripted").forEach((element) => element.removeAttribute("hidden"));
document.querySelectorAll("button[data-index]").forEach((button) => button.removeAttribute("disabled"));
enablePlan();
if (one("#pager")) enablePaging();
