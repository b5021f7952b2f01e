// Forms that change one room, exam, student or cost, in the words that their sheets take.

import { field, form, input } from "./controls.js";
import { h } from "./dom.js";
import { change, page, perWork } from "./session.js";
import { capital } from "./words.js";

const WHEN = "Such as 9 June, Friday pm, or 9 June 10:00-13:00";

/** The fields of each sheet, with their hints. @type {Record<Sheet, Record<string, string>>} */
const FIELDS = {
  rooms: {
    seats: "",
    closed: WHEN,
    near: "A building. A split costs less within one",
    for: "A need, such as computer. Empty for everyone else",
    cost: "For each exam that uses it",
  },
  exams: { duration: "Such as 2:30, or 90 min" },
  students: { "extra time": "Such as 25%, or 30 min", needs: "What their room must be for", away: WHEN },
  costs: { weight: "" },
};

/** What has been typed and not yet sent, by form and field. */
const typed = perWork(() => /** @type {Map<string, Record<string, string>>} */ (new Map()));

/** @param {Sheet} sheet @param {string} name @returns {Record<string, string>} */
export function written(sheet, name) {
  const { exams = [], weights = [], written = [] } = page.problem ?? {};
  const minutes = exams.find(({ id }) => id === name)?.minutes;
  if (sheet === "exams") return { duration: minutes ? `${minutes} min` : "" };
  if (sheet === "costs") return { weight: String(weights.find((cost) => cost.name === name)?.weight) };
  return written.find((row) => row.sheet === sheet && row.name === name)?.set ?? {};
}

/** Only the fields that are changed are sent, so the others go on following the file.
 * @param {Sheet} sheet @param {string} name @param {() => void} [done] @param {Child} [actions] beside Save */
export function rowForm(sheet, name, done, actions) {
  const key = `${sheet} ${name}`;
  const [old, edits] = [written(sheet, name), typed().get(key) ?? {}];
  typed().set(key, edits);
  const fields = Object.entries(FIELDS[sheet]).map(([column, hint]) => {
    const attributes = { id: `row-${column.replace(" ", "-")}`, value: edits[column] ?? old[column] ?? "", required: column === "seats" };
    const box = input(attributes, (text) => Object.assign(edits, { [column]: text }));
    return field(capital(column), box, hint);
  });
  /** @param {(message: string) => void} complain */
  const submit = async (complain) => {
    const set = Object.fromEntries(Object.entries(edits).filter(([column, text]) => text !== (old[column] ?? "")));
    if (!(await change("row", { sheet, name, set }, complain))) return;
    for (const column in edits) delete edits[column];
    done?.();
  };
  const save = h("button", { id: "save-row", class: "button primary" }, "Save");
  return form("row-form", submit, h("div", { class: "fields top" }, fields), h("div", { class: "actions" }, save, actions));
}

/** Drops what was typed for a row. @param {Sheet} sheet @param {string} name */
export const abandonRow = (sheet, name) => typed().delete(`${sheet} ${name}`);

/** @param {string} name of a room */
export function closureForm(name) {
  const box = h("input", { id: "closure", required: true, autocomplete: "off" });
  const hint = page.problem?.slots[0]?.date ? WHEN : "Such as slot 3, or slots 5-8";
  return form(
    "closure-form",
    (complain) => change("row", { sheet: "rooms", name, add: { closed: box.value } }, complain),
    field("Close it for a time", box, hint),
    h("button", { id: "close-room", class: "button" }, "Close the room"),
  );
}
