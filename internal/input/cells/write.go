package cells

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"
)

// Table is a sheet to write. Its first row is the header.
type Table struct {
	Name    string
	Numeric []string // the headers of columns that hold whole numbers; all else is text
	Rows    [][]string
	Hidden  bool
}

// Table returns a sheet's text, with each row on the line it had.
func (s Sheet) Table() (Table, error) {
	t := Table{Name: s.Name, Hidden: s.Hidden}
	for row, err := range s.Rows {
		if err != nil {
			return t, err
		}
		texts := row.Texts()
		banner := row.Filled() == 1
		for k, cell := range row.Cells {
			if cell.Spread && banner {
				texts[k] = ""
			} else if cell.Kind == Fault && cell.Text == NoValue {
				texts[k] = "#N/A"
			}
		}
		t.Rows = append(t.Rows, make([][]string, row.Line-len(t.Rows))...)
		t.Rows[row.Line-1] = texts
	}
	return t, nil
}

// WithoutEmptyColumns drops the columns that have only a header. The rows must be of one length.
func (t Table) WithoutEmptyColumns() Table {
	for column := len(t.Rows[0]) - 1; column >= 0 && len(t.Rows) > 1; column-- {
		if !slices.ContainsFunc(t.Rows[1:], func(r []string) bool { return r[column] != "" }) {
			for k := range t.Rows {
				t.Rows[k] = slices.Delete(t.Rows[k], column, column+1)
			}
		}
	}
	return t
}

// WriteCSV writes the table so that a spreadsheet takes no cell for a formula.
func (t Table) WriteCSV(w io.Writer) error {
	beyondASCII := func(text string) bool { return len(text) != utf8.RuneCountInString(text) }
	ascii := !slices.ContainsFunc(t.Rows, func(row []string) bool { return slices.ContainsFunc(row, beyondASCII) })
	if !ascii { // without a byte-order mark, Excel takes UTF-8 for a legacy code page
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	out := csv.NewWriter(w)
	var guarded []string
	for _, row := range t.Rows {
		guarded = guarded[:0]
		for _, text := range row {
			guarded = append(guarded, Guard(text))
		}
		if err := out.Write(guarded); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// UnlessZero leaves a cell empty for a number that is not set.
func UnlessZero[N int | int64](n N, unit string) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprint(n) + unit
}

// Guard keeps a spreadsheet from running a CSV cell as a formula.
func Guard(text string) string {
	if looksLikeFormula(text) {
		return "'" + text
	}
	return text
}
