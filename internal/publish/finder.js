// The script of the page for students. The address keeps the codes after its #, so a bookmark finds them again.

const box = /** @type {HTMLInputElement} */ (document.getElementById("codes"));
const rows = [...document.querySelectorAll("li")];

/** Without case, accents, signs, and the zeros that lead a number. @param {string} text */
const plain = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/(^|\D)0+(?=\d)/g, "$1");

const exams = rows.map((row) => ({ row, code: plain(row.dataset.exam ?? ""), title: plain(row.dataset.title ?? "") }));

/** Codes may hold spaces, so it takes the longest run of words that is one. Other words stand for the start of a code, or a part of a title.
 * @param {string} text */
function find(text) {
  /** @type {Set<HTMLElement>} */
  const found = new Set();
  const missing = [];
  /** @param {string[]} run @param {boolean} exactly */
  const matching = (run, exactly) => {
    const typed = plain(run.join(""));
    const alike = exams.filter(({ code, title }) => (exactly ? code === typed : code.startsWith(typed) || title.includes(typed)));
    const same = alike.filter(({ row }) => row.dataset.exam === run.join(" "));
    return exactly && same.length > 0 ? same : alike;
  };
  for (const item of text.split(/[,;]/)) {
    const words = item.split(/[\s/+&|]+/).filter(plain);
    while (words.length > 0) {
      const numbered = /^\p{L}+$/u.test(words[0] ?? "") && /^\d/.test(words[1] ?? "") && words[0]?.toLowerCase() !== "and";
      const least = numbered ? 2 : 1; // or a wrong MA 109 would find every MA
      const runs = words.map((_, k) => words.slice(0, words.length - k));
      const exact = runs.find((run) => matching(run, true).length > 0);
      const run = exact ?? runs.find((run) => run.length >= least && matching(run, false).length > 0);
      const taken = words.splice(0, run?.length ?? least).join(" ");
      if (!exact && taken.toLowerCase() === "and") continue;
      if (!run) missing.push(taken);
      for (const { row } of run ? matching(run, Boolean(exact)) : []) found.add(row);
    }
  }
  return { found, missing };
}

/** @param {string} id @param {string} text */
const say = (id, text) => document.getElementById(id)?.replaceChildren(text);

function show() {
  const { found, missing } = find(box.value);
  const asked = found.size + missing.length > 0;
  for (const row of rows) row.hidden = asked && !found.has(row);
  say("missing", missing.length > 0 ? `Not found: ${missing.join(", ")}` : "");
  say("count", asked ? `${found.size} ${found.size === 1 ? "exam" : "exams"} found` : `All ${rows.length} exams, in order of time`);
  document.getElementById("actions")?.toggleAttribute("hidden", found.size === 0);
}

/** @param {string} name @param {string} type @param {string} text */
function save(name, type, text) {
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([text], { type })), download: name }).click();
}

const chosen = () => rows.filter((row) => !row.hidden).map((row) => row.dataset);

/** A spreadsheet must take no cell for a formula. @param {string | undefined} text */
const cell = (text = "") => `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;

document.getElementById("print")?.addEventListener("click", () => print());
document.getElementById("calendar")?.addEventListener("click", () => {
  const parts = [document.getElementById("calendar")?.dataset.opening, ...chosen().map(({ event }) => event), "\nEND:VCALENDAR\n"];
  save("my-exams.ics", "text/calendar", parts.join("").replace(/\r?\n/g, "\r\n"));
});
document.getElementById("table")?.addEventListener("click", () => {
  const columns = ["exam", "title", "date", "start", "end", "room"];
  const lines = [columns, ...chosen().map((exam) => columns.map((name) => cell(exam[name])))];
  save("my-exams.csv", "text/csv", `\ufeff${lines.map((line) => `${line.join(",")}\r\n`).join("")}`);
});
box.form?.addEventListener("submit", (event) => {
  event.preventDefault();
  box.blur(); // which puts a phone's keyboard away
});
box.addEventListener("input", () => {
  show();
  history.replaceState(null, "", `#${new URLSearchParams({ exams: box.value })}`);
});
box.value = new URLSearchParams(location.hash.slice(1)).get("exams") ?? box.value;
show();
