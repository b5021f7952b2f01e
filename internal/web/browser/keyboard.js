// A bare export through all four steps, with the keyboard alone. Its columns must be chosen, and its ids look like markup.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { download, inFolder, inspect, page, play, see, settled, toNumber, total } from "./harness.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const MOST_TABS = 80;
const SLOTS = 18;

/** @param {string[]} keys */
async function press(...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
    await settled();
  }
}

/** @param {string} selector */
const hasFocus = (selector) => page.evaluate((selector) => document.activeElement?.matches(selector), selector);

/** @param {string} selector @param {string[]} keys to press there */
async function tabTo(selector, ...keys) {
  await page.locator(selector).first().waitFor();
  for (let tabs = 0; !(await hasFocus(selector)); tabs++) {
    assert.ok(tabs < MOST_TABS, `the Tab key does not reach ${selector}`);
    await page.keyboard.press("Tab");
  }
  await press(...keys);
}

/** @param {string} name @param {string} content */
async function choose(name, content) {
  writeFileSync(inFolder(name), content);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), tabTo("#choose-load", "Enter")]);
  await chooser.setFiles(inFolder(name));
}

function exportText() {
  const rows = ["Ref,Site,Item", `u1000,North,${MARKUP}`];
  for (let student = 0; student < 300; student++) {
    const exams = [student % 30, (7 * student + 1) % 29, (student + 11) % 30];
    rows.push(...[...new Set(exams)].map((exam) => `u${1000 + student},LT${100 + ((7 * exam + student) % 31)},EX${100 + exam}`));
  }
  return rows.join("\n");
}

async function load() {
  await choose("june.pdf", "%PDF");
  await see("unknown kind of file");
  await inspect("wrong-file");
  await choose("june.csv", exportText());
  await see("This cannot be read yet");
  await inspect("unreadable");
  await tabTo("#student_column", "ArrowDown");
  await tabTo("#exam_column", "End");
  await tabTo("#reread", "Enter");
  await see("When are the exams?");
  await tabTo(".days label:nth-child(3) input", "Space");
  await tabTo("#reread", "Enter");
  await page.locator("body:not([data-busy])").waitFor();
  await see(`9 days with 2 starts make ${SLOTS} slots`);
  await inspect("calendar-form");
  await tabTo("#use-calendar", "Enter");
  await page.locator("#onward:focus").waitFor();
  await press("Enter");
}

async function solve() {
  await tabTo("#objective-clock", "ArrowDown");
  await page.locator("#objective-penalty:checked:focus").waitFor();
  await press("ArrowUp");
  await tabTo("#seconds", "End");
  await tabTo("#solve", "Enter");
  await see("Improving a valid timetable");
  await tabTo("#stop", "Enter");
  await tabTo("#onward", "Enter");
}

/** @param {string} text @param {string} subject that the panel then shows */
async function find(text, subject) {
  await press("/");
  await page.keyboard.type(text);
  await press("Enter");
  await page.locator("#subject:focus", { hasText: subject }).waitFor();
}

async function arrowToBest() {
  const target = await page.locator(".cell:has(.offer i)").boundingBox();
  for (let step = 0; !(await hasFocus(".cell:has(.offer i) .slot")); step++) {
    const here = await page.locator(".cell:has(:focus)").boundingBox();
    assert.ok(here && target && step < SLOTS, "the arrow keys do not reach the best slot");
    if (here.y !== target.y) await press(here.y < target.y ? "ArrowDown" : "ArrowUp");
    else await press(here.x < target.x ? "ArrowRight" : "ArrowLeft");
  }
}

async function adjust() {
  await page.locator("#total").waitFor();
  const before = await total();
  await find("U1000", "Student u1000");
  await inspect("student");
  await find("<img", MARKUP);
  await tabTo("#pick-up", "Enter");
  await page.locator(".holding .slot:focus").waitFor();
  await press("Escape", "Enter");
  await page.locator(".holding .slot:focus").waitFor();
  await arrowToBest();
  const price = toNumber(await page.locator(".offer:has(i) b").innerText());
  await press("Enter");
  await page.locator(".chip:focus", { hasText: MARKUP }).waitFor();
  await press("Control+z");
  assert.equal(await total(), before);
  await press("Control+y");
  assert.equal(await total(), before + price);
  await press("p");
  await see(`Pinned ${MARKUP}`);

  await tabTo("#to-rules", "Enter");
  for (const [cell, text] of Object.entries({ exams: "EX101, EX102", when: "Friday pm", weight: "50" })) {
    await tabTo(`#rule-${cell}`);
    await page.keyboard.type(text);
  }
  await press("Enter");
  await see("a wish, of weight 50");
  await tabTo("#onward", "Enter");
  await tabTo("#improve", "Enter");
  await tabTo("#seconds", "End");
  await tabTo("#improve-now", "Enter");
  await see("Improving a valid timetable");
  await tabTo("#stop", "Enter");
  await page.locator("#improve-now").waitFor();
  assert.equal(await page.locator("main img").count(), 0);
}

await play(async () => {
  await load();
  await solve();
  await adjust();
  await tabTo("#step-publish", "Enter");
  for (const key of ["timetable.xlsx", "problem.xlsx"]) await download(() => tabTo(`[id="get-${key}"]`, "Enter"));
  return { total: await total(), command: await page.locator("#command").innerText() };
});
