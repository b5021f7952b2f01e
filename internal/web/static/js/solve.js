// Step 2: say what matters, and run the solver.

import { badge, button, card, choice, confirm, onward, title } from "./controls.js";
import { focus, h } from "./dom.js";
import { asideBanner } from "./rules.js";
import { outcome, running, scoreFigures, timeField } from "./run.js";
import { change, page, perWork } from "./session.js";
import { chooser } from "./upload.js";
import { count } from "./words.js";

/** @type {Record<string, [label: string, hint: string]>} */
const OBJECTIVES = {
  clock: ["Rest between exams, by the clock", "Back to back costs most, then the same day, then an evening and a morning."],
  penalty: ["Distance in slots", "16 for the next slot, then 8, 4, 2 and 1."],
  b2b: ["Fewest back-to-backs", "Counts each pair of exams in a row."],
  "b2b-students": ["Fewest students with a back-to-back", "Counts each student once."],
  itc2007: ["The costs of ITC 2007", "As the competition sets them."],
};

const setting = perWork(() => ({ seconds: page.asked?.improve === false ? page.asked.seconds : 30 }));

/** @param {Problem} problem */
function aims({ objective, objectives, allow_clashes }) {
  const radios = objectives.map((name) => {
    const [label, hint] = OBJECTIVES[name] ?? [name];
    const onchange = () => change("aim", { objective: name, allow_clashes });
    return choice({ type: "radio", name: "objective", id: `objective-${name}`, checked: name === objective, onchange }, label, hint);
  });
  const onchange = () => change("aim", { objective, allow_clashes: !allow_clashes });
  const clashes = { type: "checkbox", id: "allow-clashes", checked: allow_clashes, onchange };
  return h(
    "fieldset",
    { class: "stack", disabled: page.run?.running, "aria-label": "What matters most" },
    h("div", { class: "options" }, radios),
    choice(clashes, "Allow clashes that cannot be avoided", "For as few students as can be found."),
  );
}

function starters() {
  const published = page.timetable?.published;
  /** @param {boolean} improve */
  const solve = (improve) => async () => {
    const detail = `${published?.name} is published, and this may move any exam. To change as little as possible, use Improve under Adjust.`;
    if (published && !(await confirm("Change the published timetable freely?", detail, "Solve"))) return;
    if (await change("solve", { ...setting(), improve, keep_past: improve && Boolean(published) })) focus("stop");
  };
  const pins = page.timetable?.pinned.length ?? 0;
  const buttons = page.timetable
    ? [button("solve-more", "Keep improving", solve(true)), button("solve", "Start afresh", solve(false))]
    : button("solve", "Solve", solve(false), { class: "button primary" });
  return [
    h("div", { class: "fields" }, timeField(setting()), buttons),
    pins > 0 && h("p", { class: "soft" }, `${count(pins, "pinned exam")} will not move.`),
    h("p", { class: "soft" }, "Already have a timetable? ", chooser("choose-import", "Start from its file", "link", "timetable")),
  ];
}

function result() {
  const { run, timetable } = page;
  if (run) return run.running ? running(run) : outcome(run);
  if (timetable) return [h("p", {}, badge(timetable.score)), scoreFigures(timetable.score)];
  return h(
    "p",
    { class: "placeholder soft" },
    "A first timetable usually takes a second or two. You can stop at any time, and keep the best so far.",
  );
}

/** @param {Problem} problem */
export function solveStep(problem) {
  const busy = page.run?.running;
  const size = `${count(problem.exams.length, "exam")} in ${count(problem.slots.length, "slot")}.`;
  const links = [
    h("a", { href: "#rules" }, `your ${count(problem.rules.length, "rule")}`),
    ", and ",
    h("a", { href: "#data" }, "the rooms, durations, needs and costs"),
  ];
  const rules = h("p", { class: "soft" }, "It also follows ", links, ".");
  return h(
    "div",
    { class: "sheet" },
    title("Build the timetable", size, page.timetable && !busy && onward("#adjust", "Go on to Adjust")),
    asideBanner(problem),
    h("div", { class: "pair" }, card("What matters most", aims(problem), rules), card("The timetable", result(), !busy && starters())),
  );
}
