// A session that is published, changes, is repaired and is published again. Nothing is typed twice.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { click, download, inFolder, inspect, openTab, PHONE, page, play, see, settled, total } from "./harness.js";

const STUDENTS = 150;
const SUBJECTS = ["MA", "PH", "CH", "HI", "EC", "BI"];

/** In the later export nobody takes HI103, some take the new LA101, and one student has taken another's place. */
function exportText(later = false) {
  const rows = ["Student ID,Course Code,Course Title,Duration"];
  for (let k = 0; k < STUDENTS; k++) {
    const exams = [0, 1, 2].map(
      (step) => `${SUBJECTS[(k + (step === 2 ? 1 : 0)) % SUBJECTS.length]}10${1 + ((Math.floor(k / SUBJECTS.length) + step) % 4)}`,
    );
    const taken = later ? [...exams.filter((exam) => exam !== "HI103"), ...(k % 10 === 0 ? ["LA101"] : [])] : exams;
    rows.push(...taken.map((exam) => `u${later && k === 7 ? 2000 : 1000 + k},${exam},Paper ${exam.slice(-1)} of <${exam.slice(0, 2)}>,2:00`));
  }
  return rows.join("\n");
}

/** @param {string} name @param {string} text */
async function drop(name, text) {
  await page.evaluate(
    ([name = "", text = ""]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, text],
  );
}

/** @param {string} kind @param {string} exams @param {string} [when] @param {string} [weight] */
async function addRule(kind, exams, when, weight) {
  await page.selectOption("#rule-kind", kind);
  for (const [cell, text] of Object.entries({ exams, when, weight })) if (text) await page.fill(`#rule-${cell}`, text);
  await click("#add-rule");
}

/** @param {string} name */
async function find(name) {
  await page.fill("#search", name);
  await page.getByRole("option", { name }).first().click();
  await page.locator("#subject", { hasText: name }).waitFor();
}

/** @param {string} key */
const get = async (key) => readFileSync(await download(() => page.locator(`[id="get-${key}"]`).click()), "utf8");

async function setUp() {
  await drop("week1.csv", exportText());
  await see("When are the exams?");
  await page.fill("#session", "June finals");
  await page.fill("#first", "2099-06-01");
  await see("Named the session June finals");
  await page.fill("#first", "2099-06-01");
  await page.fill("#last", "2099-06-05");
  await click("#step-solve");
  await see("Use the calendar as you have changed it?");
  await inspect("calendar-unused");
  await click("#apply");
  await see("24 exams in 10 slots");
  await drop("halls.csv", "Room,Capacity\nHall,24\nGym,20\nLibrary,16\nAttic,6");
  await see("New rooms: Hall, Gym");
  await click("#update");
  await page.selectOption("#zone", "Europe/London");
  await see("Set the time zone");
  await inspect("named");

  await click("a[href='#data']");
  await page.getByRole("button", { name: "Change Attic" }).click();
  await page.fill("#row-seats", "many");
  await click("#save-row");
  await see("That was not done");
  await inspect("data-rooms");
  await page.fill("#row-seats", "8");
  await click("#save-row");
  await see("Seats: 8");
  await click("#tab-students");
  await page.fill("#newcomer", "u1001");
  await click("#add-row");
  await page.fill("#row-extra-time", "25%");
  await click("#save-row");
  await see("Extra time: 25%");
  await inspect("data-students");

  await click("#onward");
  await click("a[href='#rules']");
  await addRule("before", "HI101, HI103");
  await addRule("never", "MA101", "Friday");
  await addRule("only", "MA101", "Friday", "5");
  await addRule("never", "PH101", "Monday");
  await addRule("never", "PH102", "Monday");
  await click("#drop-5");
  await page.dispatchEvent("#drop-6", "click", { detail: 2 }); // the second half of a double click, which Firefox's driver cannot make
  await settled();
  await see("4 rules");
}

async function solveAndPublish() {
  await click("#onward");
  await page.selectOption("#seconds", "600");
  await click("#solve");
  await see("Improving a valid timetable");
  await click("#step-publish");
  await see("The solver is running");
  await inspect("publish-running");
  await click("#step-solve");
  await click("#stop");
  await click("#onward");
  await find("CH101");
  await page.locator("#room option", { hasText: "Attic:" }).waitFor({ state: "attached" });
  await click("#pin");
  await click("#to-rules");
  await page.locator("#line-4", { hasText: "Not met in this timetable, at a cost of 5" }).waitFor();
  await click("#step-publish");
  await inspect("unpublished");
  await click("#publish");
  await see("Version 1 is published");
}

async function update() {
  const before = await total();
  await drop("week2.csv", exportText(true));
  await page.locator("#proposal", { hasText: /New exams: LA101.*Exams that have gone: HI103.*set aside/s }).waitFor();
  await inspect("proposal");
  await click("#update");
  await see("1 exam without a slot");
  await inspect("updated");
  await click("#undo");
  assert.equal(await total(), before);
  await click("#redo");
  await click("#panel a[href='#rules/2']");
  await click("#rewrite-2");
  await inspect("mending");
  assert.equal(await page.inputValue("#rule-exams"), "HI101, HI103");
  await page.fill("#rule-exams", "HI101, LA101");
  await click("#add-rule");
  await see("HI101 must be before LA101");
  await click("#onward");
}

