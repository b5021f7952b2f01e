package document

import (
	"cmp"
	"slices"
	"strings"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// examLengthColumn is a duration in an export. Bare "Hours" and "Course duration" are those of the teaching.
var examLengthColumn = words.Name{Label: "duration", Forms: []string{"length", "minutes", "exam hours | length course/subject/unit minutes/hours"}, Also: "exam time total minutes hours"}

// details are the columns of an export that describe the exam of their row.
type details struct{ title, length int }

// detail is what the rows of an export say about one exam. A sheet of exams wins over it.
type detail struct {
	title   string
	minutes int
	at      cells.Place // of the duration
	doubt   string
}

// findDetails claims the columns of titles and durations, if a row has one exam.
func (l *layout) findDetails() *details {
	if !l.exams.single() || l.exams.separators != nil {
		return nil
	}
	exam, d := l.exams.keys[0], &details{title: absent, length: absent}
	for column, meaning := range l.meanings {
		if _, used := l.roles[column]; used || !l.filled(column) {
			continue
		}
		// A bare "Name" is the student's, and a bare "Title" may be Mr or Ms.
		ofExam := meaning.Has("exam", "course", "subject", "unit") || !l.students.single() || meaning.Has("title") && 2*len(l.values(key{column})) > len(l.values(exam))
		isLength := func(row cells.Row) bool {
			minutes, err := l.length(row, column)
			return err == nil && minutes > 0
		}
		switch {
		case d.title == absent && titleColumn.Fits(meaning) && ofExam && l.determines(exam, key{column}):
			d.title = column
		case d.length == absent && examLengthColumn.Fits(meaning) && slices.ContainsFunc(l.data, isLength):
			d.length = column
		}
	}
	l.claim(titleColumn.Label, d.title)
	l.claim(examLengthColumn.Label, d.length)
	return d
}

// readDetails takes what a row says about its exam.
func (e *enroller) readDetails(row cells.Row) {
	id := e.r.roster.Exams[e.examIndexes[0]].ID
	d := e.r.details[id]
	if d == nil {
		d = &detail{}
		e.r.details[id] = d
	}
	if d.title == "" && row.Cell(e.details.title).Kind != cells.Fault {
		d.title = strings.Clone(row.Text(e.details.title))
	}
	text := row.Text(e.details.length)
	minutes, known := e.lengths[text]
	if !known {
		var err error
		if minutes, err = e.length(row, e.details.length); err != nil {
			minutes = absent
		}
		e.lengths[text] = minutes
	}
	switch {
	case minutes == absent && !isNothing(text) && !isPlaceholder(text, true) && text != "0":
		d.doubt, d.at = "the duration "+cells.Excerpt(text)+" cannot be read; write it like 2:30 or 150 min", row.Place
	case minutes > 0 && d.minutes > 0 && minutes != d.minutes:
		d.doubt, d.at = "the rows of this exam give different durations; the longest is used", row.Place
	}
	d.minutes, d.at = max(d.minutes, minutes), cmp.Or(d.at, row.Place)
}

// addDetails gives the exams the titles and durations that no sheet has given them.
func (r *reading) addDetails() {
	for e := range r.roster.Exams {
		exam := &r.roster.Exams[e]
		d := r.details[exam.ID]
		if d == nil {
			continue
		}
		exam.Title = cmp.Or(exam.Title, d.title)
		switch {
		case exam.Minutes > 0:
		case r.version < readingVersion && d.minutes > 0:
			r.Account.WarnRow(account.Ignored, d.at, "this exam's duration is not read, "+optIn(r.version, readingVersion))
		case r.version >= readingVersion:
			exam.Minutes = d.minutes
			if d.doubt != "" {
				r.Account.WarnRow(account.Check, d.at, d.doubt)
			}
		}
	}
}
