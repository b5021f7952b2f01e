// The calendar of days and slots. It is one stop for the Tab key, and the arrow keys move within it.

import { meter } from "./controls.js";
import { at, classes, focus, h, redraw, styled } from "./dom.js";
import { changeOf, chip, examsBySlot, isMarked, seated } from "./exams.js";
import { icon } from "./icons.js";
import { layOut, neighbour } from "./layout.js";
import { cheapest, offerCover, offerDetails } from "./offers.js";
import { drop, selection, visit } from "./selection.js";
import { capital, count, dayName, number } from "./words.js";

// Sizes in pixels, as in adjust.css.
const LINE = 24;
const CELL_FRAME = 46;
const DAY_HEADING = 32;
const PAGE_FRAME = { height: 124, width: 380 };
const CODE_LETTER = 8;
const NARROWEST_CODE = 60;
const PADDING = 11;

const LINES = { least: 3, most: 9 };
const MOST_ROOM_METERS = 30;
const MOST_UNPLACED = 60;

/** How many exams a slot lists so that, if possible, the whole calendar fits the window. Crowded slots list codes alone, side by side.
 * @param {Solved} page @param {import("./layout.js").Layout} layout @param {number} fullest */
function capacity(page, layout, fullest) {
  const height = innerHeight - PAGE_FRAME.height - (DAY_HEADING * layout.days.length) / layout.columns;
  const fitting = Math.floor((height / layout.slotRows - CELL_FRAME) / LINE);
  const lines = Math.max(Math.min(fitting, fullest, LINES.most), LINES.least);
  const code = PADDING + CODE_LETTER * Math.max(...page.problem.exams.map(({ id }) => id.length));
  const abreast = Math.floor(((innerWidth - PAGE_FRAME.width) / layout.columns - PADDING) / Math.max(code, NARROWEST_CODE));
  return { lines, abreast: selection.expanded || fullest <= 2 * lines ? 1 : Math.max(abreast, 1) };
}

/** The exams that fit, in their order. Those that are marked, broken, changed or pinned get a place first.
 * @param {Solved} page @param {number[]} exams @param {number} places */
function visible(page, exams, places) {
  if (selection.expanded || exams.length <= places) return exams;
  const { broken_exams, pinned } = page.timetable;
  const urgent = [exams.filter((e) => isMarked(page, e)), exams.filter((e) => broken_exams.includes(e) || changeOf(page, e) || pinned.includes(e))];
  const chosen = [...new Set([...urgent.flat(), ...exams])].slice(0, places - 1);
  return exams.filter((exam) => chosen.includes(exam));
}

/** A meter for each room, or else one for the slot. @param {Solved} page @param {number} slot @param {number[]} exams */
function meters(page, slot, exams) {
  const { rooms, slots } = page.problem;
  if (rooms.length === 0 || rooms.length > MOST_ROOM_METERS) {
    return meter(at(page.timetable.students, slot), at(slots, slot).seats || Math.max(...page.timetable.students));
  }
  return seated(page, exams).map((students, room) => !at(rooms, room).closed.includes(slot) && meter(students, at(rooms, room).seats));
}

/** @param {Solved} page @param {number} index @param {number[]} exams @param {number} places */
function cell(page, index, exams, places) {
  const { name, date, time, seats } = at(page.problem.slots, index);
  const { subject } = selection;
  const students = at(page.timetable.students, index);
  const broken = page.timetable.broken_slots.includes(index);
  const tabindex = index === selection.slot ? 0 : -1;
  const choose = () => (selection.held ? drop(index) : visit({ kind: "slot", index }));
  const head = h(
    "button",
    { type: "button", id: `slot-${index}`, class: "slot", tabindex, onclick: choose },
    date && h("span", { class: "unseen" }, dayName(date)),
    h("b", {}, date ? time : capital(name)),
    index < page.timetable.sat && h("span", { class: "soft" }, "past"),
    broken && icon("warning", "has a problem"),
    h(
      "span",
      { class: "seats" },
      seats > 0 ? [`${number(students)} / ${number(seats)}`, h("span", { class: "unseen" }, " seats")] : count(students, "student"),
    ),
  );
  const shown = visible(page, exams, places);
  const rest = exams.length - shown.length;
  const list = h(
    "div",
    { class: "exams" },
    shown.map((exam) => chip(page, exam, { id: `exam-${exam}`, tabindex })),
    rest > 0 && h("button", { type: "button", class: "more", tabindex, onclick: choose }, `+${number(rest)} more`),
  );
  const look = classes(
    "cell",
    index < page.timetable.sat && "past",
    broken && "broken",
    subject.kind === "slot" && subject.index === index && "chosen",
  );
  return h("div", { id: `cell-${index}`, class: look, "data-slot": index }, head, h("div", { class: "meters" }, meters(page, index, exams)), list);
}

