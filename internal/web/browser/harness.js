// What the scenarios share. cmd/ettp-cg's tests run each as: node SCENARIO BROWSER ADDRESS FOLDER

import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { chromium, firefox } from "playwright-core";

const [executablePath = "", address = "", folder = ""] = process.argv.slice(2);
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
export const PHONE = { width: 390, height: 740 };
const LAPTOP = { width: 1280, height: 768 };
const DESKTOP = { width: 1920, height: 1080 };
const PATIENCE_MS = 60_000;

const inFirefox = /firefox/i.test(executablePath);
const firefoxUserPrefs = { "browser.download.folderList": 2, "browser.download.dir": folder, "browser.download.alwaysOpenPanel": false };

const browser = await (inFirefox
  ? firefox.launch({ executablePath, channel: "moz-firefox", firefoxUserPrefs })
  : chromium.launch({ executablePath, args: FLAGS }));
const context = await browser.newContext({ viewport: LAPTOP, locale: "en-GB" });
context.setDefaultTimeout(PATIENCE_MS);

/** @type {string[]} */
const faults = [];
context.on("weberror", (error) => faults.push(String(error.error().stack)));
context.on("console", (message) => /Content Security Policy|Trusted/i.test(message.text()) && faults.push(message.text()));
context.on(
  "request",
  (request) => [address, "file:", "blob:", "data:"].some((own) => request.url().startsWith(own)) || faults.push(`a request for ${request.url()}`),
);

export async function openTab() {
  const tab = await context.newPage();
  await tab.goto(address);
  await tab.locator("#title").waitFor({ state: "attached" });
  return tab;
}

export const page = await openTab();

/** @param {string} name */
export const inFolder = (name) => join(folder, name);

/** Waits until no change is under way. */
export const settled = () => page.locator("body:not([data-busy])").waitFor();

/** @param {string} selector */
export async function click(selector) {
  await page.locator(selector).first().click();
  await settled();
}

/** @param {string | RegExp} text */
export const see = (text) => page.getByText(text).first().waitFor();

/** @param {string} text */
export const toNumber = (text) => Number(text.replace("−", "-").replace(/[^\d-]/g, ""));

export const total = async (tab = page) => toNumber(await tab.locator("#total").innerText());

/** Has axe-core judge the page as it stands, and photographs it if ETTP_SCREENSHOTS names a folder. @param {string} name */
export async function inspect(name, sizes = [DESKTOP, LAPTOP]) {
  await settled();
  await page.evaluate(axe.source);
  /** @type {import("axe-core").AxeResults} */
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  for (const { id, nodes } of violations) faults.push(`${name}: ${id}: ${nodes[0]?.html} ${nodes[0]?.failureSummary}`);
  if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) faults.push(`${name}: the page is wider than the window`);
  const album = process.env.ETTP_SCREENSHOTS;
  for (const size of album ? sizes : []) {
    await page.setViewportSize(size);
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await page.screenshot({ path: join(album ?? "", `${name}-${size.width}.png`), fullPage: await page.evaluate(() => scrollY === 0) });
  }
}

/** Firefox's driver does not tell of a download, so this watches the folder. @param {() => Promise<void>} action */
async function watchDownload(action) {
  const before = readdirSync(folder);
  await action();
  for (const started = Date.now(); Date.now() - started < PATIENCE_MS; await page.waitForTimeout(100)) {
    const [file, ...parts] = readdirSync(folder).filter((name) => !before.includes(name));
    if (file && parts.length === 0 && !file.endsWith(".part") && statSync(inFolder(file)).size > 0) return inFolder(file);
  }
  throw new Error("nothing was downloaded");
}

/** Saves what an action downloads, and returns its path. @param {() => Promise<void>} action */
export async function download(action) {
  if (inFirefox) return watchDownload(action);
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  await file.saveAs(inFolder(file.suggestedFilename()));
  return inFolder(file.suggestedFilename());
}

/** Runs a scenario, and prints what it returns as JSON. @param {() => Promise<object>} scenario */
export async function play(scenario) {
  try {
    console.log(JSON.stringify(await scenario()));
  } catch (error) {
    console.error(faults.join("\n"), (await page.locator("body").innerText()).replace(/\s+/g, " "));
    throw error;
  } finally {
    await browser.close();
  }
  assert.deepEqual(faults, []);
}
