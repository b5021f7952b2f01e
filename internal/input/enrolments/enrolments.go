package enrolments

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/system/phrase"
)

// Reader finds the enrolments among the sheets of a pass, and reads them into its register.
type Reader struct {
	*tabular.Pass
	details map[string]detail  // by exam
	passed  map[[2]string]bool // by student and exam, if results are read
	// rehearsal says that it only shows what a rival reading would give.
	rehearsal bool
}

// NewReader has read nothing yet.
func NewReader(p *tabular.Pass) *Reader {
	return &Reader{Pass: p, details: map[string]detail{}, passed: map[[2]string]bool{}}
}

// enrolmentTable is a sheet under a row that may be the header of its enrolments.
type enrolmentTable struct {
	*tabular.Table
	r      *Reader
	head   []cells.Row // the first rows, from which data is taken
	spaced bool        // spaces separate its cells
}

// Read fills the register, and returns the source to blame for its faults.
func (r *Reader) Read(source string) (string, error) {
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
		source = contests[0].table.Sheet.Source
	}
	at := cells.Place{File: source}
	if r.Register.Enrolments == 0 {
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
	r.Tell(at, sample)
	r.warnOfOddIDs(source)
	return source, r.checkRoster(source)
}

func (r *Reader) readEnrolmentSheet(c contest) error {
	sheet := c.table.Sheet
	r.Use(sheet, tabular.EnrolmentsSheet.Label)
	l := c.best.layout
	if err := cmp.Or(c.adopt(), tabular.Key(l.students.ticks).Check(l.Header), tabular.Key(l.exams.ticks).Check(l.Header)); err != nil {
		return err
	}
	at := cells.Place{File: sheet.Source}
	r.Account.Note(account.Used, at, "the reading is %s", l.statement().Flags(r.Account.Controls))
	e := newEnroller(l)
	e.findDetails()
	l.warnOfUnreadColumns()
	l.AccountForColumns()
	before := r.Register.Enrolments
	if err := r.Each(l.Body, e.readRow); err != nil {
		return err
	}
	counts := r.countsOf()
	if before > 0 {
		counts = phrase.Count(r.Register.Enrolments-before, "enrolment")
	}
	note := fmt.Sprintf("students from %s, exams from %s: %s", l.describe(&l.students), l.describe(&l.exams), counts)
	if e.left > 0 {
		note += fmt.Sprintf("; %s left out by status", phrase.Count(e.left, "row"))
	}
	r.Tell(at, note)
	return nil
}

// withWholeHeaders rejoins "Student ID" and "Course Code" in a header that spaces have
// split into more cells than the rows have.
func withWholeHeaders(sheet cells.Sheet) cells.Sheet {
	head, err := sheet.Head(tabular.HeaderRows)
	if err != nil || len(head) < 2 {
		return sheet
	}
	last, rows := head[len(head)-1], sheet.Rows
	suffix := words.Name{Forms: []string{"id/code/number/name/title"}}
	sheet.Rows = func(yield func(cells.Row, error) bool) {
		for row, err := range rows {
			for k := len(row.Cells) - 1; k > 0 && row.Line < last.Line && len(row.Cells) > len(last.Cells); k-- {
				if joined := strings.Join(row.Texts()[k-1:k+1], " "); suffix.Fits(words.Parse(row.Text(k))) && tabular.IsHeaderWord(joined) {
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

// Column is one that could hold the student, the exam or the status.
type Column struct {
	Name   string `json:"name"`
	Option string `json:"option"` // that chooses it
	Role   string `json:"role"`   // that it is read in, if any
}

// Sketch is how a sheet of enrolments is read, as far as that is settled.
type Sketch struct {
	Sheet   cells.Sheet // split into cells as its reading has them
	Layout  string      // empty if it is in doubt
	Header  int         // its line, or 0
	Columns []Column
}

// Sketches finds the sheets of enrolments, even if they cannot be read.
func (r *Reader) Sketches(source string) (sketches []Sketch) {
	r.rehearsal = true
	contests, _ := r.findEnrolments(source) // reading them reports it
	for _, c := range contests {
		l, kind := &layout{enrolmentTable: c.table}, ""
		if c.sure {
			l, kind = c.best.tried, c.best.tried.kind()
		}
		sketches = append(sketches, Sketch{Sheet: c.table.Sheet, Layout: kind, Header: l.Header.Line, Columns: l.previewColumns()})
	}
	return sketches
}

func (l *layout) previewColumns() (columns []Column) {
	width := len(l.Header.Cells)
	for _, row := range l.Data[:min(len(l.Data), tabular.HeaderRows)] {
		width = max(width, len(row.Cells))
	}
	for column := range min(width, tabular.PreviewColumns) {
		columns = append(columns, Column{Name: l.ColumnName(column), Option: l.Option(tabular.Key{column}), Role: l.Roles[column]})
	}
	return columns
}
