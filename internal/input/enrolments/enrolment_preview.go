package enrolments

import (
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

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
