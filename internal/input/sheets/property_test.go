package sheets

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/tabular"
)

// value is a cell to write: as text, or in a workbook that is typed, as a number under a format.
type value struct {
	text, format string
	number       float64
}

func texts(list ...string) (row []value) {
	for _, text := range list {
		row = append(row, value{text: text})
	}
	return row
}

type grid struct {
	name string
	rows [][]value
}

// writer draws a problem, and how each part of it is written.
type writer struct {
	*rand.Rand
	in       *ettp.Instance
	options  tabular.Options
	from1904 bool
}

func pick[T any](w *writer, choices ...T) T { return choices[w.IntN(len(choices))] }

func newWriter(t *testing.T, seed uint64) *writer {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 1))}
	w.from1904 = w.IntN(2) == 0
	var exams []ettp.Exam
	for _, subject := range []string{"BIO", "GEO", "ÖKO"} {
		for number := range 2 + w.IntN(3) {
			exams = append(exams, ettp.Exam{ID: fmt.Sprint(subject, 101+number), Title: pick(w, "Zoë's, \"new\"; paper", "Law", "=1+1"), Minutes: pick(w, 60, 90, 150)})
		}
	}
	students := make([]ettp.Student, len(exams)+w.IntN(20))
	for s := range students {
		students[s] = ettp.Student{ID: fmt.Sprintf("%07d", 41+7*s), Exams: []int32{int32(s % len(exams))}}
		for range w.IntN(4) + max(4-4*s, 0) {
			students[s].Exams = append(students[s].Exams, w.Int32N(int32(len(exams))))
		}
	}
	students[0].Exams = append(students[0].Exams, 1, 2)
	var slots []ettp.Slot
	for day := range 3 + w.IntN(4) {
		for _, minute := range []int{9 * 60, 13*60 + 30} {
			slots = append(slots, ettp.Slot{Start: time.Date(2027, 6, 11+day, 0, minute, 0, 0, time.UTC), Minutes: pick(w, 150, 180), Seats: 900 + w.IntN(900)})
		}
	}
	var err error
	w.in, err = ettp.NewInstance(t.Context(), "", exams, students, ettp.Calendar(slots))
	if err != nil {
		t.Fatal(err)
	}
	w.in.Rules = []ettp.Rule{{Kind: ettp.Never, Exams: []int{w.IntN(len(exams))}, Slots: []int{2, 3, 4, 5}}, {Kind: ettp.Before, Exams: []int{3, 1}}}
	w.drawPolicy()
	return w
}

func (w *writer) student(s int) value {
	number, _ := strconv.Atoi(w.in.Students[s].ID)
	return value{text: w.in.Students[s].ID, format: "0000000", number: float64(number)}
}

func (w *writer) halves(e int) (subject string, number value) {
	id := w.in.Exams[e].ID
	n, _ := strconv.Atoi(id[len(id)-3:])
	return id[:len(id)-3], value{text: id[len(id)-3:], format: "0", number: float64(n)}
}

func (w *writer) exam(e int) value {
	subject, number := w.halves(e)
	return value{text: w.in.Exams[e].ID, format: `"` + subject + `"000`, number: number.number}
}

// groups lists each student with their exams, or each exam with its students.
func (w *writer) groups(byExam bool) (rows [][]value) {
	for k := range map[bool]int{false: len(w.in.Students), true: len(w.in.Exams)}[byExam] {
		if byExam {
			rows = append(rows, []value{w.exam(k)})
			for _, s := range w.in.Candidates(k) {
				rows[k] = append(rows[k], w.student(int(s)))
			}
			continue
		}
		rows = append(rows, []value{w.student(k)})
		for _, e := range w.in.Students[k].Exams {
			rows[k] = append(rows[k], w.exam(int(e)))
		}
	}
	return rows
}

var layouts = []string{"long", "two columns", "status", "grouped", "ragged", "numbered", "list", "matrix", "two sheets", "sheet for each"}

