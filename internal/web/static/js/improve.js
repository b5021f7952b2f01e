// The side panel that asks for an improvement, and the lists of the exams that have changed.

import { banner, button, choice, field, form, heading, input, unlisted } from "./controls.js";
import { focus, h, redraw } from "./dom.js";
import { examLink } from "./exams.js";
import { outcome, running, timeField } from "./run.js";
import { change, page as current, perWork } from "./session.js";
import { CHANGES, count } from "./words.js";

const MOST_CHANGES = 200;

const setting = perWork(() => {
  const { seconds = 10, max_changes = "", fewest = false, keep_past = false } = current.asked?.improve ? current.asked : { max_changes: 10 };
  return { seconds, changes: String(max_changes), fewest, keep_past, published: 0 };
});

/** @param {Solved} page @param {Change[]} changes */
export function changeList(page, changes) {
  const rows = changes.slice(0, MOST_CHANGES).map(({ exam, change, from, to }) => {
    const index = page.problem.exams.findIndex(({ id }) => id === exam);
    const route = h("small", {}, [from, to].filter(Boolean).join(" → "));
    return h("li", {}, index < 0 ? h("b", {}, exam) : examLink(page, index), " ", h("span", { class: "tag" }, CHANGES[change]), route);
  });
  return [h("ul", { class: "list" }, rows), unlisted(rows.length, changes.length)];
}

/** What the solver has changed, until that is dismissed. @param {Solved} page */
export function improved(page) {
  const { improved } = page.timetable;
  const dismiss = button("dismiss", "Dismiss", () => change("dismiss", {}), { class: "link" });
  const opening = h("div", { class: "spread" }, h("h3", {}, `Improve changed ${count(improved.length, "exam")}`), dismiss);
  return improved.length > 0 && h("div", { id: "improved", class: "stack" }, opening, changeList(page, improved));
}

/** Offers the way out when new data has broken what is over. @param {Solved} page */
export function brokenPast(page) {
  const links = page.timetable.broken_past.map((exam) => examLink(page, exam));
  const cause =
    "The data no longer fits how they were held, and no move can mend that. Leave them out, and the rest can be mended. Nobody is told of it.";
  const parts = [h("h3", {}, `${count(links.length, "exam")} already sat`), h("div", { class: "links" }, links), h("p", {}, cause)];
  return (
    links.length > 0 &&
    banner(
      "warn",
      parts,
      h(
        "p",
        {},
        button("leave-out", "Leave them out", () => change("leave-out", {})),
      ),
    )
  );
}

/** @param {Solved} page */
function limits(page) {
  const asked = setting();
  /** @param {"fewest" | "keep_past"} key @param {string} label @param {string} hint */
  const tick = (key, label, hint) => {
    const onchange = () => {
      asked[key] = !asked[key];
      redraw("limits", limits(page));
    };
    return choice({ type: "checkbox", id: key, checked: asked[key], onchange }, label, hint);
  };
  const limit = input({ id: "max-changes", type: "number", min: 0, value: asked.changes }, (changes) => Object.assign(asked, { changes }));
  const { past } = page.problem;
  return [
    tick("fewest", "Change as little as possible", "It only mends what is broken, and moves the fewest exams."),
    past > 0 && tick("keep_past", "Leave the past alone", `${count(past, "slot has", "slots have")} begun.`),
    h("div", { class: "fields top" }, !asked.fewest && field("Exams that may move", limit, "Empty for any number"), timeField(asked)),
  ];
}

/** @param {Solved} page */
export function improvement(page) {
  const { run, timetable } = page;
  const title = heading("h2", "subject", "Improve the rest");
  if (run?.running) return [title, running(run)];
  const asked = setting();
  const published = timetable.published?.id ?? 0;
  if (published !== asked.published) Object.assign(asked, { published, fewest: published > 0, keep_past: published > 0 });
  /** @param {(message: string) => void} complain */
  const submit = async (complain) => {
    const { seconds, changes, fewest, keep_past } = asked;
    const limit = fewest || changes === "" ? {} : { max_changes: Number(changes) };
    if (!(await change("solve", { seconds, improve: true, fewest, keep_past, ...limit }, complain))) return;
    asked.keep_past ||= published > 0; // changing the past is asked for each time
    focus("stop");
  };
  const pins =
    timetable.pinned.length > 0 ? `${count(timetable.pinned.length, "pinned exam")} will not move.` : "A pin keeps an exam's slot and room.";
  return [
    title,
    h("p", { class: "soft" }, `The solver mends what is broken, then lowers the total. ${pins}`),
    brokenPast(page),
    form(
      "improve-form",
      submit,
      h("div", { id: "limits", class: "stack" }, limits(page)),
      h("button", { id: "improve-now", class: "button primary" }, "Improve"),
    ),
    run?.improve && outcome(run, false),
    improved(page),
  ];
}
