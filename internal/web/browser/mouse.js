// The example through all four steps, with the mouse.

import assert from "node:assert/strict";
import { click, download, inspect, openTab, page, play, see, toNumber, total } from "./harness.js";

const DOWNLOAD_PAUSE_MS = 150; // Chromium drops downloads beyond ten a second

/** @param {import("playwright-core").Locator} cell */
const priceOf = async (cell) => toNumber(await cell.locator(".offer b").innerText());

const clashing = () => page.locator(".cell:has(.barred)", { hasText: "Clash" });

async function solve() {
  await page.selectOption("#seconds", "600");
  await click("#solve");
  await see("Improving a valid timetable");
  await inspect("solving");
  await click("#stop");
  await see("Go on to Adjust");
  await inspect("solved");
}

/** An exam that is fixed to a Monday morning is barred from mornings, and the cause leads to the new rule. */
async function contradict() {
  await click("a[href='#rules']");
  const fixed = (await page.locator("#line-2 p").innerText()).split(" · ")[1] ?? "";
  await page.selectOption("#rule-kind", "never");
  await page.fill("#rule-exams", "nonesuch");
  await page.fill("#rule-when", "mornings");
  await click("#add-rule");
  await see('there is no exam "nonesuch"');
  await inspect("rule-error");
  await page.fill("#rule-exams", fixed);
  await click("#add-rule");
  await click("#step-solve");
  await click("#solve");
  await see("No timetable can meet all of this");
  await inspect("infeasible");
  await page.getByRole("link", { name: "the rule on line 15" }).first().click();
  await click("#line-15.marked #weigh-15");
  await inspect("rules");
  await click("#save-weight");
  await page.locator("#line-15", { hasText: "a wish, of weight 100" }).waitFor();
  await click("#step-solve");
}

/** Picks up exams until one has a slot to go to, and one in which it would clash. */
async function pickUpMovable() {
  for (const chip of await page.locator(".grid .chip").all()) {
    const id = await chip.getAttribute("id");
    await chip.click();
    await see("Choose its new slot");
    if ((await page.locator(".offer i").count()) > 0 && (await clashing().count()) > 0) return page.locator(`#${id}`);
    await click("#put-back");
  }
  throw new Error("no exam can move");
}

async function moveAndPin() {
  const before = await total();
  const chip = await pickUpMovable();
  const best = page.locator(".cell:has(.offer i)");
  const [target, price] = [await best.getAttribute("id"), await priceOf(best)];
  const barred = page.locator(`#${await clashing().first().getAttribute("id")}`);
  await barred.hover();
  await page.locator("#offer", { hasText: /Clash for \d+ student/ }).waitFor();
  await inspect("holding");
  await best.click();
  await see(/^Moved /);
  assert.equal(await total(), before + price);

  await chip.dragTo(barred);
  await see(/^Not valid/);
  await click("#verdict");
  await inspect("broken");
  await click("#undo");
  await click("#undo");
  assert.equal(await total(), before);
  await click("#redo");
  assert.equal(await total(), before + price);

  await click("#expand"); // a full slot may hide it among "more"
  await chip.click();
  await click("#pin");
  await click("#expand");
  const offer = page.locator("#room option", { hasText: "Sports Hall:" });
  await page.selectOption("#room", await offer.getAttribute("value"));
  await click("#reseat");
  await see(/^Put .* in Sports Hall/);
  await click("#undo");
  await inspect("exam");
  await click("#improve");
  await page.fill("#max-changes", "3");
  await page.selectOption("#seconds", "600");
  await click("#improve-now");
  await see("Improving a valid timetable");
  await click("#stop");
  await page.locator("#improve-now").waitFor();
  await inspect("improved");
  assert.ok((await total()) <= before + price);
  assert.ok((await page.locator("#improved li", { hasText: "Moved" }).count()) <= 3);
  await page.locator(`#${target}`).locator(chip).getByRole("img", { name: "pinned" }).waitFor();
}

async function search() {
  await page.fill("#search", "hall");
  await page.getByRole("option", { name: "Great Hall" }).waitFor();
  await inspect("search");
  await page.fill("#search", "great");
  await page.getByRole("option", { name: "Great Hall" }).click();
  await page.locator("#subject", { hasText: "Great Hall" }).waitFor();
  await inspect("room");
  await click("#slot-0");
  await inspect("slot");
}

/** A file of another kind is refused, which shows that it has arrived. */
async function dropFile() {
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["?"], "notes.docx"));
    document.querySelector(".drop")?.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await see("notes.docx: unknown kind of file");
}

async function followInAnotherTab() {
  const shown = await total();
  const other = await openTab();
  assert.equal(await total(other), shown);
  await other.locator("#undo").click();
  await see(/^In another tab: Undone/);
  await other.close();
  await click("#redo");
  await page.reload();
  assert.equal(await total(), shown);
}

async function unpinForCertificate() {
  await see("Remove the pins");
  await click("#step-adjust");
  await page.locator(".grid .chip", { has: page.getByRole("img", { name: "pinned" }) }).click();
  await click("#pin");
  await see(/^Unpinned /);
  await click("#step-publish");
  await see("The proof of a lower bound");
}

await play(async () => {
  await inspect("empty");
  await dropFile();
  await click("#example");
  await see("Here is what was read");
  await inspect("loaded");
  await click("#calendar-card summary");
  await inspect("loaded-calendar");
  await click("#use-calendar");
  await see("The calendar is as it was");
  await click("#onward");
  await inspect("ready");
  await contradict();
  await solve();
  await click("#onward");
  await inspect("adjusting");
  await moveAndPin();
  await search();
  await followInAnotherTab();
  await click("#onward");
  await inspect("publishing");
  await unpinForCertificate();
  for (const tile of await page.locator(".tile").all()) await download(() => tile.click({ delay: DOWNLOAD_PAUSE_MS }));
  const shown = { total: await total(), command: await page.locator("#command").innerText() };

  await click("#step-load");
  await page.getByRole("button", { name: "Delete example" }).click();
  await inspect("deleting");
  await click("#confirm");
  await see("Start with your enrolments");
  return shown;
});
