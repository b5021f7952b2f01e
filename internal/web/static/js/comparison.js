// What differs between two versions: the exams, the costs and the students to tell.

import { fold, unlisted } from "./controls.js";
import { h, redraw } from "./dom.js";
import { tile } from "./download.js";
import { get } from "./server.js";
import { fail, page } from "./session.js";
import { CHANGES, capital, count, number } from "./words.js";

const MOST_EXAMS = 300;

/** @param {Output} output */
export const listsChanges = ({ key }) => key.startsWith("changes.");

/** @param {string} label @param {string[]} header @param {Child[][]} rows */
function table(label, header, rows) {
  const head = header.map((name) => h("th", { scope: "col" }, name));
  const body = rows.map((cells) =>
    h(
      "tr",
      {},
      cells.map((cell) => h("td", {}, cell)),
    ),
  );
  const content = h("table", { class: "changes" }, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body));
  return h("div", { class: "wide tall", tabindex: 0, role: "group", "aria-label": label }, content);
}

/** @param {Comparison} compared @param {{from: number, to: number}} versions */
function details({ from, to, summary, exams, costs, told, letters }, versions) {
  const lines = exams.slice(0, MOST_EXAMS).map((line) => [[h("b", {}, line.exam), ` ${line.title}`], CHANGES[line.change], line.from, line.to]);
  const figures = costs.map(([name, before, after]) => [capital(name), number(Number(before)), number(Number(after))]);
  const tiles = page.outputs.filter(listsChanges).map((output) => {
    const file = output.file.replace(/changes(\.\w+)$/, (usual, ending) => (versions.from < 0 ? usual : `comparison${ending}`));
    return tile({ ...output, file, obstacle: "" }, versions);
  });
  return [
    h("p", {}, h("b", {}, `${from} → ${to}. `), `${summary}. `, h("b", { id: "told" }, count(told, "student")), " to tell."),
    lines.length > 0 && [table("The exams that differ", ["Exam", "Change", from, to], lines), unlisted(lines.length, exams.length)],
    told > 0 && fold("letters", "The students", table("The students", ["Student", "What to tell them"], letters), unlisted(letters.length, told)),
    fold("compared-costs", "The costs", table("The costs", ["Cost", from, to], figures)),
    h("div", { class: "tiles" }, tiles),
  ];
}

/** It fills itself in. Version 0 is the timetable as it stands, and -1 the two that the office has to tell of.
 * @param {{from: number, to: number}} versions */
export function comparison(versions) {
  const element = h("div", { id: "comparison", class: "stack", "aria-busy": true }, h("p", { class: "soft" }, "Comparing…"));
  /** @param {Child} content */
  const show = (content) => {
    element.ariaBusy = "false";
    if (element.isConnected) redraw(element.id, content);
  };
  get("compare", { revision: page.revision, ...versions }).then(
    (compared) => show(details(compared, versions)),
    (error) => (element.isConnected ? fail(error, (message) => show(h("p", {}, `${capital(message)}.`))) : undefined),
  );
  return element;
}
