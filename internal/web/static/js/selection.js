// What the Adjust step is looking at, and the exam that has been picked up.

import { at, focus } from "./dom.js";
import { alarm, tell } from "./notice.js";
import { get } from "./server.js";
import { change, fail, page } from "./session.js";

/** @typedef {{kind: "overview" | "improve"} | {kind: "exam" | "slot" | "room", index: number} | {kind: "student", index: number, student: Student}} Subject */

export const selection = {
  /** What the side panel shows. @type {Subject} */
  subject: { kind: "overview" },
  /** @type {{exam: number, offers: Offers} | undefined} */
  held: undefined,
  /** The slot at which the Tab key enters the calendar. */
  slot: 0,
  /** Whether each slot lists all its exams. */
  expanded: false,
  /** Draws the step again. */
  changed: () => {},
  /** Draws only what picking up an exam changes. */
  pickedUp: () => {},
};

/** Counts the questions asked, so that a late answer is dropped. */
let asked = 0;
/** @type {Page | undefined} */
let seen;

/** What the numbers in a subject refer to. @param {Page | undefined} of */
function shape(of) {
  const { exams = [], rooms = [], slots = [] } = of?.problem ?? {};
  return [of?.input?.id, exams.map(({ id }) => id), rooms.map(({ name }) => name), slots.length].join();
}

/** Forgets what the current page may have outdated. */
export function letGo() {
  asked++;
  selection.held = undefined;
  if (shape(seen) !== shape(page)) Object.assign(selection, { subject: { kind: "overview" }, slot: 0, expanded: false });
  if (selection.subject.kind === "student") selection.subject = { kind: "overview" };
  seen = page;
}

/** @param {Subject} subject */
export function look(subject) {
  letGo();
  selection.subject = subject;
  const slot = subject.kind === "exam" ? at(page.timetable?.slots ?? [], subject.index) : subject.kind === "slot" ? subject.index : -1;
  if (slot >= 0) selection.slot = slot;
  selection.changed();
  document.getElementById("panel")?.scrollTo(0, 0);
  if (slot >= 0) document.getElementById(`cell-${slot}`)?.scrollIntoView({ block: "nearest" });
}

/** Looks, and takes the keyboard along. @param {Subject} subject */
export function visit(subject) {
  look(subject);
  focus("subject");
}

/** @param {number} index */
export async function visitStudent(index) {
  await get("student", { revision: page.revision, student: index }).then((student) => visit({ kind: "student", index, student }), fail);
}

/** @param {number} exam */
export async function pickUp(exam) {
  if (page.run?.running) return alarm("The solver is running. Stop it to move an exam.");
  const question = ++asked;
  const offers = await get("offers", { revision: page.revision, exam }).catch(fail);
  if (!offers || question !== asked) return;
  tell("");
  const slot = at(page.timetable?.slots ?? [], exam);
  Object.assign(selection, { held: { exam, offers }, subject: { kind: "exam", index: exam }, slot: Math.max(slot, 0) });
  selection.pickedUp();
  focus(`slot-${selection.slot}`);
}

export function putBack() {
  const { held } = selection;
  if (!held) return;
  look({ kind: "exam", index: held.exam });
  focus(`exam-${held.exam}`);
}

/** @param {number} slot */
export async function drop(slot) {
  const { held } = selection;
  if (!held || page.timetable?.slots[held.exam] === slot) return putBack();
  selection.held = undefined;
  selection.slot = slot;
  if (!(await change("move", { exam: held.exam, slot }))) return selection.changed();
  if (!at(held.offers.slots, slot).allowed) tell(`${page.news}. That breaks something; Undo takes it back.`);
  focus(`exam-${held.exam}`);
}

/** @param {number} exam */
export const togglePin = (exam) => change("pin", { exam, pinned: !page.timetable?.pinned.includes(exam) });
