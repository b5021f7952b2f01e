package changes

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strconv"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
)

// MailMerge has one row for each student, so that each gets one letter. The column "changes" says it all in sentences.
// Numbered columns follow for each of the student's exams.
func (l *List) MailMerge(in *ettp.Instance) cells.Table {
	header, most := []string{"student", "session", "version", "changes"}, 1
	for _, s := range l.Students {
		most = max(most, len(s.Exams))
	}
	for k := range most {
		for name := range strings.SplitSeq("exam,title,change,old date,old start,old end,old room,new date,new start,new end,new room", ",") {
			header = append(header, fmt.Sprint(name, " ", k+1))
		}
	}
	t := cells.Table{Name: "students", Rows: [][]string{header}}
	for _, s := range l.Students {
		var details []string
		for _, n := range s.Exams {
			details = append(append(append(details, n.Exam, n.Title, string(n.Change)), n.From.cells()...), n.To.cells()...)
		}
		row := append([]string{s.Student, in.Title(), in.Edition.Stamp(), s.Sentences()}, details...)
		t.Rows = append(t.Rows, append(row, make([]string, len(header)-len(row))...))
	}
	return t
}

// Sentences is what to tell the student.
func (s Student) Sentences() string {
	var sentences []string
	for _, n := range s.Exams {
		sentences = append(sentences, n.String()+".")
	}
	return strings.Join(sentences, " ")
}

func (p *Place) cells() []string {
	switch {
	case p == nil:
		return make([]string, 4)
	case p.Date == "":
		return []string{"", p.When.String(), p.End, p.Room}
	}
	return []string{p.Date, p.Start, p.End, p.Room}
}

// Tables are the sheets of the workbook, the mail merge first.
func (l *List) Tables(in *ettp.Instance) []cells.Table {
	exams := cells.Table{Name: "exams", Rows: [][]string{{"exam", "title", "change", "before", "after"}}}
	for _, line := range l.Exams {
		exams.Rows = append(exams.Rows, []string{line.Exam, line.Title, string(line.Change), line.From, line.To})
	}
	costs := cells.Table{Name: "costs", Numeric: []string{"before", "after"}, Rows: append([][]string{{"cost", "before", "after"}}, l.Costs()...)}
	return []cells.Table{l.MailMerge(in), exams, costs}
}

// Costs has a row for the total, and for each cost that either timetable has: its name, and its value before and after.
func (l *List) Costs() [][]string {
	row := func(name string, before, after int64) []string {
		return []string{strings.ReplaceAll(name, "_", " "), strconv.FormatInt(before, 10), strconv.FormatInt(after, 10)}
	}
	rows := [][]string{row("total", l.Before.Total, l.After.Total)}
	for _, name := range keysOf(l.Before.Costs, l.After.Costs) {
		if before, after := l.Before.Costs[name], l.After.Costs[name]; before != 0 || after != 0 {
			rows = append(rows, row(name, before, after))
		}
	}
	return rows
}

//go:embed changes.html
var pageSource string

var page = template.Must(template.New("changes").Parse(pageSource))

// WriteHTML writes the list as a page for the office.
func (l *List) WriteHTML(w io.Writer, in *ettp.Instance) error {
	return page.Execute(w, struct {
		*List
		Name, Stamp string
	}{l, in.Title(), in.Edition.Stamp()})
}
