// The shapes of package view, which documents them.

interface Page {
  revision: number;
  news: string;
  undo: string;
  redo: string;
  folder: string;
  max_bytes: number;
  saved: SavedWork[];
  input?: Input;
  problem?: Problem;
  timetable?: Timetable;
  run?: Run;
  outputs: Output[];
  versions: Version[];
  asked?: Asked;
}

interface Asked {
  seconds: number;
  improve: boolean;
  max_changes?: number;
  fewest?: boolean;
  keep_past: boolean;
}

interface Version {
  id: number;
  name: string;
  number: number;
  date: string;
  total: number;
  valid: boolean;
}

interface Change {
  exam: string;
  title: string;
  change: "added" | "dropped" | "moved" | "room";
  from: string;
  to: string;
}

interface Comparison {
  from: string;
  to: string;
  summary: string;
  exams: Change[];
  costs: [name: string, before: string, after: string][];
  told: number;
  letters: [student: string, news: string][];
}

interface Proposal {
  files: { name: string; parts: string[]; lone: boolean; replaces: string[] }[];
  roles: string[];
  remarks: string[];
  same: boolean;
  refusal: string;
}

/** A page that has a timetable. */
type Solved = Page & { problem: Problem; timetable: Timetable };

interface Pulse {
  revision: number;
  run?: Run;
}

interface SavedWork {
  id: string;
  name: string;
  files: string[];
  facts?: string;
  published: number;
  saved: string;
  last: string;
}

interface Input {
  id: string;
  name: string;
  files: string[];
  reading: Reading;
  calendar?: Calendar;
  previews: Preview[];
  fault?: Remark;
  rivals: { reading: Reading; outcome: string; objection: string }[];
  sample: string;
  account: Remark[];
  unlisted: number;
  exams: number;
  students: number;
  enrolments: number;
}

type Reading = Record<"student_column" | "exam_column" | "status_column" | "list_separator" | "sheets" | "encoding", string> &
  Partial<Record<"layout" | "header_row", string>>;

interface Calendar {
  first: string;
  last: string;
  days_off: string[];
  starts: { time: string; minutes: number; row: number }[];
  count: number;
  seats: number;
}

interface Preview {
  name: string;
  source: string;
  rows: { line: number; cells: string[] }[];
  enrolments: boolean;
  columns: { name: string; option: string; role: string }[];
  layout: string;
  header: number;
}

interface Remark {
  file: string;
  line: number;
  text: string;
  warning: boolean;
}

interface Problem {
  exams: Exam[];
  slots: Slot[];
  rooms: Room[];
  rules: Rule[];
  kinds: Kind[];
  objective: string;
  objectives: string[];
  allow_clashes: boolean;
  zone: string;
  past: number;
  weights: { name: string; weight: number }[];
  written: RowEdit[];
}

type Sheet = "rooms" | "exams" | "students" | "costs";

interface RowEdit {
  sheet: Sheet;
  name: string;
  set?: Record<string, string>;
  add?: Record<string, string>;
  remove?: boolean;
}

interface Exam {
  id: string;
  title: string;
  students: number;
  minutes: number;
}

interface Slot {
  name: string;
  date: string;
  time: string;
  until: string;
  limited: boolean;
  seats: number;
}

interface Room {
  name: string;
  seats: number;
  for: string;
  closed: number[];
}

interface Rule {
  line: number;
  written: string;
  meanings: string[];
  exams: string[];
  warnings: string[];
  weight: string;
  aside: string;
  cells: RuleText;
  unmet: number;
  weighable: boolean;
  wish: boolean;
}

interface Kind {
  word: string;
  exams: number;
  when: "" | "slots" | "gap" | "limit";
  where: boolean;
  in_rooms: boolean;
  wish: boolean;
}

type RuleText = Record<"rule" | "exams" | "when" | "where" | "weight", string>;

interface Timetable {
  slots: number[];
  shares: [room: number, students: number][][];
  students: number[];
  pinned: number[];
  published?: Version;
  told: boolean;
  marks: Change[];
  improved: Change[];
  sat: number;
  broken_past: number[];
  score: Score;
  costs: Figure[];
  people: Figure[];
  violations: Finding[];
  unmet: Finding[];
  unmet_count: number;
  broken_exams: number[];
  broken_slots: number[];
}

interface Score {
  broken: number;
  clashing: number;
  total: number;
  per_student: string;
  bound?: number;
  gap: string;
}

interface Figure {
  name: string;
  value: number;
}

interface Part {
  text: string;
  rule?: number;
  pin?: string;
}

interface Finding {
  parts: Part[];
  exams: number[];
  slots: number[];
  cost: number;
}

interface Run {
  running: boolean;
  stopping: boolean;
  improve: boolean;
  seconds: number;
  elapsed: number;
  best?: Score;
  before?: Score;
  history: { seconds: number; total: number }[];
  status: "" | "optimal" | "feasible" | "infeasible" | "unknown";
  failure: string;
  kept: boolean;
  worse: boolean;
  outdated: boolean;
  fewest: boolean;
  proven: boolean;
  causes: Part[][];
  advice: Part[][];
}

interface Offers {
  group: number[];
  slots: Offer[];
}

interface Offer {
  change: number;
  allowed: boolean;
  better: number;
  worse: number;
  rooms: number[];
  reasons: Reason[];
}

interface RoomOffer {
  room: number;
  change: number;
  breaks: string;
}

interface Reason {
  label: string;
  detail: string;
  rule: number;
  students: number;
  cost: number;
}

interface Match {
  kind: "exam" | "room" | "student";
  index: number;
  name: string;
  detail: string;
  more?: number;
}

interface Student {
  id: string;
  sittings: { exam: number; room: string; end: string }[];
}

interface Output {
  key: string;
  file: string;
  title: string;
  description: string;
  audience: "public" | "office" | "handover";
  obstacle: string;
}

/** What each question returns. */
interface Answers {
  page: Page;
  pulse: Pulse;
  offers: Offers;
  search: Match[];
  student: Student;
  rooms: RoomOffer[];
  compare: Comparison;
}

/** What each change takes. */
interface Changes {
  load: FormData;
  "load?another": FormData;
  update: FormData;
  propose: FormData;
  example: null;
  undo: null;
  redo: null;
  stop: null;
  open: { id: string };
  delete: { id: string };
  solve: Asked;
  reading: Reading;
  calendar: Calendar;
  aim: { objective: string; allow_clashes: boolean };
  rule: { add: RuleText; line: number } | { line: number; weight: string } | { line: number; remove: true };
  move: { exam: number; slot: number };
  reseat: { exam: number; room: number };
  pin: { exam: number; pinned: boolean };
  row: RowEdit;
  settings: { session?: string; zone?: string };
  version: { name: string; publish: boolean };
  restore: { id: number };
  forget: { id: number };
  "leave-out": Record<string, never>;
  dismiss: Record<string, never>;
}

type Child = Node | string | false | undefined | Child[];

type Attributes = Record<string, string | number | boolean | undefined | (() => void)>;
