// Step 1: choose files, and see what was made of them.

import { calendarCard } from "./calendar-form.js";
import { banner, button, card, confirm, figures, heading, onward, title } from "./controls.js";
import { h } from "./dom.js";
import { droppedFiles } from "./dropped.js";
import { icon } from "./icons.js";
import { alarm } from "./notice.js";
import { accountCard, previewCard, rivalsCard, warnings } from "./reading.js";
import { change, page } from "./session.js";
import { count } from "./words.js";

const moments = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @param {unknown} error */
const unreadable = (error) => alarm(`That cannot be loaded: ${error instanceof Error ? error.message : error}`);

/** @param {"load" | "import"} path @param {File[]} files @param {string[]} others that are left out of a folder */
async function upload(path, files, others = []) {
  if (files.length === 0) return;
  if (files.reduce((bytes, file) => bytes + file.size, 0) >= page.max_bytes) {
    return alarm(`That is larger than the limit of ${page.max_bytes / 2 ** 20} MiB.`);
  }
  const body = new FormData();
  // A file that failed while it was being sent would look like a program that has gone.
  for (const file of files) body.append("file", new Blob([await file.arrayBuffer()]), file.name);
  if (!(await change(path, body))) return;
  go(path === "load" ? "#load" : "#adjust");
  if (others.length > 0) alarm(`${page.news}. Not read from the folder: ${others.join(", ")}.`);
}

/** Arrives at a step even if that is the current one. @param {string} hash */
function go(hash) {
  if (location.hash === hash) dispatchEvent(new Event("hashchange"));
  location.hash = hash;
}

/** @param {"load" | "import"} path @param {string} label @param {string} look */
export function chooser(path, label, look) {
  const picker = h("input", { type: "file", hidden: true, multiple: path === "load" });
  picker.addEventListener("change", () => {
    upload(path, [...(picker.files ?? [])]).catch(unreadable);
    picker.value = ""; // so that the same file can be chosen again once it is corrected
  });
  return [button(`choose-${path}`, label, () => picker.click(), { class: look }), picker];
}

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.toggleAttribute("data-dropping", event.dataTransfer?.types.includes("Files") ?? false);
});
addEventListener("dragleave", () => document.body.removeAttribute("data-dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.removeAttribute("data-dropping");
  if (!event.dataTransfer) return;
  droppedFiles(event.dataTransfer)
    .then(({ files, others }) => upload("load", files, others))
    .catch(unreadable);
});

/** @param {string} invitation @param {string} look */
function dropZone(invitation, look) {
  const example = button("example", "Try the example", async () => (await change("example", null)) && go("#load"));
  return h(
    "div",
    { class: "drop" },
    icon("upload"),
    h("p", {}, h("b", {}, invitation)),
    h(
      "p",
      { class: "soft" },
      "A workbook or a CSV export of who takes which exam. Several files, or a folder, are read as the sheets of one problem.",
    ),
    h("div", { class: "actions" }, chooser("load", "Choose a file", look), example),
  );
}

/** @param {SavedWork} work */
function savedRow(work) {
  const { id, name, files } = work;
  const remove = async () => {
    const detail = "Its copy of your files, its timetable and its changes are removed from this computer. Your own files and downloads stay.";
    if (await confirm(`Delete the work on ${name}?`, detail, "Delete")) change("delete", { id });
  };
  const open = async () => (await change("open", { id })) && go("#load");
  const about = files.length > 0 ? [files.length > 1 ? count(files.length, "file") : files[0], moments.format(new Date(work.saved))] : [];
  return h(
    "li",
    {},
    h("div", {}, h("b", {}, name), h("small", {}, [...about, work.last].join(" · "))),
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
    undated && calendarCard(input),
    previewCard(input),
    problem && calendarCard(input),
    !input.fault && accountCard(input),
    h("div", { class: "pair" }, dropZone("Drop another file here", "button"), savedWork()),
  );
}
