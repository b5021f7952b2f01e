// The side panel for one exam, slot, room or student.

import { button, fold, heading, meter } from "./controls.js";
import { at, h } from "./dom.js";
import { changeOf, chip, examLink, examsBySlot, link, seated, sharesOf, slotLink, usesRoom } from "./exams.js";
import { icon } from "./icons.js";
import { offerDetails } from "./offers.js";
import { facts, findings } from "./panel.js";
import { roomChooser } from "./room-chooser.js";
import { closureForm, rowForm } from "./row-form.js";
import { beginRule } from "./rule-form.js";
import { pickUp, selection, togglePin } from "./selection.js";
import { capital, count, number } from "./words.js";

const MOST_RULES = 8;

/** @param {string} name @param {string} about */
const opening = (name, about) => h("div", {}, heading("h2", "subject", name), h("p", { class: "soft" }, about));

/** @param {Solved} page @param {string} id */
function rulesOf(page, id) {
  const rules = page.problem.rules.filter(({ exams }) => exams.includes(id));
  const items = rules
    .slice(0, MOST_RULES)
    .map(({ line, written }) => h("li", { class: "clamped" }, h("a", { href: `#rules/${line}` }, `Line ${line}`), `: ${written}`));
  const further = rules.length > MOST_RULES && h("li", {}, `And ${rules.length - MOST_RULES} more.`);
  const add = h("a", { href: "#rules/0", onclick: () => beginRule({ exams: id }) }, "Add a rule for this exam");
  return [h("h3", {}, "Its rules"), h("ul", { class: "list" }, items, further, h("li", {}, add))];
}

/** @param {Solved} page @param {number} index */
export function examPanel(page, index) {
  const { id, title, students, minutes } = at(page.problem.exams, index);
  const { slots, pinned, violations, unmet } = page.timetable;
  const { held } = selection;
  const slot = at(slots, index);
  const rooms = sharesOf(page, index).map(([room, n]) =>
    h("div", {}, link(at(page.problem.rooms, room).name, { kind: "room", index: room }), ` (${n})`),
  );
  const tied = held?.offers.group.filter((exam) => exam !== index).map((exam) => at(page.problem.exams, exam).id) ?? [];
  const own = [...violations, ...unmet].filter(({ exams }) => exams.includes(index));
  /** @type {[string, Child][]} */
  const places = [
    ["Students", number(students)],
    ["When", slotLink(page, slot)],
  ];
  if (minutes > 0) places.push(["Duration", `${minutes} min`]);
  if (page.problem.rooms.length > 0) places.push(["Where", rooms.length > 0 ? rooms : "No room"]);
  const change = changeOf(page, index);
  if (change) places.push(["Published", change.from || "It is new"]);
  const editable = !held && !page.run?.running;
  return [
    opening(id, title),
    facts(places),
    h(
      "div",
      { class: "actions" },
      slot >= 0 && button("pin", [icon("pin"), pinned.includes(index) ? "Unpin" : "Pin here"], () => togglePin(index)),
      !held && button("pick-up", "Move…", () => pickUp(index), { class: "button primary" }),
    ),
    held && pinned.includes(index) && h("p", {}, "It is pinned, and the pin moves with it."),
    tied.length > 0 && h("p", {}, `Tied to it, and moving too: ${tied.join(", ")}.`),
    held && h("div", { id: "offer", class: "stack" }, offerDetails(page, held, slot)),
    own.length > 0 && findings(page, own),
    editable && slot >= 0 && page.problem.rooms.length > 0 && roomChooser(page, index, slot),
    editable && fold("edit-exam", "Change its duration", rowForm("exams", id)),
    rulesOf(page, id),
  ];
}

/** @param {Solved} page @param {Child} name @param {number} room @param {number[]} exams of one slot, in that room */
function roomBlock(page, name, room, exams) {
  const [students, { seats }] = [at(seated(page, exams), room), at(page.problem.rooms, room)];
  const chips = exams.map((exam) => {
    const split = sharesOf(page, exam).length > 1 && sharesOf(page, exam).find(([used]) => used === room);
    return chip(page, exam, {}, split ? `${split[1]} of them here` : at(page.problem.exams, exam).title);
  });
  const use = h(
    "span",
    { class: students > seats ? "over" : "soft" },
    students > seats && "Too full: ",
    `${number(students)} / ${number(seats)} seats`,
  );
  return h("div", { class: "block" }, h("p", { class: "spread" }, name, use), meter(students, seats), chips);
}

/** @param {Solved} page @param {number} index */
export function slotPanel(page, index) {
  const { name, until } = at(page.problem.slots, index);
  const exams = at(examsBySlot(page), index);
  const rooms = page.problem.rooms.map((room, k) => ({ ...room, k, exams: exams.filter((exam) => usesRoom(page, exam, k)) }));
  const idle = rooms.filter((room) => room.exams.length === 0);
  /** @param {string} label @param {boolean} closed */
  const unused = (label, closed) => {
    const links = idle
      .filter((room) => room.closed.includes(index) === closed)
      .map(({ name, seats, k }) => link(`${name} (${seats})`, { kind: "room", index: k }));
    return links.length > 0 && h("div", { class: "links" }, h("span", { class: "soft" }, label), links);
  };
  const roomless = exams.filter((exam) => sharesOf(page, exam).length === 0).map((exam) => chip(page, exam, {}));
  const problems = page.timetable.violations.filter(({ slots }) => slots.includes(index));
  return [
    opening(capital(name), `${until && `Until ${until} · `}${count(exams.length, "exam")} · ${count(at(page.timetable.students, index), "student")}`),
    problems.length > 0 && findings(page, problems),
    roomless.length > 0 && h("div", { class: "block" }, rooms.length > 0 && h("b", {}, "Without a room"), roomless),
    rooms.map(({ name, k, exams }) => exams.length > 0 && roomBlock(page, link(name, { kind: "room", index: k }), k, exams)),
    unused("Free:", false),
    unused("Closed:", true),
  ];
}

/** @param {Solved} page @param {number} index */
export function roomPanel(page, index) {
  const { name, seats, closed, for: need } = at(page.problem.rooms, index);
  const blocks = examsBySlot(page).flatMap((all, slot) => {
    const exams = all.filter((exam) => usesRoom(page, exam, index));
    return exams.length > 0 ? [roomBlock(page, slotLink(page, slot), index, exams)] : [];
  });
  const about = [
    count(seats, "seat"),
    need && `for ${need}`,
    `used in ${count(blocks.length, "slot")}`,
    closed.length > 0 && `closed in ${closed.length}`,
  ];
  const editors = !page.run?.running && [closureForm(name), fold("edit-room", "Change its seats, closures and more", rowForm("rooms", name))];
  return [opening(name, about.filter(Boolean).join(" · ")), editors, blocks];
}

/** @param {Solved} page @param {Student} student */
export function studentPanel(page, { id, sittings }) {
  const items = sittings.map(({ exam, room, end }) => {
    const when = page.problem.slots[at(page.timetable.slots, exam)]?.name ?? "No slot";
    const details = [when, end && `until ${end}`, room].filter(Boolean).join(" · ");
    return h("li", {}, examLink(page, exam), ` ${at(page.problem.exams, exam).title}`, h("small", {}, details));
  });
  const editor = !page.run?.running && fold("edit-student", "Change their extra time, needs or absences", rowForm("students", id));
  return [opening(`Student ${id}`, `${count(sittings.length, "exam")}, outlined in the calendar`), h("ul", { class: "list" }, items), editor];
}
