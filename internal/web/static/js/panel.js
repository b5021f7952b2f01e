// The side panel for the timetable as a whole: what is wrong with it, what it costs, and what has changed.

import { fold, heading, sentence, unlisted } from "./controls.js";
import { h } from "./dom.js";
import { examLink, slotLink } from "./exams.js";
import { brokenPast, changeList, improved } from "./improve.js";
import { asideBanner } from "./rules.js";
import { scoreFigures } from "./run.js";
import { capital, count, number } from "./words.js";

const MOST_LINKS = 4;

/** @param {Solved} page @param {Finding[]} list */
export function findings(page, list) {
  const items = list.map(({ parts, exams, slots, cost }) => {
    const links = exams.length > 0 ? exams.slice(0, MOST_LINKS).map((exam) => examLink(page, exam)) : slots.map((slot) => slotLink(page, slot));
    const price = cost > 0 && h("b", {}, `Costs ${number(cost)}: `);
    return h("li", { class: cost > 0 ? "warn" : "bad" }, price, sentence(parts), h("div", { class: "links" }, links));
  });
  return h("ul", { class: "findings" }, items);
}

/** @param {[name: Child, value: Child][]} rows */
export const facts = (rows) =>
  h(
    "dl",
    { class: "facts" },
    rows.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))),
  );

/** @param {Figure[]} list */
const tally = (list) => facts(list.map(({ name, value }) => [capital(name), number(value)]));

/** @param {Solved} page */
function sincePublishing(page) {
  const { published, told, marks } = page.timetable;
  if (!published) return undefined;
  if (told) return h("p", { class: "soft" }, `This is version ${published.number}, as it was published.`);
  const whom = h("a", { href: "#publish" }, "See whom to tell");
  if (marks.length === 0) return h("p", {}, `The exams are as in version ${published.number}, but some students' are not. `, whom);
  return fold(
    "marks",
    `${count(marks.length, "exam differs", "exams differ")} from version ${published.number}`,
    changeList(page, marks),
    h("p", {}, whom),
  );
}

/** @param {Solved} page */
export function overview(page) {
  const { score, violations, unmet, unmet_count, people, costs, pinned } = page.timetable;
  const pins = pinned.map((exam) => examLink(page, exam));
  return [
    heading("h2", "subject", "Overview"),
    h("p", { class: "soft" }, "Click or drag an exam to see what moving it would cost."),
    brokenPast(page),
    score.broken > 0 && [h("h3", {}, count(score.broken, "problem")), findings(page, violations), unlisted(violations.length, score.broken)],
    asideBanner(page.problem),
    sincePublishing(page),
    improved(page),
    scoreFigures(score),
    h("a", { id: "to-versions", href: "#versions" }, "Keep this draft, or compare versions"),
    h("h3", {}, "Students with"),
    tally(people),
    fold("costs", "What the total is made of", tally(costs.filter(({ value }) => value !== 0))),
    unmet_count > 0 && fold("unmet", `${count(unmet_count, "wish", "wishes")} not met`, findings(page, unmet), unlisted(unmet.length, unmet_count)),
    pinned.length > 0 && fold("pins", count(pinned.length, "pinned exam"), h("div", { class: "links" }, pins)),
    fold(
      "keys",
      "Keys",
      facts([
        ["Go from slot to slot", "Arrows"],
        ["Reach a slot's exams", "Tab"],
        ["Pick up, or drop", "Enter"],
        ["Put back", "Esc"],
        ["Pin or unpin", "P"],
        ["Search", "/"],
        ["Undo, redo", "Ctrl+Z, Ctrl+Y"],
      ]),
    ),
  ];
}