/** The room is lost on a day when it is in use, but not by the pinned exam. @param {string} seating */
async function repair(seating) {
  const rows = seating.split(/\r?\n/).map((row) => row.split(","));
  const pinned = rows.find(([, exam]) => exam === "CH101")?.[2];
  const day = rows.find(([, exam, date, , , room]) => room === "Hall" && date !== pinned && exam !== "HI103")?.[2] ?? "";
  await find("Hall");
  await page.fill("#closure", day);
  await click("#close-room");
  await see(`Closed Hall: ${day}`);
  await inspect("closed");
  await click("#improve");
  assert.ok(await page.isChecked("#fewest"));
  await click("#improve-now");
  await see(/^Improve changed/);
  await page.locator("#improve-now").waitFor();
  await page.locator("#improved li", { hasText: "LA101 Added" }).waitFor();
  await page.locator(".chip", { hasText: "LA101" }).getByRole("img", { name: "changed since publishing" }).waitFor();
  await inspect("repaired");
  await page.reload();
  await click("#marks summary");
  await inspect("marks");
  await click("#dismiss");
  await page.locator("#improved").waitFor({ state: "detached" });
  return { day, pinned };
}

/** @param {string} before @param {string} after */
function studentsWhoseRowsDiffer(before, after) {
  const [old, now] = [new Set(before.split(/\r?\n/)), new Set(after.split(/\r?\n/))];
  const differing = [...old, ...now].filter((row) => old.has(row) !== now.has(row));
  return [...new Set(differing.map((row) => row.split(",")[0]))].sort();
}

async function compareVersions() {
  await click("#to-versions");
  await page.fill("#draft-name", "As repaired");
  await click("#keep-draft");
  await page.selectOption("#compare-from", { label: "Version 1" });
  await see(/1 added and 1 dropped/);
  await inspect("versions");
  await page.getByRole("button", { name: "Go back to Version 1" }).click();
  await see("Went back to Version 1");
  await click("#undo");
}

async function typeWhileAnotherTabOpensWork() {
  await click("#step-adjust");
  await click("#to-rules");
  await page.fill("#rule-exams", "MA10");
  const other = await openTab();
  await other.locator("#step-load").click();
  await other.locator("#example").click();
  await other.getByText("Read from example.xlsx").waitFor();
  await other.close();
  await see("Another tab has opened example");
  await see("1 Jun to 5 Jun 2099 · 24 exams, 150 students · version 2 published");
  await inspect("two-works");
  await click("#step-solve");
  await click("a[href='#rules']");
  assert.equal(await page.inputValue("#rule-exams"), "");
}

/** @param {string} html */
async function findAsAStudent(html) {
  writeFileSync(inFolder("students.html"), html);
  await page.setViewportSize(PHONE);
  await page.goto(pathToFileURL(inFolder("students.html")).href);
  await see("June finals · version 2");
  await inspect("finder", [PHONE]);
  await page.fill("#codes", "ma 101;PH-102  la101 and zz999");
  await see("Not found: zz999");
  await inspect("finder-found", [PHONE]);
  const table = readFileSync(await download(() => page.locator("#table").click()), "utf8");
  assert.deepEqual(table.match(/^"\w+/gm)?.sort(), ['"LA101', '"MA101', '"PH102']);
  const calendar = readFileSync(await download(() => page.locator("#calendar").click()), "utf8");
  assert.deepEqual(calendar.match(/^SUMMARY:\w+/gm)?.sort(), ["SUMMARY:LA101", "SUMMARY:MA101", "SUMMARY:PH102"]);
}

await play(async () => {
  await setUp();
  await solveAndPublish();
  const first = await get("seating.csv");
  await update();
  const { day, pinned } = await repair(first);
  await click("#onward");
  await page.locator("#told").waitFor();
  await inspect("changed");
  await click("#publish");
  await see("Version 2 is published");
  await click("#letters summary");
  await inspect("published");
  const [second, letters, finder] = [await get("seating.csv"), await get("changes.csv"), await get("find-my-exams.html")];
  const differing = studentsWhoseRowsDiffer(first, second);
  assert.deepEqual(letters.match(/^u\d+/gm)?.sort(), differing);
  assert.ok(differing.length < STUDENTS && (await page.locator("#told").innerText()) === `${differing.length} students`);
  assert.doesNotMatch(second, new RegExp(`${day},.*,Hall`));
  assert.match(second, new RegExp(`CH101,${pinned}`));
  for (const key of ["timetable.xlsx", "problem.xlsx"]) await get(key);
  const shown = { total: await total(), command: await page.locator("#command").innerText() };
  await compareVersions();
  await typeWhileAnotherTabOpensWork();
  await findAsAStudent(finder);
  return shown;
});
