// Talks to the program. Addresses are relative, so each carries the token.

export class Refusal extends Error {
  /** @param {string} message @param {number} status 0 if the program is gone */
  constructor(message, status) {
    super(message);
    this.stale = status === 409;
    this.gone = status === 0 || status === 403;
  }
}

const GONE = "The program is no longer running. Your work is saved: start ettp-cg again, and it opens where you left off.";

/** @param {string} path @param {Record<string, string | number>} query @param {RequestInit} [init] */
export async function request(path, query, init) {
  const parameters = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
  const response = await fetch(`api/${path}${path.includes("?") ? "&" : "?"}${parameters}`, init).catch(() => undefined);
  if (!response || response.status === 403) throw new Refusal(GONE, 0);
  if (!response.ok) throw new Refusal((await response.text()).trim(), response.status);
  return response;
}

/** Go writes an empty list as null. @param {Response} response */
const parse = async (response) => JSON.parse(await response.text(), (_, value) => value ?? []);

/** @template {keyof Answers} Path @param {Path} path @param {Record<string, string | number>} query @returns {Promise<Answers[Path]>} */
export const get = async (path, query = {}) => parse(await request(path, query));

/** @template {keyof Changes} Path @param {Path} path @param {number} revision @param {Changes[Path]} body
 * @returns {Promise<Path extends "propose" ? Proposal : Page>} */
export async function post(path, revision, body) {
  return parse(await request(path, { revision }, { method: "POST", body: body instanceof FormData ? body : JSON.stringify(body) }));
}
