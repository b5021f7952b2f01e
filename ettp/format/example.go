package format

import (
	"io"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/model/rule"
)

// exampleTables dresses some enrolments, of at least 12 exams, as an office's
// problem: a calendar of two weeks from monday, rooms, people, rules and wishes.
func exampleTables(in *ettp.Instance, monday time.Time) []cells.Table {
	slots := cells.Table{Name: "slots", Numeric: []string{"seats", "cost"}, Rows: [][]string{{"date", "start", "length", "seats", "cost"}}}
	seats := number(max(len(in.Students)*2/3, 1))
	for day := range 12 {
		date := monday.AddDate(0, 0, day)
		if date.Weekday() == time.Saturday || date.Weekday() == time.Sunday {
			continue
		}
		late := ""
		if date.Weekday() == time.Friday {
			late = "10"
		}
		slots.Rows = append(slots.Rows, // with room for extra time
			[]string{date.Format(time.DateOnly), "09:00", "3:45", seats, ""},
			[]string{date.Format(time.DateOnly), "14:00", "2:30", seats, late})
	}
	exams := cells.Table{Name: "exams", Rows: [][]string{{"exam", "title", "duration", "examiner"}}}
	for e, exam := range in.Exams {
		examiner := "E" + number(1+e%(len(in.Exams)/2))
		exams.Rows = append(exams.Rows, []string{exam.ID, exam.Title, []string{"2:00", "1:30", "2:00", "3:00"}[e%4], examiner})
	}
	return []cells.Table{sheets.EnrolmentsTable(in), slots, exams, exampleRooms(in, monday), exampleStudents(in, monday), exampleRules(in, monday), exampleCosts()}
}

func exampleRooms(in *ettp.Instance, monday time.Time) cells.Table {
	const step = 10
	largest := slices.Max(in.Sizes())
	seats := func(percent int) string { return number((largest*percent/100/step + 1) * step) }
	return cells.Table{Name: "rooms", Numeric: []string{"seats", "cost"}, Rows: [][]string{
		{"room", "seats", "cost", "closed", "near", "for"},
		{"Great Hall", seats(100), "", "", "", ""},
		{"Sports Hall", seats(100), "20", "", "", ""},
		{"Library 1", seats(40), "", "", "library", ""},
		{"Library 2", seats(25), "", monday.AddDate(0, 0, 2).Format(time.DateOnly) + " pm", "library", ""},
		{"Computer Room", "10", "", "", "", "computer"},
	}}
}

func exampleStudents(in *ettp.Instance, monday time.Time) cells.Table {
	t := cells.Table{Name: "students", Rows: [][]string{{"student", "extra time", "needs", "away"}}}
	provisions := [][]string{
		{"25%", "", ""},
		{"15 min per hour", "computer", ""},
		{"30 min", "", ""},
		{"", "", monday.AddDate(0, 0, 8).Format(time.DateOnly)},
	}
	for k, s := range in.Students[:min(len(in.Students), len(provisions))] {
		t.Rows = append(t.Rows, append([]string{s.ID}, provisions[k]...))
	}
	return t
}

func exampleRules(in *ettp.Instance, monday time.Time) cells.Table {
	id := func(e int) string { return in.Exams[e].ID }
	partner := len(in.Exams) - 1 // one that can sit together with exam 4
	for in.Conflicts().Adjacent(4, partner) {
		partner--
	}
	return cells.Table{Name: "rules", Numeric: []string{"weight"}, Rows: [][]string{
		{"rule", "exams", "when", "where", "weight", "note"},
		{"fixed", id(0), monday.Format(time.DateOnly) + " 09:00", "", "", "one slot, by date and time or by number"},
		{"only", id(1) + ", " + id(2), "mornings", "", "", "also dates, weekdays, ranges, and lists of them"},
		{"never", id(3), "Friday", "", "", ""},
		{"together", id(4) + ", " + id(partner), "", "", "", "in one slot"},
		{"apart", id(5) + ", " + id(6), "", "", "", "in different slots"},
		{"before", id(7) + ", " + id(8), "", "", "", "the first in an earlier slot than the second"},
		{"followed by", id(9) + ", " + id(10), "", "", "", "the second in the next slot of the same day"},
		{"at most", "", "3 in 2 days", "", "", "for every student"},
		{"only", id(11), "", "Great Hall", "", "a required room"},
		{"alone", id(11), "", "", "", "no other exam in its room"},
		{"examiners apart", "", "", "", "", "nobody examines two at once"},
		{"apart", id(1) + ", " + id(2), "3 days", "", "200", "a weight makes a rule a wish"},
		{"early", id(6), "", "", "10", "for every slot before its own"},
	}}
}

// exampleCosts has the usual weights, for the office to change.
func exampleCosts() cells.Table {
	t := cells.Table{Name: "costs", Numeric: []string{"weight"}, Rows: [][]string{{"cost", "weight"}}}
	for _, name := range slices.Concat(rule.ClockCosts, []string{rule.Split, rule.SplitFar, rule.MixedDurations, rule.FrontLoad}) {
		t.Rows = append(t.Rows, []string{strings.ReplaceAll(name, "_", " "), number(rule.DefaultWeights[name])})
	}
	return t
}

// ExampleFiles returns writers for an example problem built on the given enrolments:
// one workbook, and the same as CSV files by name.
func ExampleFiles(in *ettp.Instance, monday time.Time) (workbook func(io.Writer) error, folder map[string]func(io.Writer) error) {
	tables := exampleTables(in, monday)
	folder = map[string]func(io.Writer) error{}
	for _, t := range tables {
		folder[t.Name+".csv"] = t.WriteCSV
	}
	return func(w io.Writer) error { return sheets.WriteWorkbook(w, tables...) }, folder
}
