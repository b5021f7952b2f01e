// Offers an exam the rooms that are open in its slot, each with its price or what it would break.

import { field, form, select } from "./controls.js";
import { at, h } from "./dom.js";
import { sharesOf } from "./exams.js";
import { get } from "./server.js";
import { change, fail } from "./session.js";
import { signed } from "./words.js";

/** @param {Solved} page @param {number} exam @param {RoomOffer} offer */
function label(page, exam, { room, change, breaks }) {
  const shares = sharesOf(page, exam).filter(([used]) => !at(page.problem.rooms, used).for);
  const price = shares.length === 1 && shares[0]?.[0] === room ? "here now" : change === 0 ? "same total" : `${signed(change)} to the total`;
  return `${at(page.problem.rooms, room).name}: ${breaks || price}`;
}

/** @param {Solved} page @param {number} exam @param {number} slot */
export function roomChooser(page, exam, slot) {
  const chooser = select("room", [["", "Best free room"]], "", () => {});
  /** @param {RoomOffer[]} offers */
  const fill = (offers) => {
    const free = offers.filter(({ breaks }) => !breaks).sort((a, b) => a.change - b.change);
    for (const [name, group] of Object.entries({ Free: free, "Would break something": offers.filter(({ breaks }) => breaks) })) {
      const options = group.map((offer) => h("option", { value: offer.room }, label(page, exam, offer)));
      if (options.length > 0) chooser.append(h("optgroup", { label: name }, options));
    }
  };
  get("rooms", { revision: page.revision, exam }).then(fill, (error) => (chooser.isConnected ? fail(error) : undefined));
  /** @param {(message: string) => void} complain */
  const submit = (complain) =>
    chooser.value ? change("reseat", { exam, room: Number(chooser.value) }, complain) : change("move", { exam, slot }, complain);
  return form("room-form", submit, field("Another room", chooser), h("button", { id: "reseat", class: "button" }, "Change the room"));
}