/** @param {Solved} page */
function unplaced(page) {
  const exams = page.timetable.slots.flatMap((slot, exam) => (slot < 0 ? [exam] : []));
  const chips = exams.slice(0, MOST_UNPLACED).map((exam) => chip(page, exam, { id: `exam-${exam}` }, ""));
  return exams.length > 0 && h("div", { class: "tray" }, h("b", {}, `${count(exams.length, "exam")} without a slot`), chips);
}

/** @param {Event} event */
function slotOf({ target }) {
  const slot = target instanceof Element && target.closest("[data-slot]")?.getAttribute("data-slot");
  return slot ? Number(slot) : undefined;
}

/** @param {HTMLElement} element @param {Solved} page @param {import("./layout.js").Layout} layout */
function listen(element, page, layout) {
  /** @param {Event} event */
  const point = (event) => {
    const slot = slotOf(event);
    if (selection.held && slot !== undefined) redraw("offer", offerDetails(page, selection.held, slot));
  };
  element.addEventListener("pointerover", point);
  element.addEventListener("focusin", (event) => {
    point(event);
    const slot = slotOf(event) ?? selection.slot;
    for (const stop of element.querySelectorAll('[tabindex="0"]')) stop.setAttribute("tabindex", "-1");
    for (const stop of element.querySelectorAll(`#cell-${slot} button`)) stop.setAttribute("tabindex", "0");
    selection.slot = slot;
  });
  element.addEventListener("keydown", (event) => {
    const next = event.altKey ? undefined : neighbour(layout.cells, selection.slot, event.key);
    if (next === undefined) return;
    event.preventDefault();
    focus(`slot-${next}`);
    document.getElementById(`cell-${next}`)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
}

/** Lays the prices of the held exam over the slots, which is quicker than drawing them again.
 * @param {Solved} page @param {Element | null} element the grid */
export function coverSlots(page, element) {
  const { held } = selection;
  if (!held || !element) return;
  const home = at(page.timetable.slots, held.exam);
  const best = cheapest(held.offers, home);
  element.classList.add("holding");
  for (const [slot, cell] of element.querySelectorAll(".cell").entries()) {
    cell.classList.remove("chosen");
    cell.querySelector(".offer")?.remove();
    cell.querySelector(".slot")?.setAttribute("aria-describedby", `offer-${slot}`);
    cell.append(offerCover(at(held.offers.slots, slot), slot, { home, best }));
  }
}

/** @param {Solved} page */
export function grid(page) {
  const layout = layOut(page.problem.slots);
  const lists = examsBySlot(page);
  const { lines, abreast } = capacity(page, layout, Math.max(...lists.map((list) => list.length)));
  const days = layout.days.map(({ date, open, row, column }) =>
    styled(h("div", { class: "day", "aria-hidden": true }, dayName(date), !open && h("small", {}, "no exams")), { row, column }),
  );
  const cells = lists.map((exams, slot) => styled(cell(page, slot, exams, lines * abreast), at(layout.cells, slot)));
  const element = h("div", { id: "grid", class: classes("grid", abreast > 1 && "dense", selection.expanded && "expanded") }, days, cells);
  coverSlots(page, element);
  listen(element, page, layout);
  return [unplaced(page), styled(element, { columns: layout.columns, lines, abreast })];
}
