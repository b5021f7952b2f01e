// Makes elements. Text only ever becomes text nodes and attributes, never markup.

/** @param {Child} child @returns {(Node | string)[]} */
const flatten = (child) => (Array.isArray(child) ? child.flatMap(flatten) : child ? [child] : []);

/** @param {Element} element @param {Attributes} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice("on".length), () => value());
    } else if (typeof value === "boolean" && !name.startsWith("aria-")) {
      element.toggleAttribute(name, value);
    } else if (value !== undefined) {
      element.setAttribute(name, String(value));
    }
  }
  for (const node of flatten(children)) element.append(node);
}

/** @template {keyof HTMLElementTagNameMap} Tag @param {Tag} tag @param {Attributes} attributes @param {Child[]} children */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  fill(element, attributes, children);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  fill(element, attributes, children);
  return element;
}

/** Sets CSS variables, as the content policy allows no style attribute.
 * @param {HTMLElement} element @param {Record<string, number>} variables */
export function styled(element, variables) {
  for (const [name, value] of Object.entries(variables)) element.style.setProperty(`--${name}`, String(value));
  return element;
}

/** @param {(string | false | undefined)[]} names */
export const classes = (...names) => names.filter(Boolean).join(" ");

/** @param {string} id */
export const focus = (id) => document.getElementById(id)?.focus();

/** Replaces the children of an element, if it is there. The focus, scrolling and open sections pass to the new elements with the same ids.
 * @param {string} id @param {Child[]} children */
export function redraw(id, ...children) {
  const container = document.getElementById(id);
  if (!container) return;
  const focused = container.contains(document.activeElement) ? document.activeElement?.id : undefined;
  const scrolled = [...container.querySelectorAll(".scrolls")].map((old) => ({ id: old.id, top: old.scrollTop, left: old.scrollLeft }));
  const sections = [...container.querySelectorAll("details")].map((old) => ({ id: old.id, open: old.open }));
  container.replaceChildren(...flatten(children));
  for (const { id, open } of sections) document.getElementById(id)?.toggleAttribute("open", open);
  for (const { id, top, left } of scrolled) document.getElementById(id)?.scrollTo(left, top);
  if (focused === undefined) return;
  const heir = document.getElementById(focused) ?? container.querySelector("h1, h2");
  if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
}

let released = Promise.resolve();
addEventListener("pointerdown", () => {
  released = new Promise((resolve) => {
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => resolve(), { once: true });
  });
});

/** Waits for the end of a click that is under way, which a redrawing would lose. */
export const clickEnded = () => released;

/** Indexes a list with a number that the server gave for it.
 * @template Item @param {Item[]} list @param {number} index */
export function at(list, index) {
  const item = list[index];
  if (item === undefined) throw new RangeError(`there is no item ${index}`);
  return item;
}
