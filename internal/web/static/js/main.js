// The frame of the page: the four steps, undo and redo, and the keys that work everywhere.

import { adjustStep, arriveAtExam } from "./adjust.js";
import { hasUnusedCalendar, settleCalendar } from "./calendar-form.js";
import { button, onward, title } from "./controls.js";
import { dataStep } from "./data.js";
import { focus, h, redraw } from "./dom.js";
import { icon } from "./icons.js";
import { loadStep } from "./load.js";
import { publishStep } from "./publish.js";
import { arriveAtRule, rulesStep } from "./rules.js";
import { drawProgress } from "./run.js";
import { letGo } from "./selection.js";
import { change, fail, listeners, page, start } from "./session.js";
import { solveStep } from "./solve.js";
import { versionsStep } from "./versions.js";
import { capital } from "./words.js";

const STEPS = ["load", "solve", "adjust", "publish"];
/** Further pages, with the step that each belongs to. @type {Record<string, string>} */
const ASIDES = { rules: "adjust", data: "adjust", versions: "publish" };

/** The address after # is a step, and may go on to a rule's line or an exam's id. */
function route() {
  const [name = "", detail = ""] = location.hash.slice(1).split("/");
  return { name: [...STEPS, ...Object.keys(ASIDES)].includes(name) ? name : "load", detail: decodeURIComponent(detail) };
}

/** @param {"undo" | "redo"} way */
function retrace(way) {
  if (page[way]) change(way, null);
}

function header() {
  const current = ASIDES[route().name] ?? route().name;
  const steps = STEPS.map((step, k) => {
    const attributes = { id: `step-${step}`, href: `#${step}`, "aria-current": step === current && "step" };
    return h("a", attributes, h("span", { "aria-hidden": true }, String(k + 1)), capital(step));
  });
  /** @param {"undo" | "redo"} way @param {string} keys */
  const history = (way, keys) =>
    button(way, [icon(way), capital(way)], () => retrace(way), {
      class: "button quiet",
      "aria-disabled": !page[way],
      title: `${page[way]} (${keys})`,
    });
  const saved = h("span", { class: "saved" }, icon("check"), "Saved");
  const working = h("span", { class: "working" }, "Working…");
  return [
    h("p", { class: "brand" }, h("img", { src: "icon.svg", alt: "" }), h("b", {}, "Exam timetables"), h("span", {}, page.input?.name)),
    h("nav", { "aria-label": "Steps" }, steps),
    h("div", { class: "history" }, working, page.input && [saved, history("undo", "Ctrl+Z"), history("redo", "Ctrl+Y")]),
  ];
}

/** @param {string} text @param {string} lead @param {string} step */
const notYet = (text, lead, step) => h("div", { class: "sheet narrow" }, title(text, lead, onward(`#${step}`, `Go to ${capital(step)}`)));

/** @param {string} name */
function body(name) {
  const { problem, timetable } = page;
  if (name === "load") return loadStep();
  if (!problem) return notYet("Nothing to work on yet", "Load your enrolments and give them a calendar first.", "load");
  if (name === "solve") return solveStep(problem);
  if (name === "rules") return rulesStep(problem);
  if (name === "publish") return publishStep();
  if (name === "data") return dataStep(problem);
  if (!timetable) return notYet("There is no timetable yet", "Let the solver make one first.", "solve");
  return name === "versions" ? versionsStep() : adjustStep({ ...page, problem, timetable });
}

function draw() {
  const { name } = route();
  letGo();
  document.title = `${capital(name)} · Exam timetables`;
  redraw("header", header());
  redraw("main", body(name));
}

function arrive() {
  const { name, detail } = route();
  draw();
  focus("title");
  scrollTo(0, 0);
  if (name === "rules" && detail) arriveAtRule(Number(detail));
  if (name === "adjust" && detail) arriveAtExam(detail);
}

addEventListener("hashchange", async () => {
  if (route().name !== "load" && hasUnusedCalendar() && !(await settleCalendar())) window.history.replaceState(null, "", "#load");
  else arrive();
});
addEventListener("beforeunload", (event) => hasUnusedCalendar() && event.preventDefault());
// The second click of two would land on whatever the first has put under the pointer.
addEventListener(
  "click",
  (event) => {
    if (event.detail < 2 || !(event.target instanceof Element) || !event.target.closest("button, a, .choice")) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);
addEventListener("keydown", (event) => {
  const typing = event.target instanceof HTMLInputElement && !["radio", "checkbox"].includes(event.target.type);
  const key = event.key.toLowerCase();
  if (typing || document.querySelector("dialog") || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
  event.preventDefault();
  retrace(key === "y" || event.shiftKey ? "redo" : "undo");
});

listeners.progress = drawProgress;
listeners.page = () => {
  listeners.page = draw;
  if (!location.hash && page.timetable) window.history.replaceState(null, "", "#adjust");
  arrive();
};
start().catch(fail);
