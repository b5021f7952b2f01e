// A run of the solver: its progress while it lasts, and then its outcome.

import { banner, button, field, figures, select, sentence, tone } from "./controls.js";
import { at, h, redraw, svg } from "./dom.js";
import { change, page } from "./session.js";
import { count, number, verdict } from "./words.js";

const TIMES = [
  ["10", "10 seconds"],
  ["30", "30 seconds"],
  ["120", "2 minutes"],
  ["600", "10 minutes"],
  ["3600", "1 hour"],
];

/** @param {{seconds: number}} setting which it changes */
export const timeField = (setting) =>
  field(
    "Search for up to",
    select("seconds", TIMES, String(setting.seconds), (value) => Object.assign(setting, { seconds: Number(value) })),
  );

/** @param {Score} score */
export function scoreFigures({ total, per_student, bound, gap }) {
  const proof = `It is proven that no timetable gets below ${number(bound ?? 0)}, a gap of ${gap}. The best possible may be far nearer.`;
  const totals = figures([
    [total, "total cost"],
    [per_student, "per student"],
  ]);
  const telling = bound !== undefined && (bound > 0 || bound === total);
  return [totals, telling && h("small", {}, bound === total ? "It is proven that no timetable does better." : proof)];
}

/** The total over time, as a staircase. @param {Run} run */
function chart({ history, elapsed }) {
  const [width, height] = [600, 120];
  if (history.length === 0) return undefined;
  const [first, last] = [at(history, 0).total, at(history, history.length - 1).total];
  /** @param {number} seconds */
  const x = (seconds) => (width * seconds) / elapsed;
  /** @param {number} total */
  const y = (total) => height * (0.85 - (0.8 * (total - last)) / Math.max(first - last, 1));
  const stairs = history.map(({ seconds, total }) => `H${x(seconds)}V${y(total)}`).join("");
  const line = `M${x(at(history, 0).seconds)} ${y(first)}${stairs}H${width}`;
  const area = svg("path", { class: "area", d: `${line}V${height}H${x(at(history, 0).seconds)}z` });
  return h(
    "figure",
    { class: "chart" },
    svg("svg", { viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none", "aria-hidden": true }, area, svg("path", { d: line })),
    h("figcaption", { class: "soft" }, `From ${number(first)} to ${number(last)} in ${elapsed.toFixed(1)} s`),
  );
}

/** @param {Run} run */
function progress(run) {
  const { best, elapsed, seconds } = run;
  const seeking = best ? `Looking for a valid timetable: ${count(best.broken, "problem")} left` : "Looking for a first timetable";
  const doing = run.stopping ? "Stopping" : best?.broken === 0 ? "Improving a valid timetable" : seeking;
  return [
    h("p", { class: "spread" }, h("b", {}, `${doing}…`), h("span", { class: "soft" }, `${Math.floor(elapsed)} of ${seconds} s`)),
    h("progress", { max: seconds, value: elapsed, "aria-label": "Time used" }),
    best?.broken === 0 && [scoreFigures(best), chart(run)],
    isBehind(run) &&
      h("p", {}, `Your timetable has a total of ${number(run.before?.total ?? 0)}. If you stop before this run beats it, yours stays.`),
    run.failure && banner("bad", h("p", {}, run.failure)),
  ];
}

/** Whether a run that started afresh is worse than the timetable that there was. @param {Run} run */
const isBehind = ({ improve, before, best }) => !improve && before?.broken === 0 && (best?.broken !== 0 || best.total > before.total);

export const drawProgress = () => page.run && redraw("progress", progress(page.run));

/** @param {Run} run */
export function running(run) {
  const stop = button("stop", "Stop and keep the best", () => change("stop", null));
  // The button comes first, so that the figures do not push it about as they appear.
  return [h("div", { class: "actions" }, stop), h("div", { id: "progress", class: "stack" }, progress(run))];
}

/** @param {Part[][]} lines */
const list = (lines) =>
  h(
    "ul",
    {},
    lines.map((parts) => h("li", {}, sentence(parts))),
  );

/** @param {Run} run */
export const causes = (run) => [
  run.causes.length > 0 && list(run.causes),
  run.outdated && h("p", {}, "You have made changes since. Solve again to see whether they are enough."),
];

/** @param {Run} run */
function failure(run) {
  const proven = run.status === "infeasible";
  const left = run.best && `The closest has ${count(run.best.broken, "problem")}${run.kept ? ", and is under Adjust" : "; yours is unchanged"}.`;
  return [
    banner(
      proven ? "bad" : "warn",
      h("h3", {}, proven ? "No timetable can meet all of this" : "No valid timetable was found in the time"),
      h("p", {}, proven ? "That is proven, so more time will not help:" : `One may still exist. ${left}`),
      causes(run),
    ),
    run.advice.length > 0 && [h("h3", {}, "What the solver tried"), list(run.advice)],
    h(
      "p",
      {},
      "You can ",
      h("a", { href: "#rules" }, "soften a rule"),
      ", add or lengthen slots in ",
      h("a", { href: "#load" }, "the calendar"),
      ", change ",
      h("a", { href: "#data" }, "the rooms"),
      ", or allow clashes.",
    ),
  ];
}

/** @param {Run} run @param {Score} best */
function gain(run, best) {
  const { before } = run;
  if (run.worse) return `It was stopped at a total of ${number(best.total)}, so your better timetable stays.`;
  if (before && !run.kept) return run.fewest ? "Nothing had to change." : "Nothing better was found.";
  if (before?.broken !== 0) return "Nothing that must hold is broken.";
  return `The total went from ${number(before.total)} to ${number(best.total)}.${isBehind(run) ? " That is worse; Undo brings yours back." : ""}`;
}

/** @param {Run} run */
function assurance({ fewest, kept, proven, status }) {
  if (fewest && kept) return proven ? " It is proven that no fewer exams can move." : " No way to move fewer was found.";
  return !fewest && status === "optimal" && " It is proven that none is better within these limits.";
}

/** @param {Run} run */
export function outcome(run, withFigures = true) {
  const { best } = run;
  const trouble = run.failure && banner("bad", h("p", {}, run.failure));
  if (run.status === "infeasible" || run.status === "unknown") return [trouble, failure(run)];
  if (!best) return trouble;
  const summary = banner(tone(best), h("h3", {}, verdict(best)), h("p", {}, gain(run, best), !withFigures && assurance(run)));
  return [trouble, summary, withFigures && !run.worse && [scoreFigures(best), chart(run)]];
}
