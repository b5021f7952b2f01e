// A tile that downloads one output.

import { button } from "./controls.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { tell } from "./notice.js";
import { request } from "./server.js";
import { fail, page } from "./session.js";

const KEPT_MS = 60_000; // for the browser to save a file

/** @param {Output} output @param {Record<string, number>} versions @param {HTMLElement} control */
async function download({ key, file }, versions, control) {
  if (control.ariaBusy === "true") return;
  control.ariaBusy = "true";
  try {
    const response = await request("download", { revision: page.revision, key, ...versions });
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
    tell(`Downloaded ${file}`);
  } catch (error) {
    await fail(error);
  }
  control.ariaBusy = "false";
}

/** @param {Output} output @param {Record<string, number>} [versions] that a list of changes compares */
export function tile(output, versions = {}) {
  const label = [
    icon("download"),
    h("span", {}, h("b", {}, output.title), h("small", {}, output.obstacle || output.description), h("code", {}, output.file)),
    h("span", { class: "working" }, "Working…"),
  ];
  const disabled = output.obstacle !== "" || page.run?.running;
  const control = button(`get-${output.key}`, label, () => download(output, versions, control), { class: "tile", disabled });
  return control;
}
