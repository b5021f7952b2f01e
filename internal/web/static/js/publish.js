// Step 4: record a version, see whom to tell, and download.

import { comparison, listsChanges } from "./comparison.js";
import { banner, card, field, form, input, title, tone } from "./controls.js";
import { h } from "./dom.js";
import { tile } from "./download.js";
import { icon } from "./icons.js";
import { change, page, perWork } from "./session.js";
import { moment, number, verdict } from "./words.js";

const typed = perWork(() => ({ name: "" }));

/** @param {Output["audience"]} audience @param {string} name @param {string} about @param {Child} [extra] */
function group(audience, name, about, extra) {
  const tiles = page.outputs.filter((output) => output.audience === audience && !listsChanges(output)).map((output) => tile(output));
  const opening = h("div", {}, h("h2", {}, audience === "office" && icon("lock"), name), h("p", { class: "soft" }, about));
  return h("section", { class: "card outputs" }, opening, h("div", { class: "tiles" }, tiles, extra));
}

/** @param {number} next the number of the version */
function publishForm(next) {
  const box = input({ id: "version-name", value: typed().name }, (name) => Object.assign(typed(), { name }));
  /** @param {(message: string) => void} complain */
  const submit = async (complain) =>
    (await change("version", { name: typed().name, publish: true }, complain)) && Object.assign(typed(), { name: "" });
  const publish = h("button", { id: "publish", class: "button primary" }, `Publish as version ${next}`);
  return form("publish-form", submit, h("div", { class: "fields" }, field("A note on it, if you like", box), publish));
}

/** @param {Timetable} timetable */
function publication({ published, told, score }) {
  const usual = { from: -1, to: -1 };
  if (published && told) {
    const since = h("p", {}, `Recorded on ${moment(published.date)}. Nothing has changed since, and the files below carry its number.`);
    return card(`${published.name} is published`, since, page.versions.filter(({ number }) => number > 0).length > 1 && comparison(usual));
  }
  const lead = published
    ? "The files below are marked as drafts until you publish again."
    : "Publish before you hand out the files. That records what everyone is told, so that a later change can list whom it affects. Nothing is sent.";
  const next = score.broken === 0 && publishForm((published?.number ?? 0) + 1);
  return card(published ? `Changed since version ${published.number}` : "Not published yet", h("p", {}, lead), next, published && comparison(usual));
}

/** The command that gives the same scores. @param {Score} score */
function command(score) {
  const files = ["problem.xlsx", "timetable.xlsx"].map((key) => page.outputs.find((output) => output.key === key)?.file ?? key);
  const words = ["ettp-cg check", ...files.map((file) => (/^[\w.-]+$/.test(file) ? file : `"${file}"`))];
  const line = h("code", { id: "command" }, words.join(" "));
  return h("p", { class: "command" }, h("small", {}, `This gives the same total of ${number(score.total)}:`), line);
}

/** @param {Score | undefined} score */
function standing(score) {
  if (page.run?.running)
    return banner(
      "warn",
      h("p", {}, "The solver is running, so the timetable may still change. Wait, or ", h("a", { href: "#solve" }, "stop it"), "."),
    );
  if (!score) return banner("warn", h("p", {}, "There is no timetable yet. ", h("a", { href: "#solve" }, "Go to Solve")));
  const total = ["Its total cost is ", h("b", { id: "total" }, number(score.total)), ". "];
  const remedy = score.broken > 0 && ["Only drafts can be downloaded until you ", h("a", { href: "#adjust" }, "put it right"), "."];
  return banner(tone(score), h("p", {}, h("b", {}, `${verdict(score)}. `), total, remedy));
}

export function publishStep() {
  const { timetable, run } = page;
  const score = timetable?.score;
  const versions = timetable && h("a", { id: "to-versions", class: "button", href: "#versions" }, "Versions");
  return h(
    "div",
    { class: "sheet" },
    title("Publish", "Each file is made from the timetable as it now stands.", versions),
    standing(score),
    timetable && !run?.running && publication(timetable),
    group("public", "For everyone", "These name no student, no need, and no room for one."),
    group("office", "For the office only", "These name students, or show the rooms for their needs."),
    group("handover", "To carry on elsewhere", "For a colleague, or the command line. The workbook holds students' data.", score && command(score)),
  );
}