func (w *writer) enrolments(layout string, byExam bool) []grid {
	one, other := pick(w, "Student ID", "Matrikelnummer", "candidate_no"), pick(w, "Course Code", "Exam", "Prüfung")
	many := "Exams"
	if byExam {
		one, other, many = other, one, "Students"
	}
	groups := w.groups(byExam)
	rows := [][]value{texts(one, other)}
	switch layout {
	case "long", "status", "grouped", "two sheets":
		for _, group := range groups {
			for k, member := range group[1:] {
				rows = append(rows, []value{group[0], member})
				if layout == "grouped" && k > 0 {
					rows[len(rows)-1][0] = value{}
				}
			}
		}
	case "two columns":
		rows[0] = texts("ID", "Subject", pick(w, "Catalog Nbr", "Course", "Course Number"))
		for s, student := range w.in.Students {
			for _, e := range student.Exams {
				subject, number := w.halves(int(e))
				rows = append(rows, []value{w.student(s), {text: subject}, number})
			}
		}
	case "ragged":
		rows = append([][]value{texts(one, many)}, groups...)
	case "numbered":
		rows = append([][]value{texts(one)}, groups...)
		for k := range len(slices.MaxFunc(groups, func(a, b []value) int { return len(a) - len(b) })) - 1 {
			rows[0] = append(rows[0], value{text: fmt.Sprint(strings.TrimSuffix(many, "s"), " ", k+1)})
		}
	case "list":
		rows[0] = texts(one, many)
		separator := pick(w, ",", ", ", ";", " | ", " ", "\n", "/")
		for _, group := range groups {
			var ids []string
			for _, member := range group[1:] {
				ids = append(ids, member.text)
			}
			rows = append(rows, []value{group[0], {text: strings.Join(ids, separator)}})
		}
	case "matrix":
		rows[0] = texts(one)
		for _, column := range w.groups(!byExam) {
			rows[0] = append(rows[0], column[0])
		}
		marks := pick(w, texts("", "x"), texts("No", "Yes"), []value{{text: "0", format: "0"}, {text: "1", format: "0", number: 1}})
		for _, group := range groups {
			row := []value{group[0]}
			for _, id := range rows[0][1:] {
				row = append(row, marks[min(slices.Index(group, id)+1, 1)])
			}
			rows = append(rows, row)
		}
	case "sheet for each":
		w.options.Sheets = "all"
		var grids []grid
		for _, group := range w.groups(true) {
			grids = append(grids, grid{name: group[0].text, rows: slices.Collect(slices.Chunk(append(texts("Student ID"), group[1:]...), 1))})
		}
		return grids
	}
	switch layout {
	case "status":
		for k := range rows {
			rows[k] = append(rows[k], value{text: map[bool]string{true: "Status", false: "Registered"}[k == 0]})
		}
		rows = append(rows, []value{groups[1][0], groups[0][1], {text: "Dropped"}})
	case "two sheets":
		w.options.Sheets = "Day,Evening"
		return []grid{{name: "Day", rows: rows[:len(rows)/2]}, {name: "Evening", rows: append([][]value{rows[0]}, rows[len(rows)/2:]...)}}
	}
	if w.IntN(2) == 0 {
		rows = slices.Concat([][]value{texts("Registry report"), nil}, rows, [][]value{texts("Total", "99")})
	}
	return []grid{{name: "enrolments", rows: rows}}
}

func (w *writer) length(minutes int) value {
	return pick(w,
		value{text: fmt.Sprintf("%d:%02d", minutes/60, minutes%60), format: pick(w, "h:mm", "[h]:mm:ss", "h.mm"), number: float64(minutes) / (24 * 60)},
		value{text: fmt.Sprint(minutes, " min"), format: `0" min"`, number: float64(minutes)},
		value{text: fmt.Sprint(float64(minutes) / 60), format: pick(w, "0", "0.00", `0.0\ \h`), number: float64(minutes) / 60})
}

func (w *writer) otherSheets() []grid {
	exams := grid{name: "exams", rows: [][]value{texts("Exam", "Title", pick(w, "Duration", "Exam length"))}}
	for e, exam := range w.in.Exams {
		exams.rows = append(exams.rows, []value{w.exam(e), {text: exam.Title}, w.length(exam.Minutes)})
	}
	slots := grid{name: pick(w, "slots", "Calendar"), rows: [][]value{texts("Date", "Start time", "Length", "Total seats", pick(w, "Cost", "Penalty"))}}
	dates := pick(w, time.DateOnly, "02/01/2006", "1/2/06", "2.1.2006", "Mon 2 Jan 2006", "January 2, 2006")
	epoch := map[bool]time.Time{false: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), true: time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)}[w.from1904]
	for _, slot := range w.in.Slots {
		day := slot.Start.Truncate(24 * time.Hour)
		slots.rows = append(slots.rows, []value{
			{text: day.Format(dates), format: pick(w, "yyyy-mm-dd", `d\.\ m\.`, "[$-F800]dddd", "mmm-yy"), number: day.Sub(epoch).Hours() / 24},
			{text: slot.Start.Format(pick(w, "15:04", "3:04 PM", "15h04")), format: pick(w, "h:mm", "h AM/PM", "hh:mm:ss;@"), number: slot.Start.Sub(day).Hours() / 24},
			w.length(slot.Minutes),
			{text: strconv.Itoa(slot.Seats), format: pick(w, "#,##0", `0" seats"`, "0.00E+00"), number: float64(slot.Seats)},
			w.amount(slot.Cost),
		})
	}
	rules := grid{name: pick(w, "rules", "Constraints"), rows: [][]value{
		texts("rule", "exams", "when", pick(w, "where", "Rooms"), "weight"),
		{{text: "never"}, w.exam(w.in.Rules[0].Exams[0]), {text: pick(w, "12-13 June", "June 12 and 13", "weekend", "3-6", "2027-06-12 to 2027-06-13")}},
		texts("before", w.in.Exams[3].ID+pick(w, " ", ", ", ";")+w.in.Exams[1].ID),
	}}
	rules.rows = append(rules.rows, w.wishes()...)
	return []grid{exams, slots, rules, w.rooms(), w.students(), w.costs()}
}

