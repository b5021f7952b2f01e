// Finds an exam, a room or a student.

import { h, redraw } from "./dom.js";
import { icon } from "./icons.js";
import { visit, visitStudent } from "./selection.js";
import { get } from "./server.js";
import { fail, page } from "./session.js";
import { capital, number } from "./words.js";

export function searchBox() {
  const box = h("input", {
    id: "search",
    role: "combobox",
    autocomplete: "off",
    placeholder: "Find an exam, room or student",
    "aria-label": "Find an exam, room or student",
    "aria-controls": "matches",
    "aria-expanded": false,
    "aria-keyshortcuts": "/",
  });
  const list = h("div", { id: "matches", role: "listbox", "aria-label": "Matches", hidden: true });
  /** @type {Match[]} */
  let matches = [];
  let active = 0;
  let searching = Promise.resolve();

  /** @param {boolean} open */
  function draw(open) {
    const options = matches.map((match, k) =>
      h(
        "div",
        { id: `match-${k}`, role: "option", "aria-selected": k === active, onclick: () => choose(match) },
        h("span", { class: "tag" }, capital(match.kind)),
        h("b", {}, match.name),
        h("span", { class: "soft" }, match.detail),
      ),
    );
    const none = h("div", { id: "match-0", role: "option", "aria-disabled": true }, "Nothing has that name");
    const more = matches.at(-1)?.more;
    const further =
      more !== undefined && h("div", { role: "option", class: "soft", "aria-disabled": true }, `And ${number(more)} more; go on typing`);
    redraw("matches", open && (options.length > 0 ? [options, further] : none));
    list.hidden = !open;
    box.setAttribute("aria-expanded", String(open));
    box.setAttribute("aria-activedescendant", open ? `match-${active}` : "");
  }

  /** @param {Match} match */
  function choose({ kind, index }) {
    box.value = "";
    if (kind === "student") visitStudent(index);
    else visit({ kind, index });
  }

  async function search() {
    const text = box.value;
    const found = await get("search", { revision: page.revision, text }).catch(fail);
    if (text !== box.value) return;
    matches = found ?? [];
    active = 0;
    draw(text.trim() !== "" && document.activeElement === box);
  }

  box.addEventListener("input", () => {
    searching = search();
  });
  box.addEventListener("blur", () => draw(false));
  box.addEventListener("keydown", async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && matches.length > 0) {
      event.preventDefault();
      active = (active + step + matches.length) % matches.length;
      draw(true);
    }
    if (event.key === "Escape") draw(false);
    if (event.key !== "Enter") return;
    await searching;
    const match = matches[active];
    if (match && box.value) choose(match);
  });
  list.addEventListener("mousedown", (event) => event.preventDefault()); // or the box would lose the focus, and close the list
  return h("div", { class: "search" }, icon("search"), box, list);
}
