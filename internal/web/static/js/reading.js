// The account of what was read, a preview of each sheet, and the controls that correct a column.

import { banner, button, card, field, form, input, select } from "./controls.js";
import { classes, h, redraw } from "./dom.js";
import { change, perWork } from "./session.js";
import { capital, count } from "./words.js";

const WARNINGS_SHOWN = 5;

/** @type {Record<string, string>} */
const LAYOUTS = {
  long: "A row for each enrolment",
  wide: "A row for each student, exams across",
  "by-exam": "A row for each exam, students across",
  lists: "A list in one cell",
  ticks: "A grid of ticks",
  grouped: "Named once, then left empty below",
  columns: "A column for each exam",
  sheets: "A sheet for each exam",
  blocks: "A heading, then its rows",
};

/** The sheet that the user has turned to. */
const turned = perWork(() => ({ source: "" }));

/** @param {Input} loaded */
export function warnings(loaded) {
  const items = loaded.account.filter((remark) => remark.warning).map(({ file, text }) => h("li", {}, h("b", {}, file), `: ${text}`));
  if (items.length === 0) return undefined;
  const further = items.splice(WARNINGS_SHOWN);
  return banner(
    "warn",
    h("h2", {}, `${count(items.length + further.length, "thing")} to check`),
    h("ul", {}, items),
    further.length > 0 && h("details", { id: "further-warnings" }, h("summary", {}, `${further.length} more`), h("ul", {}, further)),
  );
}

/** The ways in which a file that is in doubt could be read. @param {Input} loaded */
export function rivalsCard(loaded) {
  const rows = loaded.rivals.map(({ reading, outcome, objection }, k) => {
    const about = [LAYOUTS[reading.layout ?? ""], objection && `But ${objection}`].filter(Boolean).join(". ");
    const choose = button(`rival-${k}`, "Read it this way", () => change("reading", reading));
    return h("li", {}, h("div", {}, h("b", {}, outcome), h("small", {}, about)), choose);
  });
  return rows.length > 0 && card("Which of these is right?", h("ul", { class: "rows" }, rows));
}

/** @param {Input} loaded */
export function accountCard(loaded) {
  const groups = [...new Set(loaded.account.map((remark) => remark.file))].map((file) => {
    const remarks = loaded.account.filter((remark) => remark.file === file);
    const items = remarks.map(({ text, warning }) => h("li", {}, warning && h("b", {}, "Check: "), text));
    return [h("h3", {}, file), h("ul", { class: "account" }, items)];
  });
  return h(
    "details",
    { id: "account", class: "card" },
    h(
      "summary",
      {},
      h("h2", {}, "The full account"),
      h("span", { class: "soft" }, "What each sheet and column was taken for, and what was left out"),
    ),
    groups,
    loaded.unlisted > 0 && h("p", {}, `And ${count(loaded.unlisted, "further remark")}, which ettp-cg info lists.`),
  );
}

