// Step 3: the calendar, with a bar above it and a panel beside it.

import { badge, button, choice, heading } from "./controls.js";
import { at, focus, h, redraw } from "./dom.js";
import { coverSlots, grid } from "./grid.js";
import { icon } from "./icons.js";
import { improvement } from "./improve.js";
import { overview } from "./panel.js";
import { searchBox } from "./search.js";
import { look, putBack, selection, togglePin, visit } from "./selection.js";
import { page as current } from "./session.js";
import { examPanel, roomPanel, slotPanel, studentPanel } from "./subjects.js";
import { number } from "./words.js";

/** @param {Solved} page */
function bar(page) {
  const { held, expanded } = selection;
  if (held) {
    const prompt = h("p", { role: "status" }, "Moving ", h("b", {}, at(page.problem.exams, held.exam).id), ". Choose its new slot.");
    return h("div", { class: "bar holding" }, prompt, button("put-back", "Put it back (Esc)", putBack));
  }
  const { score } = page.timetable;
  const toggle = () => {
    selection.expanded = !expanded;
    selection.changed();
  };
  return h(
    "div",
    { class: "bar" },
    button("verdict", badge(score), () => visit({ kind: "overview" }), { class: "plain" }),
    h("p", { class: "total" }, "Total cost ", h("b", { id: "total" }, number(score.total))),
    searchBox(),
    choice({ type: "checkbox", id: "expand", checked: expanded, onchange: toggle }, "List every exam"),
    h("a", { id: "to-rules", class: "button", href: "#rules" }, "Rules"),
    h("a", { id: "to-data", class: "button", href: "#data" }, "Rooms…"),
    button("improve", "Improve…", () => visit({ kind: "improve" })),
    h("a", { id: "onward", class: "button primary", href: "#publish" }, "Publish", icon("next")),
  );
}

/** @param {Solved} page */
function panel(page) {
  const running = page.run?.running;
  if (running && selection.subject.kind === "overview") selection.subject = { kind: "improve" };
  const { subject } = selection;
  const back = button("to-overview", [icon("back"), running ? "The solver is running" : "Overview"], () => visit({ kind: "overview" }), {
    class: "link",
  });
  switch (subject.kind) {
    case "overview":
      return overview(page);
    case "improve":
      return [!running && back, improvement(page)];
    case "exam":
      return [back, examPanel(page, subject.index)];
    case "slot":
      return [back, slotPanel(page, subject.index)];
    case "room":
      return [back, roomPanel(page, subject.index)];
    case "student":
      return [back, studentPanel(page, subject.student)];
  }
}

/** @param {Solved} page */
export function adjustStep(page) {
  const parts = () => [
    h("div", { class: "unseen" }, heading("h1", "title", "Adjust the timetable")),
    h("div", { id: "bar" }, bar(page)),
    h("section", { id: "calendar", class: "scrolls", "aria-label": "Calendar" }, grid(page)),
    h("section", { id: "panel", class: "scrolls", "aria-labelledby": "subject" }, panel(page)),
  ];
  selection.changed = () => redraw("adjust", parts());
  selection.pickedUp = () => {
    redraw("bar", bar(page));
    redraw("panel", panel(page));
    coverSlots(page, document.getElementById("grid"));
  };
  window.onresize = () => redraw("calendar", grid(page));
  return h("div", { id: "adjust" }, parts());
}

/** @param {string} id */
export function arriveAtExam(id) {
  const index = current.problem?.exams.findIndex((exam) => exam.id === id) ?? -1;
  if (index >= 0 && current.timetable) visit({ kind: "exam", index });
}

/** The exam that has the focus, or else the one in the panel. @param {HTMLElement} target */
function examAt(target) {
  const { subject } = selection;
  const chip = target.getAttribute("data-exam");
  return chip ? Number(chip) : subject.kind === "exam" ? subject.index : undefined;
}

function retreat() {
  if (selection.held) return putBack();
  look({ kind: "overview" });
  focus(`slot-${selection.slot}`);
}

addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (
    !document.getElementById("adjust") ||
    document.querySelector("dialog") ||
    !(target instanceof HTMLElement) ||
    event.ctrlKey ||
    event.metaKey ||
    event.altKey
  )
    return;
  if (key === "Escape") retreat();
  if (target.matches("input:not([type=checkbox]), select")) return;
  const exam = examAt(target);
  if (key.toLowerCase() === "p" && exam !== undefined) togglePin(exam);
  if (key === "/") {
    event.preventDefault();
    putBack();
    focus("search");
  }
});
