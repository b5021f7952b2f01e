package document

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/roster"
	"ettp-cg/internal/when"
	"ettp-cg/internal/words"
)

var (
	titleColumn = words.Name{Label: "title", Forms: []string{"title", "name"}, Also: "exam course subject unit"}
	// "Time (min)" is a length, but "Start time (h)" is not.
	lengthColumn = words.Name{Label: "length", Forms: []string{"length", "minutes/hours"}, Also: "exam slot time total most minutes hours"}
	plainID      = words.Name{Label: "id", Forms: []string{"id"}}
	examKeyNames = []words.Name{examColumn, plainID, prefixColumn, titleColumn, lengthColumn}
)

// length reads a cell of a column of lengths, whose header may give the unit.
func (t *table) length(row cells.Row, column int) (int, error) {
	if column == absent {
		return 0, nil
	}
	unit := when.NoUnit
	if meaning := t.meanings[column]; meaning.Has("minutes") {
		unit = when.Minutes
	} else if meaning.Has("hours") {
		unit = when.Hours
	}
	minutes, err := when.Length(row.Cell(column), unit)
	if err != nil {
		return 0, row.Fail(err.Error())
	}
	return minutes, nil
}

// otherUnit claims a column of minutes beside one of hours, or the reverse.
func (t *table) otherUnit(length int) int {
	if length == absent || t.meanings[length].Has("hours") == t.meanings[length].Has("minutes") {
		return absent
	}
	unit := map[bool]string{true: "minutes", false: "hours"}[t.meanings[length].Has("hours")]
	return t.column(words.Name{Label: lengthColumn.Label, Forms: []string{unit}, Also: "exam length time"})
}

