// Named drafts and published versions: keep one, compare two, or go back to one.

import { comparison } from "./comparison.js";
import { button, card, confirm, field, form, input, onward, select, title } from "./controls.js";
import { h, redraw } from "./dom.js";
import { change, page, perWork } from "./session.js";
import { moment, number } from "./words.js";

const NOW = 0;

const chosen = perWork(() => ({ name: "", from: -1, to: NOW }));

function namingForm() {
  const box = input({ id: "draft-name", required: true, value: chosen().name }, (name) => Object.assign(chosen(), { name }));
  /** @param {(message: string) => void} complain */
  const submit = async (complain) => {
    if (!(await change("version", { name: chosen().name, publish: false }, complain))) return;
    chosen().name = "";
    redraw("naming", namingForm());
  };
  const keep = h("button", { id: "keep-draft", class: "button primary" }, "Keep this draft");
  return form("naming-form", submit, field("Its name", box, "Such as Without Saturday"), keep);
}

/** @param {Version} version */
function row({ id, name, number: published, date, total, valid }) {
  const remove = async () => {
    const detail = `It can then no longer be compared or gone back to. Undo does not bring it back.${published ? " It no longer counts as published." : ""}`;
    if (await confirm(`Remove ${name}?`, detail, "Remove")) change("forget", { id });
  };
  return h(
    "li",
    {},
    h("span", { class: published ? "tag strong" : "tag" }, published ? "Published" : "Draft"),
    h("div", {}, h("b", {}, name), h("small", {}, `${moment(date)} · total ${number(total)}${valid ? "" : " · not valid"}`)),
    button(`restore-${id}`, "Go back", () => change("restore", { id }), { "aria-label": `Go back to ${name}` }),
    button(`forget-${id}`, "Remove", remove, { class: "button quiet", "aria-label": `Remove ${name}` }),
  );
}

function comparing() {
  const options = [...page.versions.map(({ id, name }) => [String(id), name]), [String(NOW), "Now"]];
  /** @param {"from" | "to"} end @param {number} usual */
  const standing = (end, usual) => (options.some(([id]) => id === String(chosen()[end])) ? chosen()[end] : usual);
  const versions = { from: standing("from", page.versions.at(-1)?.id ?? NOW), to: standing("to", NOW) };
  /** @param {"from" | "to"} end */
  const chooser = (end) =>
    select(`compare-${end}`, options, String(versions[end]), (id) => {
      chosen()[end] = Number(id);
      redraw("comparing", comparing());
    });
  return [h("div", { class: "fields" }, field("From", chooser("from")), field("To", chooser("to"))), comparison(versions)];
}

export function versionsStep() {
  const none = h("p", { class: "placeholder soft" }, "There are none yet. Publishing records one too.");
  const back = "Going back restores a version's timetable, pins, rules, calendar and costs. Enrolments, rooms and needs stay as they now are.";
  const list = page.versions.length > 0 ? [h("ul", { class: "rows" }, page.versions.toReversed().map(row)), h("small", {}, back)] : none;
  return h(
    "div",
    { class: "sheet" },
    title("Versions", "A version stays until you remove it, however many changes follow.", onward("#adjust", "See the calendar")),
    h("div", { class: "pair aside" }, card("Keep the timetable as it stands", h("div", { id: "naming" }, namingForm())), card("Kept so far", list)),
    page.versions.length > 0 && card("Compare", h("div", { id: "comparing", class: "stack" }, comparing())),
  );
}
