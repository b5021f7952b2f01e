// Takes files that are chosen or dropped. With a work open, it shows what they would change, and asks.

import { settleCalendar } from "./calendar-form.js";
import { ask, banner, button, select } from "./controls.js";
import { h, redraw } from "./dom.js";
import { droppedFiles } from "./dropped.js";
import { alarm, tell } from "./notice.js";
import { post } from "./server.js";
import { change, fail, go, page } from "./session.js";
import { capital } from "./words.js";

/** A file in memory, with what the user says that it holds. @typedef {{name: string, data: Blob, role: string}} Upload */

/** @param {unknown} error */
const unreadable = (error) => alarm(`That cannot be loaded: ${error instanceof Error ? error.message : error}`);

/** @param {Upload[]} uploads */
function bodyOf(uploads) {
  const body = new FormData();
  for (const { name, data, role } of uploads) body.append(role || "file", data, name);
  return body;
}

/** @param {Upload[]} uploads */
const propose = (uploads) => post("propose", page.revision, bodyOf(uploads)).catch(fail);

/** @param {Upload[]} uploads @param {Proposal} proposal */
function effects(uploads, { files, roles, remarks, same, refusal }) {
  const rows = files.map(({ name, parts, lone, replaces }, k) => {
    /** @param {string} role */
    const correct = async (role) => {
      Object.assign(uploads[k] ?? {}, { role });
      const proposal = await propose(uploads);
      if (proposal) redraw("proposal", effects(uploads, proposal));
    };
    const options = roles.map((role) => [role, capital(role)]);
    const role = lone ? select(`role-${k}`, options, parts[0] ?? "", correct) : h("span", {}, capital(parts.join(", ")));
    if (lone) role.ariaLabel = `What ${name} holds`;
    return h(
      "li",
      {},
      h("div", {}, h("b", {}, name), replaces.length > 0 && h("small", {}, `In place of the ${parts.join(", ")} in ${replaces.join(", ")}`)),
      role,
    );
  });
  const changes = remarks.map((remark) => h("li", {}, capital(remark)));
  const nothing = same ? "This work already has all of it." : "No exam, student or room would change.";
  return [
    h("ul", { class: "rows" }, rows),
    refusal
      ? banner("bad", h("p", {}, `This work cannot take that: ${refusal}`))
      : [h("h3", {}, "What an update would change"), changes.length > 0 ? h("ul", {}, changes) : h("p", {}, nothing)],
    !refusal && h("p", { class: "soft" }, "Your calendar, rules, pins and timetable stay, unless they are listed here. Undo takes an update back."),
  ];
}

/** Resolves to the change that the user wants, if any. @param {Upload[]} uploads */
async function chooseChange(uploads) {
  if (!page.input) return "load";
  const { revision, input } = page;
  document.body.toggleAttribute("data-busy", true);
  const proposal = await propose(uploads).finally(() => document.body.removeAttribute("data-busy"));
  if (!proposal) return undefined;
  tell("");
  const details = h("div", { id: "proposal", class: "stack" }, effects(uploads, proposal));
  const answer = await ask(`Update ${input.name}, or start another work?`, details, {
    cancel: "Cancel",
    another: "Start another work",
    update: "Update this work",
  });
  if (answer === "cancel") return undefined;
  if (page.revision === revision) return answer === "update" ? "update" : "load?another";
  alarm("The work was changed in another tab meanwhile, so nothing was done. Drop the file again.");
  return undefined;
}

/** @param {File[]} files @param {{role?: string, others?: string[]}} about what they hold, and what is left out of a folder */
async function upload(files, { role = "", others = [] }) {
  if (files.length === 0 || document.querySelector("dialog")) return;
  if (files.reduce((bytes, file) => bytes + file.size, 0) >= page.max_bytes) {
    return alarm(`That is larger than the limit of ${page.max_bytes / 2 ** 20} MiB.`);
  }
  // A file that failed while it was being sent would look like a program that has gone.
  const uploads = await Promise.all(files.map(async (file) => ({ name: file.name, data: new Blob([await file.arrayBuffer()]), role })));
  if (!(await settleCalendar())) return;
  const path = role && !page.timetable ? "update" : await chooseChange(uploads);
  if (!path || !(await change(path, bodyOf(uploads)))) return;
  go(path === "update" && page.timetable ? "#adjust" : "#load");
  if (others.length > 0) tell(`${page.news.replace(/\.$/, "")}. Not read from the folder: ${others.join(", ")}.`);
}

/** @param {string} id @param {string} label @param {string} look @param {string} [role] of the one file that it takes */
export function chooser(id, label, look, role) {
  const picker = h("input", { type: "file", hidden: true, multiple: !role });
  picker.addEventListener("change", () => {
    upload([...(picker.files ?? [])], { role }).catch(unreadable);
    picker.value = ""; // so that the same file can be chosen again once it is corrected
  });
  return [button(id, label, () => picker.click(), { class: look }), picker];
}

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.toggleAttribute("data-dropping", event.dataTransfer?.types.includes("Files") ?? false);
});
addEventListener("dragleave", () => document.body.removeAttribute("data-dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.removeAttribute("data-dropping");
  if (!event.dataTransfer) return;
  droppedFiles(event.dataTransfer)
    .then(({ files, others }) => upload(files, { others }))
    .catch(unreadable);
});
