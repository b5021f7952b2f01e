// Exams as they appear in the calendar and beside it.

import { at, classes, h } from "./dom.js";
import { beginDrag } from "./drag.js";
import { icon } from "./icons.js";
import { pickUp, selection, visit } from "./selection.js";
import { count, number } from "./words.js";

/** The exams of each slot, the largest first. @param {Solved} page */
export function examsBySlot({ problem, timetable }) {
  /** @type {number[][]} */
  const lists = problem.slots.map(() => []);
  for (const [exam, slot] of timetable.slots.entries()) lists[slot]?.push(exam);
  return lists.map((list) => list.sort((a, b) => at(problem.exams, b).students - at(problem.exams, a).students));
}

/** @param {Solved} page @param {number} exam */
export const sharesOf = (page, exam) => page.timetable.shares[exam] ?? [];

/** The students of some exams in each room. @param {Solved} page @param {number[]} exams */
export function seated(page, exams) {
  const students = page.problem.rooms.map(() => 0);
  for (const [room, n] of exams.flatMap((exam) => sharesOf(page, exam))) students[room] = at(students, room) + n;
  return students;
}

/** @param {Solved} page @param {number} exam @param {number} room */
export const usesRoom = (page, exam, room) => sharesOf(page, exam).some(([used]) => used === room);

/** Whether an exam belongs to what the side panel shows. @param {Solved} page @param {number} exam */
export function isMarked(page, exam) {
  const { subject } = selection;
  if (subject.kind === "student") return subject.student.sittings.some((sitting) => sitting.exam === exam);
  if (subject.kind === "room") return usesRoom(page, exam, subject.index);
  return subject.kind === "exam" && subject.index === exam;
}

/** @type {WeakMap<Timetable, Map<string, Change>>} */
const changesByID = new WeakMap();

/** How an exam differs from the published version, if it does. @param {Solved} page @param {number} exam */
export function changeOf({ problem, timetable }, exam) {
  if (!changesByID.has(timetable)) changesByID.set(timetable, new Map(timetable.marks.map((change) => [change.exam, change])));
  return changesByID.get(timetable)?.get(at(problem.exams, exam).id);
}

/** An exam that can be picked up. @param {Solved} page @param {number} index @param {Attributes} attributes @param {string} [detail] */
export function chip(page, index, attributes, detail) {
  const { id, title, students } = at(page.problem.exams, index);
  const broken = page.timetable.broken_exams.includes(index);
  const rooms = sharesOf(page, index).map(([room]) => at(page.problem.rooms, room).name);
  const element = h(
    "button",
    {
      type: "button",
      class: classes("chip", changeOf(page, index) && "changed", broken && "broken", isMarked(page, index) && "marked"),
      title: [id, title, count(students, "student"), ...rooms].filter(Boolean).join(" · "),
      "data-exam": index,
      onclick: () => pickUp(index),
      ...attributes,
    },
    h("b", {}, id),
    broken && icon("warning", "has a problem"),
    changeOf(page, index) && icon("changed", "changed since publishing"),
    page.timetable.pinned.includes(index) && icon("pin", "pinned"),
    h("span", { class: "where" }, detail ?? (rooms.join(", ") || title)),
    h("span", { class: "size" }, number(students)),
  );
  element.addEventListener("pointerdown", (press) => beginDrag(press, index, id));
  return element;
}

/** @param {string} text @param {import("./selection.js").Subject} subject */
export const link = (text, subject) => h("button", { type: "button", class: "link", onclick: () => visit(subject) }, text);

/** @param {Solved} page @param {number} index */
export const examLink = (page, index) => link(at(page.problem.exams, index).id, { kind: "exam", index });

/** @param {Solved} page @param {number} index */
export const slotLink = (page, index) => (index < 0 ? "No slot" : link(at(page.problem.slots, index).name, { kind: "slot", index }));
