// Holds the page as the program last gave it, and sends changes one at a time.

import { alarm, tell } from "./notice.js";
import { get, post, Refusal } from "./server.js";

const PULSE_MS = { solving: 300, idle: 1500 };

/** @type {Page} */
export let page;

/** Called with a new page, and when only the run has advanced. */
export const listeners = { page: () => {}, progress: () => {} };

let queue = Promise.resolve(true);
let pending = 0;
/** The changes under way, so that one which is asked for twice is made once. @type {Set<string>} */
const underWay = new Set();

/** Keeps a value apart for each work, so that what is typed for one never lands in another.
 * @template Value @param {() => Value} initial */
export function perWork(initial) {
  /** @type {Map<string | undefined, Value>} */
  const values = new Map();
  return () => {
    const value = values.get(page.input?.id) ?? initial();
    values.set(page.input?.id, value);
    return value;
  };
}

/** Arrives at a step even if that is the current one. @param {string} hash */
export function go(hash) {
  if (location.hash === hash) dispatchEvent(new Event("hashchange"));
  location.hash = hash;
}

/** @param {Page} next */
function show(next) {
  if (page && next.revision < page.revision) return;
  page = next;
  listeners.page();
}

/** Catches up with the other tabs, and says whether the same work is still open. */
async function catchUp() {
  const work = page.input?.id;
  show(await get("page"));
  if (page.input?.id === work) return true;
  go("#load");
  alarm(page.input ? `Another tab has opened ${page.input.name}, so this one shows it too.` : "Another tab has deleted this work.");
  return false;
}

/** Reports an error, by default as a notice. @param {unknown} error @param {(message: string) => void} [complain] */
export async function fail(error, complain = alarm) {
  if (!(error instanceof Refusal)) throw error;
  if (error.stale) await catchUp().catch(() => {});
  (error.stale || error.gone ? alarm : complain)(error.message);
}

/** Makes a change after those under way, unless one of them fails. It resolves to whether it was made.
 * @template {Exclude<keyof Changes, "propose">} Path @param {Path} path @param {Changes[Path]} body @param {(message: string) => void} [complain] */
export function change(path, body, complain) {
  const key = path + JSON.stringify(body);
  if (underWay.has(key) && !["undo", "redo"].includes(path)) return Promise.resolve(false);
  const turn = pending > 0 ? queue : Promise.resolve(true);
  underWay.add(key);
  setPending(pending + 1);
  queue = turn
    .then((sound) => sound && send(path, body, complain))
    .finally(() => {
      underWay.delete(key);
      setPending(pending - 1);
    });
  return queue;
}

/** @param {Exclude<keyof Changes, "propose">} path @param {Changes[Exclude<keyof Changes, "propose">]} body @param {(message: string) => void} [complain] */
async function send(path, body, complain) {
  try {
    show(await post(path, page.revision, body));
    tell(page.news);
    return true;
  } catch (error) {
    await fail(error, complain);
    return false;
  }
}

/** @param {number} changes */
function setPending(changes) {
  pending = changes;
  document.body.toggleAttribute("data-busy", pending > 0);
}

/** Follows the solver, and the changes made in other tabs. */
async function pulse() {
  const { revision, run } = await get("pulse");
  if (pending > 0 || revision < page.revision) return;
  if (revision > page.revision) {
    const solving = page.run?.running;
    if (await catchUp()) tell(solving ? "The solver has finished" : `In another tab: ${page.news || "the solver was started"}`);
  } else if (run && page.run?.running) {
    page.run = run;
    listeners.progress();
  }
}

export async function start() {
  show(await get("page"));
  if (page.input && !page.run) tell(page.news);
  if (!page.input && page.revision === 0 && page.news) alarm(page.news);
  let lastPulse = 0;
  let lost = false;
  for (;;) {
    await new Promise((resume) => setTimeout(resume, PULSE_MS.solving));
    if (!page.run?.running && performance.now() - lastPulse < PULSE_MS.idle) continue;
    lastPulse = performance.now();
    const failure = await pulse().catch((/** @type {unknown} */ error) => error);
    if (failure && !lost) await fail(failure);
    if (lost && !failure) tell("The program is answering again");
    lost = Boolean(failure);
  }
}