func (w *writer) csvFiles(t *testing.T, grids []grid) (files []tabular.File) {
	codePage := pick(w, unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		encoding.Encoding(charmap.Windows1252), encoding.Encoding(charmap.CodePage850), encoding.Encoding(charmap.Macintosh))
	w.options.Encoding = map[encoding.Encoding]string{charmap.CodePage850: "cp850", charmap.Macintosh: "macroman"}[codePage]
	for _, g := range grids {
		var data bytes.Buffer
		out := csv.NewWriter(codePage.NewEncoder().Writer(&data))
		out.Comma, out.UseCRLF = pick(w, ',', ';', '\t', '|'), w.IntN(2) == 0
		var records [][]string
		for k, row := range g.rows {
			records = append(records, nil)
			for _, cell := range row {
				records[k] = append(records[k], cell.text)
			}
		}
		if err := out.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		files = append(files, tabular.File{Name: g.name + ".csv", Data: data.Bytes()})
	}
	return files
}

// workbook merges the empty cells of a grouped sheet with the one above.
func (w *writer) workbook(t *testing.T, grids []grid, typed, merged bool) []tabular.File {
	book := excelize.NewFile()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &w.from1904}))
	for _, g := range grids {
		_, err := book.NewSheet(g.name)
		must(err)
		top := 0
		for y, row := range g.rows {
			for x, cell := range row {
				name, _ := excelize.CoordinatesToCellName(x+1, y+1)
				switch {
				case merged && x == 0 && cell.text == "":
					must(book.MergeCell(g.name, fmt.Sprint("A", top), name))
					continue
				case typed && cell.format != "":
					style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &cell.format})
					must(err)
					must(book.SetCellFloat(g.name, name, cell.number, -1, 64))
					must(book.SetCellStyle(g.name, name, name, style))
				default:
					must(book.SetCellStr(g.name, name, cell.text))
				}
				if x == 0 {
					top = y + 1
				}
			}
		}
	}
	data, err := book.WriteToBuffer()
	must(err)
	return []tabular.File{{Name: "problem.xlsx", Data: data.Bytes()}}
}

func TestRandomProblemsReadBackFromEveryLayout(t *testing.T) {
	const rounds = 6
	seed := uint64(0)
	for range rounds {
		for _, layout := range layouts {
			for _, form := range []string{"csv", "csv", "csv", "csv", "text cells", "typed cells"} {
				seed++
				t.Run(fmt.Sprint(layout, ", ", form, ", seed ", seed), func(t *testing.T) { readsBack(t, newWriter(t, seed), layout, form) })
			}
		}
	}
}

func readsBack(t *testing.T, w *writer, layout, form string) {
	grids := append(w.enrolments(layout, w.IntN(2) == 0), w.otherSheets()...)
	var files []tabular.File
	if form == "csv" {
		files = w.csvFiles(t, grids)
	} else {
		files = w.workbook(t, grids, form == "typed cells", layout == "grouped")
	}
	want := outcome{result: whole(w.in)}
	if layout == "grouped" && form == "csv" {
		want.warning = "the one above"
	}
	d, err := FromBytes(t.Context(), w.options, files[0], files[1:]...)
	if err != nil {
		t.Fatal(err)
	}
	p, err := d.Read(t.Context())
	want.check(t, p, err, whole)
	if w.IntN(4) == 0 {
		p, err = rewritten(t, d)
		want.check(t, p, err, whole)
	}
}