// lengthInTwo adds hours and minutes, unless they say the same.
func (t *table) lengthInTwo(row cells.Row, first, second int) (int, error) {
	if second == absent {
		return t.length(row, first)
	}
	var parts []int
	for _, column := range []int{first, second} {
		if zero, ok := when.Count(row.Cell(column)); ok && zero == 0 {
			column = absent
		}
		minutes, err := t.length(row, column)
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
	return 0, row.Failf("%s and %s give different lengths", t.columnName(first), t.columnName(second))
}

// examKey claims the column, or two, that name the most known exams. Among equals, the best header wins.
func (t *table) examKey(finder roster.Finder) (key, error) {
	var keys []key
	for _, c := range t.candidates(examColumn) {
		keys = append(keys, c.key)
	}
	for column, meaning := range t.meanings {
		if plainID.Fits(meaning) {
			keys = append(keys, key{column})
		}
	}
	if asked, found := t.resolve(t.r.options.ExamColumn); found && !words.IsNumber(t.r.options.ExamColumn) {
		keys = append(keys, asked)
	}
	headed := len(keys)
	const pairedColumns = 12 // a code's parts come early in a row
	for a := range min(len(t.meanings), pairedColumns) {
		keys = append(keys, key{a})
		for b := range min(len(t.meanings), pairedColumns) {
			if a != b && t.filled(a) && t.filled(b) {
				keys = append(keys, key{a, b})
			}
		}
	}
	best, bestKnown := absent, 0
	for k, candidate := range keys {
		known := map[int]bool{}
		for _, row := range t.data {
			if e, found := finder.Find(candidate.text(row)); found {
				known[e] = true
			}
		}
		// A column under another header must do far better: numbers match by chance.
		better := len(known) > 2*bestKnown
		if k < headed && (best == absent || better) || better && 2*len(known) >= len(t.data) && t.mayBeKey(candidate) {
			best, bestKnown = k, len(known)
		}
		if best != absent && 2*bestKnown >= len(t.data) {
			break
		}
	}
	if best == absent {
		return nil, t.header.Fail(`no header row with a column "exam"`)
	}
	t.claim("exam", keys[best]...)
	t.keep = func(row cells.Row) bool {
		_, known := finder.Find(keys[best].text(row))
		return known
	}
	return keys[best], nil
}

func (t *table) mayBeKey(k key) bool {
	return !slices.ContainsFunc(k, func(column int) bool {
		return t.meanings[column].Has("length", "minutes", "hours", "slot", "date", "start", "time", "student", "count")
	})
}

// readExams adds titles and durations, and exams that nobody takes.
func (r *reading) readExams(sheet cells.Sheet) error {
	t, err := r.openTable(sheet, examKeyNames...)
	if err != nil {
		return err
	}
	finder, taken := roster.NewFinder(r.roster.Exams), len(r.roster.Exams)
	exam, err := t.examKey(finder)
	if err != nil {
		return err
	}
	title, length := t.column(titleColumn), t.column(lengthColumn)
	rest := t.otherUnit(length)
	examiners := t.columns(examinerColumn)
	t.keepUnread()
	lines := map[int]int{}
	err = t.each(func(row cells.Row) error {
		e, err := r.listedExam(row, exam, finder)
		if err != nil {
			return err
		}
		described := ettp.Exam{ID: r.roster.Exams[e].ID, Title: strings.Clone(row.Text(title))}
		described.Minutes, err = t.lengthInTwo(row, length, rest)
		if err != nil {
			return err
		}
		if lines[e] != 0 && described != r.roster.Exams[e] {
			return row.Failf("exam %s is already described otherwise on line %d", described.ID, lines[e])
		}
		r.roster.Exams[e], lines[e] = described, row.Line
		for _, column := range examiners {
			r.staffing = append(r.staffing, staffing{Place: row.Place, exam: described.ID, names: row.Text(column)})
		}
		return nil
	})
	var untaken []string
	for _, exam := range r.roster.Exams[taken:] {
		untaken = append(untaken, exam.ID)
	}
	if untaken != nil {
		r.tell(cells.Place{File: sheet.Source}, "scheduled although nobody takes them: "+words.First(untaken, 10))
	}
	var missing []string
	timed := true // by the export
	for e, exam := range r.roster.Exams[:taken] {
		if lines[e] == 0 {
			timed = timed && r.details[exam.ID] != nil && r.details[exam.ID].minutes > 0
			missing = append(missing, exam.ID)
		}
	}
	switch at := (cells.Place{File: sheet.Source}); {
	case len(lines) == 0 || missing == nil:
	case len(missing) == taken:
		r.Account.Warn(account.Check, at, "none of these exams is among the enrolments, which have ids such as %s", cells.Excerpt(missing[0]))
	case length != absent && !timed:
		r.Account.Warn(account.Check, at, "%d exam(s) are not in this sheet and so fit any slot; the first is %s", len(missing), missing[0])
	}
	return err
}

func (r *reading) listedExam(row cells.Row, exam key, finder roster.Finder) (int, error) {
	if err := exam.check(row); err != nil {
		return 0, err
	}
	id := exam.text(row)
	if id == "" {
		return 0, row.Fail("the row names no exam")
	}
	if e, found := finder.Find(id); found {
		return e, nil
	}
	r.Account.NoteRow(account.Check, row.Place, "nobody takes this exam; it is scheduled all the same")
	e, err := r.roster.Exam(row.Place, id)
	return int(e), err
}

// readCourses takes titles and durations from a catalogue. Its other courses have no exam.
func (r *reading) readCourses(sheet cells.Sheet) error {
	finder := roster.NewFinder(r.roster.Exams)
	t, err := r.openTable(sheet, examKeyNames...)
	var exam key
	if err == nil {
		exam, err = t.examKey(finder)
	}
	if bad, ok := errors.AsType[*cells.Error](err); ok {
		r.Account.Warn(account.Ignored, cells.Place{File: bad.File, Line: bad.Line}, "nothing is taken from this sheet: %s", bad.Cause)
		return nil
	} else if err != nil {
		return err
	}
	t.quiet = true
	title, length := t.column(titleColumn), t.column(examLengthColumn)
	t.keepUnread()
	return t.each(func(row cells.Row) error {
		e, found := finder.Find(exam.text(row))
		if !found {
			r.Account.NoteRow(account.Skipped, row.Place, "skipped, as nobody takes this course")
			return nil
		}
		minutes, err := t.length(row, length)
		if err != nil {
			r.Account.WarnRow(account.Check, row.Place, "this duration cannot be read; write it like 2:30 or 150 min")
		}
		listed := &r.roster.Exams[e]
		listed.Title, listed.Minutes = cmp.Or(listed.Title, strings.Clone(row.Text(title))), cmp.Or(listed.Minutes, minutes)
		return nil
	})
}
