// Adds or changes a rule, in the words that the rules sheet takes.

import { button, card, field, form, input, select } from "./controls.js";
import { at, h, redraw } from "./dom.js";
import { change, page, perWork } from "./session.js";
import { capital } from "./words.js";

/** In the order in which they are offered. A kind that is missing here comes last, under its own word.
 * @type {Record<string, string>} */
const LABELS = {
  only: "Only at these times, or in these rooms",
  never: "Never at these times, or in these rooms",
  together: "Together, in one slot",
  apart: "Apart, or a gap apart",
  before: "Each before the next",
  "followed by": "Each directly followed by the next",
  "same day": "On the same day",
  "different days": "On different days",
  "at most": "At most so many for each student",
  early: "As early as possible",
  "same paper": "One paper under several codes",
  "one room": "Not split over rooms",
  alone: "Alone in its room",
  "even load": "Students spread evenly over the slots",
  "examiners apart": "No examiner has two at once",
  exclude: "Left out of the timetable",
};

const WHEN = {
  slots: { label: "When", hint: "Such as mornings, Friday pm, or before 14 June" },
  gap: { label: "Gap", hint: "Such as 3 days, 4 hours or 1 slot. Empty only keeps them out of one slot" },
  limit: { label: "Limit", hint: "Such as 2 in 1 day, or 3 a week" },
};

/** @type {RuleText} */
const BLANK = { rule: "only", exams: "", when: "", where: "", weight: "" };
/** What is being typed, and the line of the rule that it replaces, or 0. */
const draft = perWork(() => ({ typed: { ...BLANK }, line: 0 }));

/** @param {Partial<RuleText>} cells @param {number} line */
export const beginRule = (cells, line = 0) => Object.assign(draft(), { typed: { ...BLANK, ...cells }, line });

/** @param {Problem} problem */
const chosenKind = ({ kinds }) => kinds.find(({ word }) => word === draft().typed.rule) ?? at(kinds, 0);

/** @param {Problem} problem */
function cells(problem) {
  const kind = chosenKind(problem);
  const { typed } = draft();
  /** @param {keyof RuleText} key @param {string} label @param {string} hint */
  const cell = (key, label, hint) =>
    field(
      label,
      input({ id: `rule-${key}`, value: typed[key] }, (text) => Object.assign(typed, { [key]: text })),
      hint,
    );
  const sample = problem.exams.slice(0, 2).map(({ id }) => id);
  const hard = kind.wish ? "This one can only be a wish." : "Empty if it must hold.";
  return [
    cell("exams", "Exams", `Such as ${sample.join(", ")}${kind.exams === 0 || kind.when === "gap" ? ". Empty for all" : ""}`),
    kind.when && cell("when", WHEN[kind.when].label, WHEN[kind.when].hint),
    kind.where && problem.rooms.length > 0 && cell("where", "Rooms", `Such as ${at(problem.rooms, 0).name}. It may be empty`),
    kind.word !== "exclude" && cell("weight", "Weight", `${hard} A number is what it costs each time it is broken`),
  ];
}

/** @param {Problem} problem @param {(line: number) => void} done */
export function ruleForm(problem, done) {
  const { typed, line } = draft();
  const offered = problem.kinds.filter((kind) => !kind.in_rooms || problem.rooms.length > 0 || kind.word === typed.rule).map(({ word }) => word);
  const words = [...new Set([...Object.keys(LABELS), ...offered])].filter((word) => offered.includes(word));
  const options = words.map((word) => [word, LABELS[word] ?? capital(word)]);
  const kinds = select("rule-kind", options, typed.rule, (rule) => {
    Object.assign(typed, { rule, when: "", where: "", weight: "" });
    redraw("rule-cells", cells(problem));
  });
  const leave = () => {
    beginRule({});
    done(line || (page.problem?.rules.at(-1)?.line ?? 0));
  };
  /** @param {(message: string) => void} complain */
  const submit = async (complain) => (await change("rule", { add: typed, line }, complain)) && leave();
  const actions = [
    h("button", { id: "add-rule", class: "button primary" }, line ? "Save the rule" : "Add the rule"),
    line > 0 && button("cancel-rule", "Cancel", leave, { class: "button quiet" }),
  ];
  const parts = [
    field("Kind of rule", kinds),
    h("div", { id: "rule-cells", class: "stack" }, cells(problem)),
    h("div", { class: "actions" }, actions),
  ];
  return card(line ? `Change the rule on line ${line}` : "Add a rule", form("rule-form", submit, parts));
}
