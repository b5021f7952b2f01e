package enrolments

import (
	"cmp"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// ExamLengthColumn is a duration in an export. Bare "Hours" and "Course duration" are those of the teaching.
var ExamLengthColumn = words.Name{Label: "duration", Forms: []string{"length", "minutes", "exam hours | length course/subject/unit minutes/hours"}, Also: "exam time total minutes hours"}

// details are the columns of an export that describe the exam of their row.
type details struct{ title, length int }

// detail is what the rows of an export say about one exam. A sheet of exams wins over it.
type detail struct {
	title   string
	Minutes int
	at      cells.Place // of the duration
	doubt   string
}

// findDetails claims the columns of titles and durations, if a row has one exam.
func (l *layout) findDetails() *details {
	if !l.exams.single() || l.exams.separators != nil {
		return nil
	}
	exam, d := l.exams.keys[0], &details{title: tabular.Absent, length: tabular.Absent}
	for column, meaning := range l.Meanings {
		if _, used := l.Roles[column]; used || !l.Filled(column) {
			continue
		}
		// A bare "Name" is the student's, and a bare "Title" may be Mr or Ms.
		ofExam := meaning.Has("exam", "course", "subject", "unit") || !l.students.single() || meaning.Has("title") && 2*len(l.Values(tabular.Key{column})) > len(l.Values(exam))
		isLength := func(row cells.Row) bool {
			minutes, err := l.Length(row, column)
			return err == nil && minutes > 0
		}
		switch {
		case d.title == tabular.Absent && tabular.TitleColumn.Fits(meaning) && ofExam && l.Determines(exam, tabular.Key{column}):
			d.title = column
		case d.length == tabular.Absent && ExamLengthColumn.Fits(meaning) && slices.ContainsFunc(l.Data, isLength):
			d.length = column
		}
	}
	l.Claim(tabular.TitleColumn.Label, d.title)
	l.Claim(ExamLengthColumn.Label, d.length)
	return d
}

// readDetails takes what a row says about its exam.
func (e *enroller) readDetails(row cells.Row) {
	id := e.r.Register.Exams[e.examIndexes[0]].ID
	d := e.r.Details[id]
	if d == nil {
		d = &detail{}
		e.r.Details[id] = d
	}
	if d.title == "" && row.Cell(e.details.title).Kind != cells.Fault {
		d.title = strings.Clone(row.Text(e.details.title))
	}
	text := row.Text(e.details.length)
	minutes, known := e.lengths[text]
	if !known {
		var err error
		if minutes, err = e.Length(row, e.details.length); err != nil {
			minutes = tabular.Absent
		}
		e.lengths[text] = minutes
	}
	switch {
	case minutes == tabular.Absent && !tabular.IsNothing(text) && !isPlaceholder(text, true) && text != "0":
		d.doubt, d.at = "the duration "+cells.Excerpt(text)+" cannot be read; write it like 2:30 or 150 min", row.Place
	case minutes > 0 && d.Minutes > 0 && minutes != d.Minutes:
		d.doubt, d.at = "the rows of this exam give different durations; the longest is used", row.Place
	}
	d.Minutes, d.at = max(d.Minutes, minutes), cmp.Or(d.at, row.Place)
}

// AddDetails gives the exams the titles and durations that no sheet has given them.
func (r *Reader) AddDetails() {
	for e := range r.Register.Exams {
		exam := &r.Register.Exams[e]
		d := r.Details[exam.ID]
		if d == nil {
			continue
		}
		exam.Title = cmp.Or(exam.Title, d.title)
		switch {
		case exam.Minutes > 0:
		case r.Version < tabular.ReadingVersion && d.Minutes > 0:
			r.Account.WarnRow(account.Ignored, d.at, "this exam's duration is not read, "+tabular.OptIn(r.Version, tabular.ReadingVersion))
		case r.Version >= tabular.ReadingVersion:
			exam.Minutes = d.Minutes
			if d.doubt != "" {
				r.Account.WarnRow(account.Check, d.at, d.doubt)
			}
		}
	}
}
