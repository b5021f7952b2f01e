package document

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// readEnrolments fills the roster, and returns the source to blame for its faults.
func (r *reading) readEnrolments(source string) (string, error) {
	contests, err := r.findEnrolments(source)
	if err != nil {
		return "", err
	}
	for _, c := range contests {
		if err := r.readEnrolmentSheet(c); err != nil {
			return "", err
		}
	}
	if len(contests) == 1 {
		source = contests[0].table.sheet.Source
	}
	at := cells.Place{File: source}
	if r.roster.Enrolments == 0 {
		cause := "there are no enrolments"
		if k := slices.IndexFunc(r.Account.Entries, func(e account.Entry) bool { return e.Kind == account.Skipped && e.Warning }); k >= 0 {
			cause += "; " + r.Account.Entries[k].String()
		}
		return "", at.Fail(cause)
	}
	sample := "for example, " + r.sampleOf()
	if len(contests) > 1 {
		sample = r.countsOf() + " in all; " + sample
	}
	r.tell(at, sample)
	r.warnOfOddIDs(source)
	return source, r.checkRoster(source)
}

// tell adds to the account what every command shows.
func (r *reading) tell(at cells.Place, note string) {
	r.Account.Note(account.Used, at, "%s", note)
	r.Notes = append(r.Notes, r.Account.Last().String())
}

func (r *reading) readEnrolmentSheet(c contest) error {
	sheet := c.table.sheet
	r.use(sheet, enrolmentsSheet.Label)
	l, err := c.adopt()
	if err == nil {
		err = cmp.Or(key(l.students.ticks).check(l.header), key(l.exams.ticks).check(l.header))
	}
	if err != nil {
		return err
	}
	at := cells.Place{File: sheet.Source}
	r.Account.Note(account.Used, at, "the reading is %s", l.statement().flags())
	e := newEnroller(l)
	e.details = l.findDetails()
	l.warnOfUnreadColumns()
	l.accountForColumns()
	before := r.roster.Enrolments
	if err := r.each(l.body, e.readRow); err != nil {
		return err
	}
	counts := r.countsOf()
	if before > 0 {
		counts = words.Count(r.roster.Enrolments-before, "enrolment")
	}
	note := fmt.Sprintf("students from %s, exams from %s: %s", l.describe(&l.students), l.describe(&l.exams), counts)
	if e.left > 0 {
		note += fmt.Sprintf("; %s left out by status", words.Count(e.left, "row"))
	}
	r.tell(at, note)
	return nil
}

// withWholeHeaders rejoins "Student ID" and "Course Code" in a header that spaces have
// split into more cells than the rows have.
func withWholeHeaders(sheet cells.Sheet) cells.Sheet {
	head, err := sheet.Head(headerRows)
	if err != nil || len(head) < 2 {
		return sheet
	}
	last, rows := head[len(head)-1], sheet.Rows
	suffix := words.Name{Forms: []string{"id/code/number/name/title"}}
	sheet.Rows = func(yield func(cells.Row, error) bool) {
		for row, err := range rows {
			for k := len(row.Cells) - 1; k > 0 && row.Line < last.Line && len(row.Cells) > len(last.Cells); k-- {
				if joined := strings.Join(row.Texts()[k-1:k+1], " "); suffix.Fits(words.Parse(row.Text(k))) && isHeaderWord(joined) {
					row.Cells = slices.Replace(row.Cells, k-1, k+1, cells.Cell{Text: joined})
				}
			}
			if !yield(row, err) {
				return
			}
		}
	}
	return sheet
}
