// The rooms, the exams' durations, the students' needs and the costs, each with a form to change it.

import { badge, button, field, form, input, onward, title } from "./controls.js";
import { focus, h, redraw } from "./dom.js";
import { abandonRow, rowForm, written } from "./row-form.js";
import { change, page, perWork } from "./session.js";
import { capital, number } from "./words.js";

const MOST_SHOWN = 100;

/** @type {Record<Sheet, {label: string, newcomer?: string, none: string}>} */
const SHEETS = {
  rooms: { label: "Rooms", newcomer: "Name of a new room", none: "There are no rooms. Once you add one, every exam needs a room." },
  exams: { label: "Durations", none: "" },
  students: { label: "Students' needs", newcomer: "Id of another student", none: "No student has extra time, a need or an absence." },
  costs: { label: "Costs", none: "This objective has no costs to set." },
};

const shown = perWork(() => ({ sheet: /** @type {Sheet} */ ("rooms"), filter: "", editing: "" }));

/** @param {Partial<ReturnType<typeof shown>>} changes */
function update(changes) {
  Object.assign(shown(), changes);
  if (page.problem) redraw("data", body(page.problem));
}

/** @param {Problem} problem @param {Sheet} sheet @returns {{name: string, about: string}[]} */
function rowsOf(problem, sheet) {
  if (sheet === "costs") return problem.weights.map(({ name, weight }) => ({ name, about: `Weight ${number(weight)}` }));
  if (sheet === "exams") {
    return problem.exams.map(({ id, title, minutes }) => ({
      name: id,
      about: [title, minutes ? `${minutes} min` : "No duration"].filter(Boolean).join(" · "),
    }));
  }
  const names = sheet === "rooms" ? problem.rooms : problem.written.filter((row) => row.sheet === sheet);
  return names.map(({ name }) => {
    const filled = Object.entries(written(sheet, name)).filter(([, text]) => text);
    const ordered = filled.sort(([a], [b]) => Number(b === "seats") - Number(a === "seats"));
    return { name, about: ordered.map(([column, text]) => `${capital(column)}: ${text}`).join(" · ") };
  });
}

/** @param {{name: string, about: string}} row @param {number} k */
function row({ name, about }, k) {
  const { sheet, editing } = shown();
  const leave = () => {
    abandonRow(sheet, name);
    update({ editing: "" });
    focus(`edit-${k}`);
  };
  const remove = async () => (await change("row", { sheet, name, remove: true })) && leave();
  const actions = [
    button("cancel-row", "Cancel", leave, { class: "button quiet" }),
    sheet === "rooms" && about && button("remove-row", "Remove the room", remove, { class: "button quiet" }),
  ];
  return h(
    "li",
    {},
    h(
      "div",
      {},
      h("b", {}, sheet === "costs" ? capital(name) : name),
      h("small", {}, about),
      name === editing && rowForm(sheet, name, leave, actions),
    ),
    name !== editing && button(`edit-${k}`, "Change", () => edit(name), { "aria-label": `Change ${name}` }),
  );
}

/** @param {string} name */
function edit(name) {
  update({ editing: name });
  document.querySelector("#row-form")?.querySelector("input")?.focus();
}

/** @param {Problem} problem */
function list(problem) {
  const { sheet, filter, editing } = shown();
  const all = rowsOf(problem, sheet);
  const found = all.filter(({ name, about }) => `${name} ${about}`.toLowerCase().includes(filter.trim().toLowerCase()));
  const rows = found.slice(0, MOST_SHOWN);
  if (editing && !rows.some(({ name }) => name === editing)) rows.unshift(all.find(({ name }) => name === editing) ?? { name: editing, about: "" });
  if (rows.length === 0) return h("p", { class: "placeholder soft" }, all.length > 0 ? "Nothing has those words." : SHEETS[sheet].none);
  return [
    h("ul", { class: "rows" }, rows.map(row)),
    found.length > MOST_SHOWN && h("p", {}, `And ${found.length - MOST_SHOWN} more; use the filter.`),
  ];
}

/** @param {string} label */
function newcomerForm(label) {
  const box = h("input", { id: "newcomer", required: true, autocomplete: "off" });
  const add = h("button", { id: "add-row", class: "button" }, "Add…");
  return form("newcomer-form", async () => edit(box.value.trim()), h("div", { class: "fields" }, field(label, box), add));
}

/** @param {Problem} problem */
function body(problem) {
  const tabs = /** @type {Sheet[]} */ (Object.keys(SHEETS)).map((sheet) =>
    button(`tab-${sheet}`, SHEETS[sheet].label, () => update({ sheet, filter: "", editing: "" }), {
      class: "tab",
      "aria-pressed": sheet === shown().sheet,
    }),
  );
  const filter = input({ id: "filter", type: "search", value: shown().filter, placeholder: "Filter", "aria-label": "Filter the list" }, (filter) => {
    shown().filter = filter;
    redraw("data-list", list(problem));
  });
  const { newcomer } = SHEETS[shown().sheet];
  return [
    h("div", { class: "spread" }, h("div", { class: "tabs" }, tabs), page.timetable && badge(page.timetable.score)),
    h("div", { class: "fields spread" }, filter, newcomer && newcomerForm(newcomer)),
    h("div", { id: "data-list" }, list(problem)),
  ];
}

/** @param {Problem} problem */
export function dataStep(problem) {
  const back = page.timetable ? onward("#adjust", "See the calendar") : onward("#solve", "Go on to Solve");
  const lead = "What you change here holds over your files, also after an update. The files themselves stay as they are.";
  return h(
    "div",
    { class: "sheet" },
    title("Rooms, durations, needs and costs", lead, back),
    h("section", { id: "data", class: "card" }, body(problem)),
  );
}
