// The pieces that every step is made of.

import { at, classes, h, redraw, styled } from "./dom.js";
import { icon } from "./icons.js";
import { number, verdict } from "./words.js";

/** @param {string} id @param {Child} label @param {() => void} onclick @param {Attributes} [attributes] */
export const button = (id, label, onclick, attributes) => h("button", { type: "button", id, class: "button", onclick, ...attributes }, label);

/** @param {string} href @param {string} label */
export const onward = (href, label) => h("a", { id: "onward", class: "button primary", href }, label, icon("next"));

/** @param {string} label @param {HTMLElement} control which has an id @param {string} [hint] */
export function field(label, control, hint) {
  const hintID = `${control.id}-hint`;
  if (hint) control.setAttribute("aria-describedby", hintID);
  return h("div", { class: "field" }, h("label", { for: control.id }, label), control, hint && h("small", { id: hintID }, hint));
}

/** @param {Attributes} attributes @param {(value: string) => void} typed */
export function input(attributes, typed) {
  /** @type {HTMLInputElement} */
  const element = h("input", { autocomplete: "off", oninput: () => typed(element.value), ...attributes });
  return element;
}

/** @param {string} id @param {string[][]} options value and label @param {string} chosen @param {(value: string) => void} choose */
export function select(id, options, chosen, choose) {
  const items = options.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  /** @type {HTMLSelectElement} */
  const element = h("select", { id, onchange: () => choose(element.value) }, items);
  return element;
}

/** A tick box or a radio button. @param {Attributes} attributes @param {Child} label @param {string} [hint] */
export const choice = (attributes, label, hint) =>
  h("label", { class: "choice" }, h("input", attributes), h("span", {}, h("span", {}, label), hint && h("small", {}, hint)));

/** A form that shows a refusal below itself, and is not sent twice at once.
 * @param {string} id @param {(complain: (message: string) => void) => Promise<unknown>} submit @param {Child[]} children */
export function form(id, submit, ...children) {
  const element = h("form", { id }, children, h("div", { id: `${id}-error`, role: "alert" }));
  let sending = false;
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (sending) return;
    sending = true;
    await submit((message) => {
      redraw("news"); // which might cover it
      redraw(`${id}-error`, banner("bad", h("p", {}, `That was not done: ${message}`)));
      element.lastElementChild?.scrollIntoView({ block: "nearest" });
    });
    sending = false;
  });
  return element;
}

/** @param {"good" | "warn" | "bad"} tone @param {Child[]} children */
export const banner = (tone, ...children) =>
  h("div", { class: `banner ${tone}` }, icon(tone === "good" ? "check" : "warning"), h("div", {}, children));

/** A heading that can take the focus. @param {"h1" | "h2"} tag @param {string} id @param {Child} text */
export const heading = (tag, id, text) => h(tag, { id, tabindex: -1 }, text);

/** @param {string} text @param {string} lead @param {Child} [action] */
export const title = (text, lead, action) =>
  h("div", { class: "title" }, h("div", {}, heading("h1", "title", text), h("p", { class: "soft" }, lead)), action);

/** @param {string} name @param {Child[]} children */
export const card = (name, ...children) => h("section", { class: "card" }, h("h2", {}, name), children);

/** @param {[value: number | string, name: string][]} list */
export function figures(list) {
  const items = list.map(([value, name]) => h("li", {}, h("b", {}, typeof value === "number" ? number(value) : value), ` ${name}`));
  return h("ul", { class: "figures" }, items);
}

/** @param {number} part @param {number} whole */
export const meter = (part, whole) =>
  styled(h("span", { class: classes("meter", part > whole && "over") }), { full: Math.min(part / Math.max(whole, 1), 1), size: whole });

/** @param {Score} score */
export const tone = (score) => (score.broken > 0 ? "bad" : score.clashing > 0 ? "warn" : "good");

/** @param {Score} score */
export const badge = (score) => h("span", { class: `badge ${tone(score)}` }, icon(tone(score) === "good" ? "check" : "warning"), verdict(score));

/** A message whose rules and pins are links. @param {Part[]} parts */
export function sentence(parts) {
  return parts.map(({ text, rule, pin }) => {
    if (rule) return h("a", { href: `#rules/${rule}` }, text);
    return pin ? h("a", { href: `#adjust/${encodeURIComponent(pin)}` }, text) : text;
  });
}

/** @param {string} id @param {string} name @param {Child[]} children */
export const fold = (id, name, ...children) => h("details", { id }, h("summary", {}, name), children);

/** @param {number} listed @param {number} all */
export const unlisted = (listed, all) => all > listed && h("p", { class: "soft" }, `And ${number(all - listed)} more.`);

/** Resolves to the id of an answer. The first is also that of Esc, and the last has the look.
 * @param {string} question @param {Child} details @param {Record<string, string>} answers labels by id @returns {Promise<string>} */
export function ask(question, details, answers, look = "primary") {
  const ids = Object.keys(answers);
  const buttons = ids.map((id) => button(id, answers[id], () => dialog.close(id), { class: classes("button", id === ids.at(-1) && look) }));
  const parts = [h("h2", { id: "question" }, question), details, h("div", { class: "actions" }, buttons)];
  /** @type {HTMLDialogElement} */
  const dialog = h("dialog", { "aria-labelledby": "question" }, h("div", { class: "stack" }, parts));
  document.body.append(dialog);
  dialog.showModal();
  buttons[0]?.focus();
  return new Promise((answer) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      answer(dialog.returnValue || at(ids, 0));
    });
  });
}

/** @param {string} question @param {string} detail @param {string} verb */
export const confirm = async (question, detail, verb) =>
  (await ask(question, h("p", {}, detail), { refuse: "Keep it", confirm: verb }, "danger")) === "confirm";
