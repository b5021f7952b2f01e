import { svg } from "./dom.js";

const PATHS = {
  check: "M3 8.5l3.3 3.3L13 4.7",
  cross: "M4 4l8 8M12 4l-8 8",
  warning: "M8 2L1.5 13.5h13zM8 6.5v3.2M8 11.6v.1",
  pin: "M5.5 2h5M6.3 2v4.5L4 9.5h8l-2.3-3V2M8 9.5v5",
  undo: "M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 010 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3",
  search: "M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM10.3 10.3L14 14",
  download: "M8 2v8M4.5 7L8 10.5 11.5 7M2.5 13.5h11",
  upload: "M8 10.5v-8M4.5 5.5L8 2l3.5 3.5M2.5 10.5v3h11v-3",
  changed: "M8 2.5L13.5 8 8 13.5 2.5 8z",
  lock: "M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 015 0v2.5",
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  back: "M13 8H3M7 4L3 8l4 4",
  next: "M3 8h10M9 4l4 4-4 4",
};

/** Without a label it is decoration. @param {keyof typeof PATHS} name @param {string} [label] */
export function icon(name, label) {
  const meaning = label ? { role: "img", "aria-label": label } : { "aria-hidden": true };
  return svg("svg", { class: "icon", viewBox: "0 0 16 16", ...meaning }, svg("path", { d: PATHS[name] }));
}
