package sheets

import (
	"context"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/enrolments"
	"ettp-cg/internal/input/tabular"
)

// Preview is the top left corner of a sheet.
type Preview struct {
	Name       string              `json:"name"`
	Source     string              `json:"source"`
	Rows       []PreviewRow        `json:"rows"`
	Enrolments bool                `json:"enrolments"` // the sheet holds them, or is the likeliest to
	Columns    []enrolments.Column `json:"columns"`    // of the enrolments
	Layout     string              `json:"layout"`     // theirs, if that is settled
	Header     int                 `json:"header"`     // its line, or 0
}

// PreviewRow is a row that is not empty.
type PreviewRow struct {
	Line  int      `json:"line"`
	Cells []string `json:"cells"`
}

const (
	previewRows    = 8 // below the header
	previewLetters = 80
)

// Previews shows each sheet, with the row at fault if there is one. It works on a document that cannot be read.
func (d *Document) Previews(ctx context.Context, fault cells.Place) (previews []Preview) {
	sheets, sketches := d.asRead(ctx)
	for k, sheet := range sheets {
		preview := Preview{Name: sheet.Name, Source: sheet.Source, Enrolments: sketches == nil && k == max(tabular.FindSheet(sheets, tabular.EnrolmentsSheet), 0)}
		if sketches != nil && sketches[0].Sheet.Source == sheet.Source {
			preview.Enrolments, preview.Layout, preview.Header, preview.Columns = true, sketches[0].Layout, sketches[0].Header, sketches[0].Columns
		}
		faulty := 0
		if fault.File == sheet.Source {
			faulty = fault.Line
		}
		preview.Rows = corner(sheet, preview.Header, faulty)
		previews = append(previews, preview)
	}
	return previews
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
		texts := row.Texts()[:min(len(row.Cells), tabular.PreviewColumns)]
		for k, text := range texts {
			if letters := []rune(text); len(letters) > previewLetters {
				texts[k] = string(letters[:previewLetters]) + "…"
			}
		}
		rows = append(rows, PreviewRow{Line: row.Line, Cells: texts})
	}
	return rows
}
