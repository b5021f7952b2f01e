// Makes or changes a calendar of dates, start times and days off.

import { ask, button, card, choice, field, form, input } from "./controls.js";
import { focus, h, redraw, styled } from "./dom.js";
import { change, page } from "./session.js";
import { addDays, count, DAY, dayName, weekday } from "./words.js";

const MOST_DAYS = 366;
const USUAL_SLOTS = 20;
const SATURDAY = 5;

/** The form's values. Days that have not been ticked or unticked are on from Monday to Friday.
 * @typedef {Omit<Calendar, "days_off"> & { dated: boolean, ticks: Map<string, boolean> }} Values */

/** @param {{first: string, last: string}} range */
function daysOf({ first, last }) {
  const length = (Date.parse(last) - Date.parse(first)) / DAY + 1;
  return length <= MOST_DAYS ? Array.from({ length }, (_, k) => addDays(first, k)) : [];
}

/** @param {Values} values @param {string} day */
const isOn = (values, day) => values.ticks.get(day) ?? weekday(day) < SATURDAY;

/** What is being typed, which outlasts a redrawing for as long as it is about the same calendar.
 * @type {{about: string, values: Values, untouched: string} | undefined} */
let typed;

/** @param {Calendar | undefined} calendar @returns {Values} */
function valuesOf(calendar) {
  if (calendar?.count === 0) {
    const ticks = new Map(daysOf(calendar).map((day) => [day, !calendar.days_off.includes(day)]));
    return { ...structuredClone(calendar), count: page.problem?.slots.length ?? USUAL_SLOTS, dated: true, ticks };
  }
  const soon = addDays(new Date().toISOString(), 35);
  const first = addDays(soon, -weekday(soon));
  const starts = ["09:00", "14:00"].map((time) => ({ time, minutes: 180, row: 0 }));
  const { count = USUAL_SLOTS, seats = 0 } = calendar ?? {};
  return { first, last: addDays(first, 11), starts, count, seats, dated: !calendar, ticks: new Map() };
}

/** Whether the days that are there differ in their slots. */
function daysDiffer() {
  const calendar = page.input?.calendar;
  if (!calendar || calendar.count > 0) return false;
  return (daysOf(calendar).length - calendar.days_off.length) * calendar.starts.length !== page.problem?.slots.length;
}

/** @param {Values} values */
function dayBoxes(values) {
  const days = daysOf(values);
  if (days.length === 0) return h("p", { class: "soft" }, "Give a first and a last day, at most a year apart.");
  const boxes = days.map((day) => {
    const toggle = () => {
      values.ticks.set(day, !isOn(values, day));
      redraw("days", dayBoxes(values));
    };
    return styled(choice({ type: "checkbox", id: `day-${day}`, checked: isOn(values, day), onchange: toggle }, dayName(day)), {
      column: weekday(day) + 1,
    });
  });
  const on = days.filter((day) => isOn(values, day)).length;
  const uneven = `${count(on, "day")}, not all with every start. Each keeps its own, and a new day gets those of the fullest.`;
  const sum = `${count(on, "day")} with ${count(values.starts.length, "start")} make ${count(on * values.starts.length, "slot")}.`;
  return [h("div", { class: "days" }, boxes), h("p", { class: "soft" }, daysDiffer() ? uneven : sum)];
}

/** @param {Values} values */
function startRows(values) {
  const { starts } = values;
  const refresh = () => {
    redraw("starts", startRows(values));
    redraw("days", dayBoxes(values));
  };
  const rows = starts.map((start, k) => {
    const time = input({ id: `start-${k}`, type: "time", required: true, value: start.time }, (time) => Object.assign(start, { time }));
    const length = input({ id: `length-${k}`, type: "number", min: 1, required: start.row === 0, value: start.minutes || "" }, (text) =>
      Object.assign(start, { minutes: Number(text) }),
    );
    const remove = () => {
      starts.splice(k, 1);
      refresh();
      focus("add-start");
    };
    const removal = starts.length > 1 && button(`remove-${k}`, "Remove", remove, { class: "button quiet", "aria-label": `Remove start ${k + 1}` });
    return h("div", { class: "fields" }, field(`Start ${k + 1}`, time), field("Minutes", length), removal);
  });
  const add = () => {
    starts.push({ time: "17:30", minutes: 120, row: 0 });
    refresh();
    focus(`start-${starts.length - 1}`);
  };
  return [rows, button("add-start", "Add a start time", add)];
}

