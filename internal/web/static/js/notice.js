// Says what has just happened, to the eye and to a screen reader.

import { h, redraw } from "./dom.js";
import { icon } from "./icons.js";
import { capital } from "./words.js";

const SHOWN_MS = 5000;
let timer = 0;

/** @param {"news" | "alarm"} place @param {string} text */
function lasting(place, text) {
  const close = h("button", { type: "button", onclick: () => redraw(place) }, "Close");
  return h("p", { class: `notice lasting ${place === "alarm" ? "bad" : ""}` }, place === "alarm" && icon("warning"), h("span", {}, text), close);
}

/** News of several sentences tells of side effects, and stays until it is closed. @param {string} text */
export function tell(text) {
  clearTimeout(timer);
  redraw("alarm");
  if (text.includes(". ")) return redraw("news", lasting("news", text));
  redraw("news", text && h("p", { class: "notice" }, text));
  timer = setTimeout(() => redraw("news"), SHOWN_MS);
}

/** @param {string} text */
export function alarm(text) {
  redraw("news");
  redraw("alarm", lasting("alarm", text.includes(".") ? text : capital(text)));
}
