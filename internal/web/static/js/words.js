const numbers = new Intl.NumberFormat("en-GB");
const days = new Intl.DateTimeFormat("en-GB", { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" });

const moments = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export const CHANGES = { added: "Added", dropped: "Dropped", moved: "Moved", room: "Other room" };

/** @param {string} time */
export const moment = (time) => moments.format(new Date(time));

export const DAY = 24 * 60 * 60 * 1000;

/** @param {number} n */
export const number = (n) => numbers.format(n);

/** @param {number} n */
export const signed = (n) => (n < 0 ? `−${number(-n)}` : `+${number(n)}`);

/** @param {number} n @param {string} one @param {string} [many] */
export const count = (n, one, many = `${one}s`) => `${number(n)} ${n === 1 ? one : many}`;

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} date such as 2027-06-07 */
export const dayName = (date) => days.format(Date.parse(date)).replace(",", "");

/** Counts from Monday. @param {string} date */
export const weekday = (date) => (new Date(date).getUTCDay() + 6) % 7;

/** @param {string} date @param {number} later */
export const addDays = (date, later) => new Date(Date.parse(date) + later * DAY).toISOString().slice(0, 10);

/** @param {Score} score */
export function verdict(score) {
  if (score.broken > 0) return `Not valid: ${count(score.broken, "problem")}`;
  return score.clashing > 0 ? `Valid, with a clash for ${count(score.clashing, "student")}` : "Valid timetable";
}