/** @param {Values} values */
function details(values) {
  const seatsBox = input({ id: "seats", type: "number", min: 1, value: values.seats || "" }, (text) =>
    Object.assign(values, { seats: Number(text) }),
  );
  const differing = page.input?.calendar?.seats === 0 && page.problem?.slots.some(({ limited }) => limited);
  const seats = field("Seats in each slot", seatsBox, differing ? "They differ. Leave it empty to keep them" : "Leave it empty for no limit");
  if (!values.dated) {
    const slots = input({ id: "count", type: "number", min: 1, required: true, value: values.count }, (text) =>
      Object.assign(values, { count: Number(text) }),
    );
    return h("div", { class: "fields top" }, field("Number of slots", slots), seats);
  }
  /** @param {"first" | "last"} end */
  const date = (end) =>
    input({ id: end, type: "date", required: true, value: values[end] }, (day) => {
      values[end] = day;
      redraw("days", dayBoxes(values));
    });
  return h(
    "div",
    { class: "calendar-form" },
    h(
      "div",
      { class: "stack" },
      h("div", { class: "fields top" }, field("First day", date("first")), field("Last day", date("last")), seats),
      h("fieldset", {}, h("legend", {}, "Days with exams"), h("div", { id: "days", class: "stack" }, dayBoxes(values))),
    ),
    h("div", { id: "starts", class: "stack" }, startRows(values)),
  );
}

/** @param {Values} values @returns {Calendar} */
function calendarOf(values) {
  const { first, last, starts, seats, dated } = values;
  return { first, last, starts, seats, days_off: daysOf(values).filter((day) => !isOn(values, day)), count: dated ? 0 : values.count };
}

const subject = () => JSON.stringify([page.input?.id, page.input?.calendar]);

export const hasUnusedCalendar = () => typed?.about === subject() && JSON.stringify(calendarOf(typed.values)) !== typed.untouched;

/** Asks about a calendar that has been changed but not used. It resolves to whether the user goes on. */
export async function settleCalendar() {
  if (!typed || !hasUnusedCalendar()) return true;
  const { values } = typed;
  const answers = { stay: "Stay here", discard: "Discard the changes", apply: "Use it" };
  const answer = await ask("Use the calendar as you have changed it?", h("p", {}, "The changes in its form are not in use yet."), answers);
  if (answer === "stay" || (answer === "apply" && !(await change("calendar", calendarOf(values))))) return false;
  typed = undefined;
  if (page.input) redraw("calendar-holder", calendarForm(page.input));
  return true;
}

/** @param {Input} loaded */
function calendarForm(loaded) {
  if (typed?.about !== subject()) {
    const values = valuesOf(loaded.calendar);
    typed = { about: subject(), values, untouched: JSON.stringify(calendarOf(values)) };
  }
  const { values } = typed;
  /** @param {boolean} dated @param {string} label */
  const kind = (dated, label) => {
    const onchange = () => redraw("calendar-details", details(Object.assign(values, { dated })));
    return choice({ type: "radio", name: "dated", checked: dated === values.dated, onchange }, label);
  };
  /** @param {(message: string) => void} complain */
  const submit = async (complain) => {
    if (values.dated && daysOf(values).length === 0) return complain("the last day must follow the first, within a year");
    if (!(await change("calendar", calendarOf(values), complain))) return;
    if (typed) typed.untouched = JSON.stringify(calendarOf(typed.values));
    focus("onward");
  };
  return form(
    "calendar-form",
    submit,
    h(
      "div",
      { class: "actions", role: "radiogroup", "aria-label": "Kind of calendar" },
      kind(true, "Dates and times"),
      kind(false, "Only a number of slots"),
    ),
    h("div", { id: "calendar-details" }, details(values)),
    h("button", { id: "use-calendar", class: "button primary" }, "Use this calendar"),
  );
}

/** @param {Input} loaded */
export function calendarCard(loaded) {
  const slots = page.problem?.slots;
  const holder = h("div", { id: "calendar-holder" }, calendarForm(loaded));
  if (!slots) return card("When are the exams?", holder);
  const span = `${count(slots.length, "slot")}, from ${slots[0]?.name} to ${slots.at(-1)?.name}`;
  return h(
    "details",
    { id: "calendar-card", class: "card" },
    h("summary", {}, h("h2", {}, "Calendar"), h("span", { class: "soft" }, span)),
    h("p", {}, "Slots keep their own lengths, seats and costs, except for what you change here. A start time that you move keeps its exams."),
    holder,
  );
}
