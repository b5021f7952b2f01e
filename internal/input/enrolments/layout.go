package enrolments

import (
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/system/phrase"
)

// role is the students or the exams: one side of an enrolment.
type role struct {
	noun   string
	column words.Name
	shape  tabular.Shape // of their usual ids
	many   string        // the layout in which a row has several of them
	option func(*tabular.Options) *string
}

var (
	studentRole = &role{noun: "student", column: tabular.StudentColumn, shape: tabular.LikeStudents, many: tabular.ByExamLayout, option: func(o *tabular.Options) *string { return &o.StudentColumn }}
	examRole    = &role{noun: "exam", column: tabular.ExamColumn, shape: tabular.LikeExams, many: tabular.WideLayout, option: func(o *tabular.Options) *string { return &o.ExamColumn }}
)

// basis is why a side is thought to be where it is.
type basis int

const (
	guessed basis = iota // from the data alone
	named                // by a header
	stated               // by an option
)

// side says where a row has its students, or its exams.
type side struct {
	keys     []tabular.Key
	onward   bool           // every cell past the keys and the header holds one too
	ticks    []int          // columns whose header is the id, and whose cells say who has it
	fixed    string         // the id of the whole sheet
	above    bool           // the header over each student is the exam
	headings map[int]string // by line, the id of the rows that follow

	separators []string // of a list in one cell
	fillDown   bool     // an empty cell means the one above

	pooled  bool // its columns have unlike headers
	basis   basis
	rank    int // of its header; the lowest is best
	meaning words.Meaning
	caveat  string // a warning, should it be chosen
}

func (s *side) single() bool { return len(s.keys) == 1 && !s.onward }

func (s *side) several() bool { return len(s.keys) > 1 || s.onward }

// isClass reports whether the header is that of a class or its number, which may be one section of a course.
func (s *side) isClass() bool { return s.meaning.Has("crn", "class") }

func (s *side) columns() []int { return append(slices.Concat(s.keys...), s.ticks...) }

// layout says where a sheet has its enrolments.
type layout struct {
	*enrolmentTable
	students, exams side
	statuses        []status
}

func (l *layout) side(of *role) *side {
	if of == studentRole {
		return &l.students
	}
	return &l.exams
}

// kind is the layout's name, once it is prepared.
func (l *layout) kind() string {
	either := func(test func(*side) bool) bool { return test(&l.students) || test(&l.exams) }
	switch {
	case either(func(s *side) bool { return s.headings != nil }):
		return tabular.BlocksLayout
	case either(func(s *side) bool { return s.ticks != nil }):
		return tabular.TicksLayout
	case l.exams.above:
		return tabular.ColumnsLayout
	case l.exams.fixed != "":
		return tabular.SheetsLayout
	case len(l.exams.keys) > 1 && l.exams.separators != nil && l.Widest() <= l.pastKeys(&l.exams):
		return tabular.ListsLayout
	case l.spreads(&l.exams):
		return tabular.WideLayout
	case l.spreads(&l.students):
		return tabular.ByExamLayout
	case either(func(s *side) bool { return s.separators != nil }):
		return tabular.ListsLayout
	case either(func(s *side) bool { return s.fillDown }):
		return tabular.GroupedLayout
	}
	return tabular.LongLayout
}

// spreads reports whether a side has more than one column in the first rows.
func (l *layout) spreads(s *side) bool {
	return len(s.keys) > 1 || s.onward && l.Widest() > l.pastKeys(s)
}

// pastKeys is the column at which an onward side goes on.
func (l *layout) pastKeys(s *side) int {
	return max(len(l.Header.Cells), slices.Max(s.keys[len(s.keys)-1])+1)
}

// covers reports whether a side reads a column.
func (l *layout) covers(s *side, column int) bool {
	return slices.Contains(s.columns(), column) || s.onward && column >= l.pastKeys(s)
}

// prepare claims the columns, and finds what the sides leave open: statuses, lists, and cells that repeat the one above.
func (l *layout) prepare() error {
	for _, of := range []*role{studentRole, examRole} {
		l.Claim(of.noun, slices.Concat(l.side(of).keys...)...)
		l.Claim("a tick for each "+of.noun, l.side(of).ticks...)
	}
	l.findLists(&l.exams, &l.students, examRole)
	l.findLists(&l.students, &l.exams, studentRole)
	l.findFillDown(&l.students, &l.exams)
	l.findFillDown(&l.exams, &l.students)
	return l.findStatuses()
}

func (l *layout) describe(s *side) string {
	switch {
	case s.fixed != "":
		return "the name of the sheet"
	case s.above:
		return "their headers"
	case s.headings != nil:
		return "the first line of each block"
	case s.ticks != nil:
		return fmt.Sprintf("the ticks in %s to %s", l.ColumnName(s.ticks[0]), l.ColumnName(s.ticks[len(s.ticks)-1]))
	}
	text := l.KeyName(s.keys[0])
	if s.onward {
		text += " onwards"
	} else if len(s.keys) > 1 {
		text += " to " + l.KeyName(s.keys[len(s.keys)-1])
	}
	return text
}

// Sample shows a reading by the first student who takes the most of the first few: "20270142 takes MA101, PH101 and 3 more".
func Sample(students []ettp.Student, exams []ettp.Exam) string {
	const considered, shown = 10, 2
	best := slices.MaxFunc(students[:min(len(students), considered)], func(a, b ettp.Student) int { return len(a.Exams) - len(b.Exams) })
	var ids []string
	for _, e := range best.Exams {
		ids = append(ids, cells.Short(exams[e].ID))
	}
	if len(ids) > shown+1 {
		ids = append(ids[:shown], fmt.Sprint(len(ids)-shown, " more"))
	}
	if last := len(ids) - 1; last > 0 {
		ids = []string{strings.Join(ids[:last], ", "), ids[last]}
	}
	return cells.Short(best.ID) + " takes " + strings.Join(ids, " and ")
}

func (r *Reader) sampleOf() string { return Sample(r.Register.Students, r.Register.Exams) }

// countsOf says how much has been read.
func (r *Reader) countsOf() string {
	return phrase.Sprintf("%d enrolment{s}, %d student{s}, %d exam{s}", r.Register.Enrolments, len(r.Register.Students), len(r.Register.Exams))
}
