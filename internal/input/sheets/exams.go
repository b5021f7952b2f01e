package sheets

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/enrolments"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/system/phrase"
)

// examKeyNames are the columns by which the header of a list of exams is known.
var examKeyNames = []words.Name{tabular.ExamColumn, tabular.PlainID, tabular.PrefixColumn, tabular.TitleColumn, tabular.LengthColumn}

// otherUnit claims a column of minutes beside one of hours, or the reverse.
func otherUnit(t *tabular.Table, length int) int {
	if length == tabular.Absent || t.Meanings[length].Has("hours") == t.Meanings[length].Has("minutes") {
		return tabular.Absent
	}
	unit := "hours"
	if t.Meanings[length].Has("hours") {
		unit = "minutes"
	}
	return t.Column(words.Name{Label: tabular.LengthColumn.Label, Forms: []string{unit}, Also: "exam length time"})
}

// lengthInTwo adds hours and minutes, unless they say the same.
func lengthInTwo(t *tabular.Table, row cells.Row, first, second int) (int, error) {
	if second == tabular.Absent {
		return t.Length(row, first)
	}
	var parts []int
	for _, column := range []int{first, second} {
		if zero, ok := when.Count(row.Cell(column)); ok && zero == 0 {
			column = tabular.Absent
		}
		minutes, err := t.Length(row, column)
		if err != nil {
			return 0, err
		}
		parts = append(parts, minutes)
	}
	const hour = 60
	switch small, large := slices.Min(parts), slices.Max(parts); {
	case small == large || small == 0:
		return large, nil
	case small < hour && large%hour == 0:
		return large + small, nil
	}
	return 0, row.Failf("%s and %s give different lengths", t.ColumnName(first), t.ColumnName(second))
}

// readExams adds titles and durations, and exams that nobody takes.
func (r *reading) readExams(sheet cells.Sheet) error {
	t, err := r.OpenTable(sheet, examKeyNames...)
	if err != nil {
		return err
	}
	finder, taken := register.NewFinder(r.Register.Exams), len(r.Register.Exams)
	exam, err := t.ExamKey(finder)
	if err != nil {
		return err
	}
	title, length := t.Column(tabular.TitleColumn), t.Column(tabular.LengthColumn)
	rest := otherUnit(t, length)
	examiners := t.Columns(examinerColumn)
	t.KeepUnread()
	lines, index := map[int]int{}, r.index(tabular.ExamsSheet, t, exam, map[string][]int{"duration": {length, rest}})
	err = t.Each(func(row cells.Row) error {
		if _, found := finder.Find(exam.Text(row)); !found && r.document.OnlyTaken {
			r.Account.WarnRow(account.Skipped, row.Place, "set aside, as nobody takes this exam")
			return nil
		}
		e, err := r.listedExam(row, exam, finder)
		if err != nil {
			return err
		}
		index.add(r.Register.Exams[e].ID, row)
		described := ettp.Exam{ID: r.Register.Exams[e].ID, Title: strings.Clone(row.Text(title))}
		described.Minutes, err = lengthInTwo(t, row, length, rest)
		if err != nil {
			return err
		}
		if lines[e] != 0 && described != r.Register.Exams[e] {
			return row.Failf("exam %s is already described otherwise on line %d", described.ID, lines[e])
		}
		r.Register.Exams[e], lines[e] = described, row.Line
		for _, column := range examiners {
			r.staffing = append(r.staffing, staffing{Place: row.Place, exam: described.ID, names: row.Text(column)})
		}
		return nil
	})
	if untaken := r.Register.ExamIDs()[taken:]; len(untaken) > 0 {
		r.Tell(cells.Place{File: sheet.Source}, "scheduled although nobody takes them: "+phrase.First(untaken, 10))
	}
	var missing []string
	timed := true // by the export
	for e, exam := range r.Register.Exams[:taken] {
		if lines[e] == 0 {
			timed = timed && r.HasDuration(exam.ID)
			missing = append(missing, exam.ID)
		}
	}
	switch at := (cells.Place{File: sheet.Source}); {
	case len(lines) == 0 || missing == nil:
	case len(missing) == taken:
		r.Account.Warn(account.Check, at, "none of these exams is among the enrolments, which have ids such as %s", cells.Excerpt(missing[0]))
	case length != tabular.Absent && !timed:
		r.Account.Warn(account.Check, at, "%d exam{s} {is|are} not in this sheet and so fit{s|} any slot; the first is %s", len(missing), missing[0])
	}
	return err
}

func (r *reading) listedExam(row cells.Row, exam tabular.Key, finder register.Finder) (int, error) {
	if err := exam.Check(row); err != nil {
		return 0, err
	}
	id := exam.Text(row)
	if id == "" {
		return 0, row.Fail("the row names no exam")
	}
	if e, found := finder.Find(id); found {
		return e, nil
	}
	r.Account.NoteRow(account.Check, row.Place, "nobody takes this exam; it is scheduled all the same")
	e, err := r.Register.Exam(row.Place, id)
	return int(e), err
}

// readCourses takes titles and durations from a catalogue. Its other courses have no exam.
func (r *reading) readCourses(sheet cells.Sheet) error {
	finder := register.NewFinder(r.Register.Exams)
	t, err := r.OpenTable(sheet, examKeyNames...)
	var exam tabular.Key
	if err == nil {
		exam, err = t.ExamKey(finder)
	}
	if bad, ok := errors.AsType[*cells.Error](err); ok {
		r.Account.Warn(account.Ignored, cells.Place{File: bad.File, Line: bad.Line}, "nothing is taken from this sheet: %s", bad.Cause)
		return nil
	} else if err != nil {
		return err
	}
	t.Quiet = true
	title, length := t.Column(tabular.TitleColumn), t.Column(enrolments.ExamLengthColumn)
	t.KeepUnread()
	return t.Each(func(row cells.Row) error {
		e, found := finder.Find(exam.Text(row))
		if !found {
			r.Account.NoteRow(account.Skipped, row.Place, "skipped, as nobody takes this course")
			return nil
		}
		minutes, err := t.Length(row, length)
		if err != nil {
			r.Account.WarnRow(account.Check, row.Place, "this duration cannot be read; write it like 2:30 or 150 min")
		}
		listed := &r.Register.Exams[e]
		listed.Title, listed.Minutes = cmp.Or(listed.Title, strings.Clone(row.Text(title))), cmp.Or(listed.Minutes, minutes)
		return nil
	})
}
