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

/** @param {Page} next */
function show(next) {
  if (page && next.revision < page.revision) return;
  page = next;
  listeners.page();
}

/** Reports an error, by default as a notice. @param {unknown} error @param {(message: string) => void} [complain] */
export async function fail(error, complain = alarm) {
  if (!(error instanceof Refusal)) throw error;
  if (error.stale) await get("page").then(show, () => {});
  (error.stale || error.gone ? alarm : complain)(error.message);
}

/** Makes a change after those under way, unless one of them fails. It resolves to whether it was made.
 * @template {keyof Changes} Path @param {Path} path @param {Changes[Path]} body @param {(message: string) => void} [complain] */
export function change(path, body, complain) {
  const turn = pending > 0 ? queue : Promise.resolve(true);
  setPending(pending + 1);
  queue = turn.then((sound) => sound && send(path, body, complain)).finally(() => setPending(pending - 1));
  return queue;
}

/** @template {keyof Changes} Path @param {Path} path @param {Changes[Path]} body @param {(message: string) => void} [complain] */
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
    show(await get("page"));
    tell(solving ? "The solver has finished" : `In another tab: ${page.news || "the solver was started"}`);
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