/** @param {Preview} preview @param {Remark | undefined} fault */
function table(preview, fault) {
  if (preview.rows.length === 0) return h("p", { class: "soft" }, "There are no rows to show.");
  const columns = Array.from({ length: Math.max(...preview.rows.map((row) => row.cells.length)) }, (_, k) => preview.columns[k]?.role ?? "");
  const head = columns.map((role, k) => h("th", { scope: "col" }, `Column ${k + 1}`, role && h("span", { class: "tag" }, capital(role))));
  const rows = preview.rows.map(({ line, cells }) => {
    const faulty = fault?.file === preview.source && fault.line === line;
    const values = columns.map((role, k) => h("td", { class: classes(role && "used") }, cells[k]));
    return h("tr", { class: classes(faulty && "faulty") }, h("th", { scope: "row" }, String(line), faulty && " ◂ here"), values);
  });
  const content = h("table", { class: "preview" }, h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Line"), head)), h("tbody", {}, rows));
  return h("div", { class: "wide", tabindex: 0, role: "group", "aria-label": `The first rows of ${preview.name}` }, content);
}

/** @param {Input} loaded */
function sheets(loaded) {
  const { previews, fault } = loaded;
  const wanted = turned().source || fault?.file;
  const shown = previews.find(({ source }) => source === wanted) ?? previews.find(({ enrolments }) => enrolments) ?? previews[0];
  const tabs = previews.map((preview, k) => {
    const turn = () => {
      turned().source = preview.source;
      redraw("sheets", sheets(loaded));
    };
    return button(`sheet-${k}`, preview.name, turn, { class: "tab", "aria-pressed": preview === shown });
  });
  return [previews.length > 1 && h("div", { class: "tabs" }, tabs), shown && table(shown, fault)];
}

/** @param {Input} loaded */
function corrections(loaded) {
  const reading = { ...loaded.reading };
  const { columns = [], layout = "", header = 0 } = loaded.previews.find(({ enrolments }) => enrolments) ?? {};
  const single = columns.map(({ option, name }) => [option, capital(name)]);
  const several = [reading.student_column, reading.exam_column].filter((stated) => /^[\d+]+[-,][\d+,-]*$/.test(stated));
  const options = [...single, ...several.map((stated) => [stated, `Columns ${stated.replace(/-$/, " onwards")}`])];
  /** @param {string} role @param {string} chosen */
  const automatic = (role, chosen) => {
    const found = columns.filter((column) => column.role === role).map(({ option }) => option);
    return ["", found.length > 0 && !chosen ? `Found: ${found.join(", ")}` : "Find it for me"];
  };
  /** @param {keyof Reading} key */
  const set = (key) => (/** @type {string} */ value) => {
    reading[key] = value;
  };
  /** @param {keyof Reading} key @param {string} label @param {string} hint */
  const text = (key, label, hint) => field(label, input({ id: key, value: reading[key] ?? "" }, set(key)), hint);
  const whole = options.some(([option]) => option === reading.exam_column);
  const halves = whole ? [reading.exam_column] : reading.exam_column.split("+");
  /** @param {number} k */
  const setHalf = (k) => (/** @type {string} */ value) => {
    halves[k] = value;
    reading.exam_column = halves.filter(Boolean).join("+");
  };
  const { student_column: student, exam_column: exam, status_column: status } = reading;
  const statuses = [automatic("status", status), ["none", "None: count every row"], ...options];
  const layouts = [["", layout && !reading.layout ? `Found: ${LAYOUTS[layout]}` : "Find it for me"], ...Object.entries(LAYOUTS)];
  return form(
    "reading",
    (complain) => change("reading", reading, complain),
    h(
      "div",
      { class: "fields" },
      field("Student column", select("student_column", [automatic("student", student), ...options], student, set("student_column"))),
      field("Exam column", select("exam_column", [automatic("exam", exam), ...options], halves[0] ?? "", setHalf(0))),
      field("Status column", select("status_column", statuses, status, set("status_column"))),
      h("button", { id: "reread", class: "button" }, "Read again"),
    ),
    h(
      "details",
      { id: "more-reading" },
      h("summary", {}, "More ways to correct the reading"),
      h(
        "div",
        { class: "fields top" },
        field(
          "Second half of the exam",
          select("exam_half", [["", "None"], ...options], halves[1] ?? "", setHalf(1)),
          "For BIO and 101 in two columns",
        ),
        field("Layout", select("layout", layouts, reading.layout ?? "", set("layout"))),
        text("header_row", "Header row", `Its line, or none. Now: ${header || "none"}`),
        text("list_separator", "Separator of lists", "A sign, space, newline or none"),
        text("sheets", "Sheets of enrolments", "Their names with commas, or all"),
        text("encoding", "Encoding", "Such as windows-1250"),
      ),
    ),
  );
}

/** @param {Input} loaded */
export const previewCard = (loaded) => card("Preview", h("div", { id: "sheets" }, sheets(loaded)), corrections(loaded));
