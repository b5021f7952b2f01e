// The rules in plain words. Each can be changed, softened into a wish, made a must, or removed.

import { badge, banner, button, card, field, form, input, onward, title, unlisted } from "./controls.js";
import { classes, focus, h, redraw } from "./dom.js";
import { icon } from "./icons.js";
import { beginRule, ruleForm } from "./rule-form.js";
import { causes } from "./run.js";
import { change, page, perWork } from "./session.js";
import { capital, count, number } from "./words.js";

const MOST_SHOWN = 200;
const MOST_ASIDE = 5;
const USUAL_WEIGHT = "100";

const shown = perWork(() => ({ filter: "", marked: 0, editing: 0 }));

/** @param {Partial<ReturnType<typeof shown>>} changes */
function update(changes) {
  Object.assign(shown(), changes);
  if (page.problem) redraw("rule-list", list(page.problem));
}

/** @param {number} line */
function leaveEditor(line) {
  update({ editing: 0, marked: line });
  focus(`weigh-${line}`);
}

/** @param {Rule} rule */
function editor({ line, weight, wish }) {
  const box = h("input", { id: "new-weight", type: "number", min: 0, required: true, value: weight || USUAL_WEIGHT });
  /** @param {string} weight @param {(message: string) => void} [complain] */
  const weigh = async (weight, complain) => (await change("rule", { line, weight }, complain)) && leaveEditor(line);
  return form(
    "weigh-form",
    (complain) => weigh(box.value, complain),
    h(
      "div",
      { class: "fields" },
      field("Cost each time it is broken", box),
      h("button", { id: "save-weight", class: "button primary" }, "Make it a wish"),
      weight && !wish && button("harden", "Make it a must", () => weigh("")),
      button("cancel-weight", "Cancel", () => leaveEditor(line), { class: "button quiet" }),
    ),
  );
}

/** @param {Rule} rule */
function meaning({ line, meanings }) {
  const [only = ""] = meanings;
  if (meanings.length < 2) return h("small", { class: "clamped", title: only }, `Line ${line}. ${only}`);
  const items = meanings.map((text) => h("li", {}, h("small", {}, text)));
  const summary = h("summary", {}, `Line ${line} stands for ${count(meanings.length, "rule")}`);
  return h("details", { id: `meanings-${line}` }, summary, h("ul", { class: "account" }, items));
}

/** @param {string} look @param {string} text */
const mark = (look, text) => h("small", { class: look }, icon("warning"), ` ${text}`);

/** @param {Part[][]} messages */
const linesIn = (messages) => new Set(messages.flat().map(({ rule }) => rule));

/** @param {Rule} rule @param {{broken: boolean, cause: boolean}} standing */
function row(rule, { broken, cause }) {
  const { line, weight, aside, unmet } = rule;
  const rewrite = () => {
    beginRule(rule.cells, line);
    refresh(line);
    focus("rule-exams");
  };
  const edit = () => {
    update({ editing: line });
    focus("new-weight");
  };
  const verb = weight ? "Weight" : "Soften";
  const remove = () => change("rule", { line, remove: true });
  return h(
    "li",
    { id: `line-${line}`, class: classes(line === shown().marked && "marked"), tabindex: -1 },
    h(
      "span",
      { class: classes("tag", !weight && "strong") },
      aside && rule.meanings.length === 0 ? "Set aside" : ({ "": "Must", 0: "Off" }[weight] ?? `Wish ${weight}`),
    ),
    h(
      "div",
      {},
      h("p", { class: "clamped" }, h("b", {}, rule.written)),
      meaning(rule),
      broken && mark("over", "Broken in this timetable"),
      cause && mark("over", "One of the causes why there was no timetable"),
      unmet > 0 && mark("caution", `Not met in this timetable, at a cost of ${number(unmet)}`),
      rule.warnings.map((warning) => mark("caution", capital(warning))),
      line === shown().editing && editor(rule),
    ),
    button(`rewrite-${line}`, aside ? "Mend" : "Edit", rewrite, { "aria-label": `${aside ? "Mend" : "Edit"} the rule on line ${line}` }),
    rule.weighable && !aside && button(`weigh-${line}`, verb, edit, { "aria-label": `${verb}: the rule on line ${line}` }),
    button(`drop-${line}`, "Remove", remove, { class: "button quiet", "aria-label": `Remove the rule on line ${line}` }),
  );
}

/** @param {Problem} problem */
function list({ rules }) {
  const filter = shown().filter.trim().toLowerCase();
  const [broken, blamed] = [linesIn(page.timetable?.violations.map(({ parts }) => parts) ?? []), linesIn(page.run?.causes ?? [])];
  const found = rules.filter(({ written, meanings }) => [written, ...meanings].join(" ").toLowerCase().includes(filter));
  const rows = found
    .filter(({ line, aside }, k) => k < MOST_SHOWN || line === shown().marked || aside || blamed.has(line))
    .map((rule) => row(rule, { broken: broken.has(rule.line), cause: blamed.has(rule.line) }));
  if (rows.length === 0) return h("p", { class: "placeholder soft" }, filter ? "No rule has those words." : "There are no rules yet.");
  return [h("ul", { class: "rows" }, rows), found.length > rows.length && h("p", {}, `And ${found.length - rows.length} more; use the filter.`)];
}

/** @param {Problem} problem */
function body(problem) {
  const filter = input({ id: "filter", type: "search", value: shown().filter, placeholder: "Filter", "aria-label": "Filter the rules" }, (filter) =>
    update({ filter }),
  );
  const state = h("p", { class: "spread" }, filter, page.timetable && badge(page.timetable.score));
  return [ruleForm(problem, refresh), card(count(problem.rules.length, "rule"), state, h("div", { id: "rule-list" }, list(problem)))];
}

/** @param {number} line */
function refresh(line) {
  if (page.problem) redraw("rules", body(page.problem));
  arriveAtRule(line);
}

/** @param {Problem} problem */
export function asideBanner({ rules }) {
  const links = rules
    .filter(({ aside }) => aside)
    .map(({ line, aside }) => h("li", {}, h("a", { href: `#rules/${line}` }, `Line ${line}`), `: ${aside}`));
  const opening = h("p", {}, h("b", {}, `${count(links.length, "rule is", "rules are")} set aside, wholly or in part`));
  return links.length > 0 && banner("warn", opening, h("ul", {}, links.slice(0, MOST_ASIDE)), unlisted(MOST_ASIDE, links.length));
}

/** @param {Problem} problem */
export function rulesStep(problem) {
  const back = page.timetable ? onward("#adjust", "See the calendar") : onward("#solve", "Go on to Solve");
  const lead = "A must always holds. A wish may be broken, at its price.";
  const blame = page.run?.status === "infeasible" && banner("bad", h("h2", {}, "Why the last run found no timetable"), causes(page.run));
  return h(
    "div",
    { class: "sheet" },
    title("Rules", lead, back),
    blame,
    asideBanner(problem),
    h("div", { id: "rules", class: "pair aside" }, body(problem)),
  );
}

/** Line 0 stands for a new rule. @param {number} line */
export function arriveAtRule(line) {
  const filter = document.getElementById("filter");
  if (filter instanceof HTMLInputElement) filter.value = "";
  update({ filter: "", marked: line, editing: 0 });
  focus(line > 0 ? `line-${line}` : "rule-kind");
}
