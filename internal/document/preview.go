package document

import (
	"context"
	"slices"

	"ettp-cg/internal/cells"
)

// Preview is the top left corner of a sheet.
type Preview struct {
	Name       string       `json:"name"`
	Source     string       `json:"source"`
	Rows       []PreviewRow `json:"rows"`
	Enrolments bool         `json:"enrolments"` // the sheet holds them, or is the likeliest to
	Columns    []Column     `json:"columns"`    // of the enrolments
}

// PreviewRow is a row that is not empty.
type PreviewRow struct {
	Line  int      `json:"line"`
	Cells []string `json:"cells"`
}

// Column is one that could hold the student, the exam or the status.
type Column struct {
	Name   string `json:"name"`
	Option string `json:"option"` // that chooses it
	Role   string `json:"role"`   // that it is read in, if any
}

const (
	previewRows    = 8 // below the header
	previewColumns = 60
	previewLetters = 80
)

// Previews shows each sheet, with the row at fault if there is one. It works on a document that cannot be read.
func (d *Document) Previews(ctx context.Context, fault cells.Place) (previews []Preview) {
	enrolments, l := d.likelyLayout(ctx)
	for k := range d.sheets {
		sheet := d.sheet(k)
		preview := Preview{Name: sheet.Name, Source: sheet.Source, Enrolments: k == enrolments}
		header := 0
		if preview.Enrolments && l != nil {
			header, preview.Columns = l.header.Line, l.previewColumns()
		}
		faulty := 0
		if fault.File == sheet.Source {
			faulty = fault.Line
		}
		preview.Rows = corner(sheet, header, faulty)
		previews = append(previews, preview)
	}
	return previews
}

// likelyLayout returns the first sheet of enrolments, and its best reading. Without one, that has only a header.
func (d *Document) likelyLayout(ctx context.Context) (int, *layout) {
	r, _ := d.begin(ctx) // Read reports what is wrong
	r.rehearsal = true
	contests, _ := r.findEnrolments(d.Source)
	if contests == nil {
		return max(findSheet(d.sheets, enrolmentsSheet), 0), nil
	}
	c := contests[0]
	k := slices.IndexFunc(d.sheets, func(s cells.Sheet) bool { return s.Source == c.table.sheet.Source })
	if c.sure {
		return k, c.best.tried
	}
	return k, &layout{table: c.table}
}

func (l *layout) previewColumns() (columns []Column) {
	width := len(l.header.Cells)
	for _, row := range l.data[:min(len(l.data), headerRows)] {
		width = max(width, len(row.Cells))
	}
	for column := range min(width, previewColumns) {
		columns = append(columns, Column{Name: l.columnName(column), Option: l.option(key{column}), Role: l.roles[column]})
	}
	return columns
}

func corner(sheet cells.Sheet, header, faulty int) (rows []PreviewRow) {
	below := 0
	for row, err := range sheet.Rows {
		if err != nil || below > previewRows && row.Line > faulty {
			break
		}
		if row.Line >= header {
			below++
		}
		if below > previewRows+1 && row.Line != faulty {
			continue
		}
		texts := row.Texts()[:min(len(row.Cells), previewColumns)]
		for k, text := range texts {
			if letters := []rune(text); len(letters) > previewLetters {
				texts[k] = string(letters[:previewLetters]) + "…"
			}
		}
		rows = append(rows, PreviewRow{Line: row.Line, Cells: texts})
	}
	return rows
}
