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

// detail is what the rows of an export say about one exam. A sheet of exams wins over it.
type detail struct {
	title   string
	minutes int
	at      cells.Place // of the duration
	doubt   string
}

// findDetails claims the columns of titles and durations, if a row has one exam.
func (e *enroller) findDetails() {
	if !e.exams.single() || e.exams.separators != nil {
		return
	}
	exam := e.exams.keys[0]
	for column, meaning := range e.Unclaimed {
		if !e.Filled(column) {
			continue
		}
		// A bare "Name" is the student's, and a bare "Title" may be Mr or Ms.
		ofExam := meaning.Has("exam", "course", "subject", "unit") || !e.students.single() || meaning.Has("title") && 2*len(e.Values(tabular.Key{column})) > len(e.Values(exam))
		isLength := func(row cells.Row) bool {
			minutes, err := e.Length(row, column)
			return err == nil && minutes > 0
		}
		switch {
		case e.title == tabular.Absent && tabular.TitleColumn.Fits(meaning) && ofExam && e.Determines(exam, tabular.Key{column}):
			e.title = column
		case e.length == tabular.Absent && ExamLengthColumn.Fits(meaning) && slices.ContainsFunc(e.Data, isLength):
			e.length = column
		}
	}
	e.Claim(tabular.TitleColumn.Label, e.title)
	e.Claim(ExamLengthColumn.Label, e.length)
}

// readDetails takes what a row says about its exam.
func (e *enroller) readDetails(row cells.Row) {
	id := e.r.Register.Exams[e.examIndexes[0]].ID
	d := e.r.details[id]
	if d.title == "" && row.Cell(e.title).Kind != cells.Fault {
		d.title = strings.Clone(row.Text(e.title))
	}
	text := row.Text(e.length)
	minutes, known := e.lengths[text]
	if !known {
		var err error
		if minutes, err = e.Length(row, e.length); err != nil {
			minutes = tabular.Absent
		}
		e.lengths[text] = minutes
	}
	switch {
	case minutes == tabular.Absent && !tabular.IsNothing(text) && !isPlaceholder(text, true) && text != "0":
		d.doubt, d.at = "the duration "+cells.Excerpt(text)+" cannot be read; write it like 2:30 or 150 min", row.Place
	case minutes > 0 && d.minutes > 0 && minutes != d.minutes:
		d.doubt, d.at = "the rows of this exam give different durations; the longest is used", row.Place
	}
	d.minutes, d.at = max(d.minutes, minutes), cmp.Or(d.at, row.Place)
	e.r.details[id] = d
}

// HasDuration reports whether the enrolments give an exam one.
func (r *Reader) HasDuration(exam string) bool { return r.details[exam].minutes > 0 }

// AddDetails gives the exams the titles and durations that no sheet has given them.
func (r *Reader) AddDetails() {
	for e := range r.Register.Exams {
		exam := &r.Register.Exams[e]
		d := r.details[exam.ID]
		exam.Title = cmp.Or(exam.Title, d.title)
		switch {
		case exam.Minutes > 0:
		case r.Version < tabular.ReadingVersion && d.minutes > 0:
			r.Account.WarnRow(account.Ignored, d.at, "this exam's duration is not read, "+tabular.OptIn(r.Version, tabular.ReadingVersion))
		case r.Version >= tabular.ReadingVersion:
			exam.Minutes = d.minutes
			if d.doubt != "" {
				r.Account.WarnRow(account.Check, d.at, d.doubt)
			}
		}
	}
}
