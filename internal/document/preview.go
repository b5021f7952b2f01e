package document

import (
	"context"

	"ettp-cg/internal/cells"
)

// Preview is the top left corner of a sheet.
type Preview struct {
	Name       string       `json:"name"`
	Source     string       `json:"source"`
	Rows       []PreviewRow `json:"rows"`
	Enrolments bool         `json:"enrolments"` // the sheet holds them, or is the likeliest to
	Columns    []Column     `json:"columns"`    // of the enrolments
	Layout     string       `json:"layout"`     // theirs, if that is settled
	Header     int          `json:"header"`     // its line, or 0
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
	sheets, contests := d.asRead(ctx)
	for k, sheet := range sheets {
		preview := Preview{Name: sheet.Name, Source: sheet.Source, Enrolments: contests == nil && k == max(findSheet(sheets, enrolmentsSheet), 0)}
		header := 0
		if contests != nil && contests[0].table.sheet.Source == sheet.Source {
			l := &layout{table: contests[0].table}
			if contests[0].sure {
				l = contests[0].best.tried
				preview.Layout = l.kind()
			}
			preview.Enrolments, preview.Header = true, l.header.Line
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
