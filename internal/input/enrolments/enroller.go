package enrolments

import (
	"cmp"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

// enroller reads the rows of one layout.
type enroller struct {
	*layout
	studentIDs, examIDs   []string // of the current row
	lastStudent, lastExam string
	examIndexes           []int32
	counted               bool // a word and a small number cannot be an enrolment here
	left                  int  // rows that a status has taken out
	passedOver            bool // the last row rightly gave no enrolment
	isHeaderText          func(string) bool
	title, length         int            // the columns that describe the exam of their row
	lengths               map[string]int // minutes, by their text
}

func newEnroller(l *layout) *enroller {
	e := &enroller{layout: l, title: tabular.Absent, length: tabular.Absent, isHeaderText: remembered(isHeaderText), lengths: map[string]int{}}
	usual := slices.DeleteFunc(slices.Clone(l.Data), e.isCount)
	e.counted = len(usual) > 1 && len(l.Data)-len(usual) <= len(usual)/2 && l.students.keys != nil && l.exams.keys != nil &&
		!slices.ContainsFunc(usual, func(row cells.Row) bool {
			first, second := e.inOrder(row)
			return tabular.HasNoDigit(first) || tabular.IsSmallNumber(second)
		})
	return e
}

// remembered keeps each verdict, as a column has few values and many rows.
func remembered[Verdict any](judge func(string) Verdict) func(string) Verdict {
	verdicts := map[string]Verdict{}
	return func(text string) Verdict {
		verdict, known := verdicts[text]
		if !known {
			verdict = judge(text)
			verdicts[text] = verdict
		}
		return verdict
	}
}

// inOrder returns the first id of each side, from left to right.
func (e *enroller) inOrder(row cells.Row) (first, second string) {
	a, b := e.students.keys[0][0], e.exams.keys[0][0]
	return row.Text(min(a, b)), row.Text(max(a, b))
}

// isCount recognises a row such as "Number of records, 120".
func (e *enroller) isCount(row cells.Row) bool {
	if e.students.keys == nil || e.exams.keys == nil {
		return false
	}
	first, second := e.inOrder(row)
	return tabular.IsSmallNumber(second) && first != "" && tabular.HasNoDigit(first)
}

// readColumns reads a row in which each student stands under their exam.
func (e *enroller) readColumns(row cells.Row) error {
	for _, k := range e.students.keys {
		if err := k.Check(row); err != nil {
			return err
		}
		e.studentIDs, e.examIDs = tabular.Split(e.studentIDs[:0], k.Text(row), nil), append(e.examIDs[:0], k.Text(e.Header))
		if err := e.enrol(row.Place); err != nil {
			return err
		}
	}
	return nil
}

// readHeading takes the first lines of a block, and reports whether this is one.
func (e *enroller) readHeading(row cells.Row) bool {
	for s, last := range map[*side]*string{&e.students: &e.lastStudent, &e.exams: &e.lastExam} {
		switch id := s.headings[row.Line]; {
		case id != "":
			*last = id
			return true
		case s.headings != nil && labelledLine.MatchString(row.Text(0)):
			e.r.Account.NoteRow(account.Skipped, row.Place, string(tabular.Remark))
			return true
		}
	}
	return false
}

func (e *enroller) readRow(row cells.Row) (err error) {
	e.passedOver = (e.students.headings != nil || e.exams.headings != nil) && e.readHeading(row)
	if e.passedOver {
		return nil
	}
	row, err = e.withoutNotes(row)
	if err != nil {
		return err
	}
	if e.exams.above {
		return e.readColumns(row)
	}
	if e.counted && e.isCount(row) {
		e.r.Account.WarnRow(account.Skipped, row.Place, string(tabular.Total))
		return nil
	}
	if e.isHeader(row) {
		return e.skipHeader(row)
	}
	e.studentIDs, err = e.ids(e.studentIDs[:0], row, &e.students, &e.lastStudent)
	if err != nil {
		return err
	}
	e.examIDs, err = e.ids(e.examIDs[:0], row, &e.exams, &e.lastExam)
	if err != nil {
		return err
	}
	for _, s := range e.statuses {
		if err := row.Check(s.column); err != nil {
			return err
		}
		why := s.skips(row.Text(s.column))
		if s.results {
			e.checkResult(row, s, why != "")
		}
		if why != "" {
			entry := e.r.Account.NoteRow(account.Skipped, row.Place, why)
			entry.Warning = entry.Warning || !s.sure(row.Text(s.column))
			e.left++
			e.passedOver = true
			return nil
		}
	}
	switch {
	case len(e.examIDs) == 0:
		e.r.Account.NoteRow(account.Skipped, row.Place, "skipped, as it is without an exam").Warning = !e.students.fillDown && e.exams.ticks == nil
		return nil
	case len(e.studentIDs) == 0 && (e.exams.fixed != "" || e.students.keys == nil && e.students.ticks == nil || e.exams.headings != nil):
		e.r.Account.WarnRow(account.Skipped, row.Place, "skipped, as it is without a student")
		return nil
	case len(e.studentIDs) == 0 && e.students.single() && e.students.separators == nil && (!e.exams.fillDown || e.exams.keys[0].Text(row) == ""):
		return row.Fail("exam " + cells.Excerpt(e.examIDs[0]) + " has no student")
	}
	err = e.enrol(row.Place)
	if err == nil && (e.title != tabular.Absent || e.length != tabular.Absent) {
		e.readDetails(row)
	}
	return err
}

func (e *enroller) enrol(at cells.Place) error {
	register := e.r.Register
	e.examIndexes = e.examIndexes[:0]
	for _, id := range e.examIDs {
		exam, err := register.Exam(at, id)
		if err != nil {
			return err
		}
		e.examIndexes = append(e.examIndexes, exam)
	}
	for _, id := range e.studentIDs {
		student := register.Student(id)
		for _, exam := range e.examIndexes {
			if err := register.Enrol(at, student, exam); err != nil {
				return err
			}
		}
	}
	return nil
}

// withoutNotes cuts off what stands beside the table, and refuses what may belong to it.
func (e *enroller) withoutNotes(row cells.Row) (cells.Row, error) {
	width, onward := len(e.Header.Cells), e.students.onward || e.exams.onward
	if e.Header.Line == 0 && !onward {
		return row, nil
	}
	for _, s := range []*side{&e.students, &e.exams} {
		if s.keys != nil {
			width = max(width, e.pastKeys(s))
		}
	}
	for column := width; column < len(row.Cells); column++ {
		text := row.Text(column)
		afterGap := row.Text(column-1) == "" && (onward || column > width)
		wordy := strings.Contains(text, " ") && tabular.HasNoDigit(text)
		switch {
		case text == "" || row.Cells[column].Spread:
		case onward && (!afterGap || !wordy && !tabular.IsProse(text) || !e.idsHaveNoSpaces()):
		case onward || afterGap || tabular.IsProse(text) || e.Header.Padded && !tabular.Code.MatchString(text) && (wordy || len(text) > len("BIO1")),
			!e.Claimed(width-1) && (e.Header.Padded || e.looksUsual(row)):
			e.r.NoteBeside(row)
			row.Cells = row.Cells[:column]
		default:
			return row, row.Failf("%d cell{s} under a header of %d; put a cell that holds the separator in quotes, or if they are further exams or students, pass --layout %s or --layout %s",
				len(row.Cells), width, tabular.WideLayout, tabular.ByExamLayout)
		}
	}
	return row, nil
}

// looksUsual reports whether a row's ids are codes like those of a row that fits the header, so that no cell before them was split.
func (e *enroller) looksUsual(row cells.Row) bool {
	first := e.Data[:min(len(e.Data), tabular.HeaderRows)]
	return slices.ContainsFunc(first, func(other cells.Row) bool {
		return len(other.Cells) <= len(e.Header.Cells) && !slices.ContainsFunc(slices.Concat(e.students.columns(), e.exams.columns()), func(column int) bool {
			return tabular.HasNoDigit(row.Text(column)) || tabular.Mask(row.Text(column)) != tabular.Mask(other.Text(column))
		})
	})
}

func (l *layout) idsHaveNoSpaces() bool {
	s := &l.exams
	if l.students.onward {
		s = &l.students
	}
	first := l.Data[:min(len(l.Data), tabular.HeaderRows)]
	return !slices.ContainsFunc(first, func(row cells.Row) bool {
		text := s.keys[0].Text(row)
		return strings.Contains(text, " ") && tabular.HasNoDigit(text)
	})
}

// isPlaceholder recognises what exports write for nothing.
func isPlaceholder(id string, several bool) bool {
	switch id {
	case "NULL", "null", "(null)", "NaN", "nan", "N/A", "n/a", "None", "none", `\N`, "-", "--", "–", "—", "(blank)",
		"TBC", "TBA", "TBD", "tbc", "tba", "No exam", "No exams", "no exam", "no exams":
		return true
	}
	return several && id == "NA"
}

// ids appends the ids that a row has on one side.
func (e *enroller) ids(ids []string, row cells.Row, s *side, last *string) ([]string, error) {
	if s.fixed != "" {
		return append(ids, s.fixed), nil
	}
	if s.headings != nil {
		return tabular.Split(ids, *last, nil), nil
	}
	if s.ticks != nil {
		return e.tickedIDs(ids, row, s.ticks)
	}
	add := func(k tabular.Key) error {
		text := k.Text(row)
		switch {
		case isPlaceholder(text, !s.single()):
			e.r.Account.WarnRow(account.Guess, row.Place, "the value "+cells.Excerpt(text)+" is read as empty")
			return nil
		case len(k) > 1 && text != "" && slices.ContainsFunc(k, func(column int) bool { return row.Text(column) == "" }):
			e.r.Account.WarnRow(account.Check, row.Place, "a part of the id in "+e.KeyName(k)+" is missing")
		case row.Cell(k[0]).Spread && !s.single():
			return nil
		case s.fillDown:
			text = cmp.Or(text, *last)
			*last = text
		}
		ids = tabular.Split(ids, text, s.separators)
		if s.separators != nil {
			ids = slices.DeleteFunc(ids, tabular.IsDash) // as in "MA101 - PH102", split at spaces
		}
		return k.Check(row)
	}
	for _, k := range s.keys {
		if err := add(k); err != nil {
			return nil, err
		}
	}
	for column := e.pastKeys(s); s.onward && column < len(row.Cells); column++ {
		if err := add(tabular.Key{column}); err != nil {
			return nil, err
		}
	}
	return ids, nil
}

func (e *enroller) tickedIDs(ids []string, row cells.Row, columns []int) ([]string, error) {
	for _, column := range columns {
		ticked, ok := tabular.ParseTick(row.Text(column))
		if !ok {
			return nil, cmp.Or(row.Check(column), row.Failf("%s holds %s, which is no tick; write 1 or x, and 0 or nothing", e.ColumnName(column), cells.Excerpt(row.Text(column))))
		}
		if ticked {
			ids = append(ids, e.Header.Text(column))
		}
	}
	return ids, nil
}
