// Step 1: choose files, and see what was made of them.

import { calendarCard, settleCalendar } from "./calendar-form.js";
import { banner, button, card, confirm, field, figures, heading, onward, select, title } from "./controls.js";
import { clickEnded, h } from "./dom.js";
import { icon } from "./icons.js";
import { accountCard, previewCard, rivalsCard, warnings } from "./reading.js";
import { change, go, page } from "./session.js";
import { chooser } from "./upload.js";
import { count, moment } from "./words.js";

/** @param {string} invitation @param {string} look */
function dropZone(invitation, look) {
  const example = button("example", "Try the example", async () => (await settleCalendar()) && (await change("example", null)) && go("#load"));
  return h(
    "div",
    { class: "drop" },
    icon("upload"),
    h("p", {}, h("b", {}, invitation)),
    h(
      "p",
      { class: "soft" },
      page.input
        ? "A new export, another sheet or a timetable. You see what it would change before anything does."
        : "A workbook or a CSV export of who takes which exam. Several files, or a folder, are read as the sheets of one problem.",
    ),
    h("div", { class: "actions" }, chooser("choose-load", "Choose a file", look), example),
  );
}

/** @param {SavedWork} work */
function savedRow(work) {
  const { id, name, files, facts, published } = work;
  const remove = async () => {
    const detail = "Its copy of your files, its timetable and its versions are removed from this computer. Your own files and downloads stay.";
    if (await confirm(`Delete the work on ${name}?`, detail, "Delete")) change("delete", { id });
  };
  const open = async () => (await settleCalendar()) && (await change("open", { id })) && go("#load");
  const about = files.length > 0 ? [files.length > 1 ? count(files.length, "file") : files[0], moment(work.saved)] : [];
  return h(
    "li",
    {},
    h(
      "div",
      {},
      h("b", {}, name),
      h("small", {}, facts, published > 0 && ` · version ${published} published`),
      h("small", {}, [...about, work.last].join(" · ")),
    ),
    id === page.input?.id ? h("span", { class: "tag" }, "Open now") : button(`open-${id}`, "Open", open, { "aria-label": `Open ${name}` }),
    button(`delete-${id}`, "Delete", remove, { class: "button quiet", "aria-label": `Delete ${name}` }),
  );
}

function savedWork() {
  const privacy = h(
    "p",
    { class: "privacy soft" },
    icon("lock"),
    h("span", {}, "Nothing leaves this computer. Work is saved as you go, in ", h("code", {}, page.folder)),
  );
  return page.saved.length === 0 ? privacy : card("Saved work", h("ul", { class: "rows" }, page.saved.map(savedRow)), privacy);
}

function welcome() {
  const lead = "Build a timetable that keeps each student's exams apart, adjust it by eye, and publish it.";
  return h(
    "div",
    { class: "sheet narrow welcome" },
    h("div", {}, heading("h1", "title", "Start with your enrolments"), h("p", { class: "soft" }, lead)),
    dropZone("Drop your file here", "button primary"),
    savedWork(),
  );
}

/** @param {Input} input */
function summary(input) {
  if (input.fault) {
    const remedy = "If a column was mistaken, correct it below. Otherwise correct the file, and drop it here again.";
    return [banner("bad", h("h2", {}, "This cannot be read yet"), h("p", {}, input.fault.text), h("p", {}, remedy)), rivalsCard(input)];
  }
  const { slots = [], rooms = [], rules = [] } = page.problem ?? {};
  const counts = {
    exams: input.exams,
    students: input.students,
    enrolments: input.enrolments,
    slots: slots.length,
    rooms: rooms.length,
    rules: rules.length,
  };
  const present = Object.entries(counts).filter(([, n]) => n > 0);
  const sample = h("p", { id: "sample" }, `For example, ${input.sample}.`);
  return [figures(present.map(([name, n]) => [n, n === 1 ? name.slice(0, -1) : name])), sample];
}

/** Both are saved as soon as they are changed. @param {Input} input */
function settings(input) {
  const rename = () => clickEnded().then(() => change("settings", { session: name.value }));
  /** @type {HTMLInputElement} */
  const name = h("input", { id: "session", value: input.name, autocomplete: "off", onchange: rename });
  const { zone = "", slots = [] } = page.problem ?? {};
  const zones = new Set([Intl.DateTimeFormat().resolvedOptions().timeZone, zone, ...Intl.supportedValuesOf("timeZone")].filter(Boolean));
  const options = [["", "None: the times as they stand"], ...[...zones].map((zone) => [zone, zone])];
  const chooser = select("zone", options, zone, (zone) => change("settings", { zone }));
  return h(
    "div",
    { class: "card fields top settings" },
    field("Name of the session", name, "It heads every output"),
    slots[0]?.date && field("Time zone", chooser, "For the calendar files, and to know what is past"),
    page.problem && h("a", { class: "button", href: "#data" }, "Rooms, durations, needs and costs"),
  );
}

export function loadStep() {
  const { input, problem } = page;
  if (!input) return welcome();
  const undated = !input.fault && !problem;
  const lead = undated ? "The enrolments are in. They need a calendar." : `Read from ${input.files.join(", ")}.`;
  return h(
    "div",
    { class: "sheet" },
    title(input.fault ? "Something needs a look" : "Here is what was read", lead, problem && onward("#solve", "Go on to Solve")),
    summary(input),
    warnings(input),
    settings(input),
    undated && calendarCard(input),
    previewCard(input),
    problem && calendarCard(input),
    !input.fault && accountCard(input),
    h("div", { class: "pair" }, dropZone("Drop a newer file here", "button"), savedWork()),
  );
}
