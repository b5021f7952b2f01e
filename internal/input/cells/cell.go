// Package cells turns CSV files and workbooks into rows of typed cells, each with its
// place, and writes tables back. It knows nothing of what the tables mean.
package cells

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Kind is the type of a cell. A workbook's number format decides it; CSV has only Text and Fault.
type Kind uint8

// The kinds of cell, with the spelling of their Text.
const (
	Text     Kind = iota
	Number        // never rounded, but with its format's zeros and words: 0042, MA101, 150 min
	Date          // 2027-06-07, or 2027-06-07 09:00
	Time          // 09:00
	Duration      // 26:30
	Fault         // an error such as #NUM!, or NoValue
)

// NoValue is the text of a formula that was saved without its result.
const NoValue = "a formula without a stored value"

// Cell is one value. Text is trimmed, and empty for an empty cell.
type Cell struct {
	Text   string
	Value  float64 // of a Number
	Kind   Kind
	Spread bool // copied from a merged cell further left
}

// Row is one line of a sheet, without the empty cells at its end.
type Row struct {
	Place
	Cells  []Cell
	Padded bool // the file has room for cells past the last
}

// Cell returns an empty cell for a column that is absent, which is -1, or beyond the row.
func (r Row) Cell(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Text returns the text of a column.
func (r Row) Text(column int) string { return r.Cell(column).Text }

// Texts returns the text of every cell.
func (r Row) Texts() []string {
	texts := make([]string, len(r.Cells))
	for k, cell := range r.Cells {
		texts[k] = cell.Text
	}
	return texts
}

// Filled counts the cells that hold something of their own.
func (r Row) Filled() int {
	count := 0
	for _, cell := range r.Cells {
		if cell.Text != "" && !cell.Spread {
			count++
		}
	}
	return count
}

// Check fails if a column holds a Fault.
func (r Row) Check(column int) error {
	switch cell := r.Cell(column); {
	case cell.Kind != Fault:
		return nil
	case cell.Text == NoValue:
		return r.Failf("column %d holds %s; open the workbook in a spreadsheet and save it", column+1, NoValue)
	default:
		return r.Failf("column %d holds the error %s, so it was damaged by a spreadsheet; correct it there", column+1, cell.Text)
	}
}

// Sheet is a CSV file or a worksheet.
type Sheet struct {
	Name   string // of the tab, or of the file without its ending
	Source string // for messages
	Hidden bool
	// Rows yields the rows that are not empty, and may be ranged over more than once.
	// A row's cells are valid until the next row.
	Rows iter.Seq2[Row, error]

	text  string // of a CSV file
	marks *Marks // of a worksheet
}

// NewSheet makes a sheet of text, numbering its rows from 1.
func NewSheet(name, source string, texts [][]string) Sheet {
	var rows []Row
	for k, line := range texts {
		row := Row{Place: Place{File: source, Line: k + 1}, Padded: true}
		for _, text := range line {
			row.Cells = append(row.Cells, textCell(text))
		}
		row.Cells = trimEnd(row.Cells)
		rows = append(rows, row)
	}
	return Sheet{Name: name, Source: source, Rows: storedRows(func() ([]Row, error) { return rows, nil })}
}

func storedRows(load func() ([]Row, error)) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		rows, err := load()
		if err != nil {
			yield(Row{}, err)
			return
		}
		for _, row := range rows {
			if len(row.Cells) > 0 && !yield(row, nil) {
				return
			}
		}
	}
}

// Head returns copies of the first rows: limit of them, or fewer if they are very wide.
func (s Sheet) Head(limit int) ([]Row, error) {
	const mostCells = 2_000_000
	copied := 0
	var rows []Row
	for row, err := range s.Rows {
		if err != nil {
			return nil, err
		}
		row.Cells = slices.Clone(row.Cells)
		rows = append(rows, row)
		copied += len(row.Cells)
		if len(rows) == limit || copied > mostCells {
			break
		}
	}
	return rows, nil
}

// Empty reports whether the sheet is readable and has no rows.
func (s Sheet) Empty() bool {
	rows, err := s.Head(1)
	return err == nil && rows == nil
}

// Marks are the signs that a worksheet's author may have meant rows to be left out. Rows yields them all.
type Marks struct {
	Hidden int // filled rows that a spreadsheet would not show
	Struck int // the first line with a cell that is struck through, or 0
}

// Marks are known once the rows have been read.
func (s Sheet) Marks() Marks {
	if s.marks == nil {
		return Marks{}
	}
	return *s.marks
}

// Fail blames the sheet as a whole.
func (s Sheet) Fail(cause string) error { return Place{File: s.Source}.Fail(cause) }

// faultText matches spreadsheets' errors, as English, German, French, Spanish and Italian ones save them.
var faultText = regexp.MustCompile(`^#(#{2,}|N/[AD]|NV|DIV/0!|¡DIV/0!|[¡¿]?\p{Lu}{3,12} ?[!?]|GETTING_DATA)$|^Err:\d{3}$`)

func textCell(text string) Cell {
	text = tidy(text)
	if text != "" && (text[0] == '#' || strings.HasPrefix(text, "Err:")) && faultText.MatchString(text) {
		return Cell{Text: text, Kind: Fault}
	}
	return Cell{Text: text}
}

// tidy trims a text, and gives spaces and letters with accents one spelling.
func tidy(text string) string {
	for k := range len(text) {
		if text[k] >= utf8.RuneSelf {
			return norm.NFC.String(strings.ReplaceAll(strings.TrimFunc(text, isBlank), "\u00a0", " "))
		}
	}
	return strings.TrimSpace(text)
}

// isBlank includes the invisible marks that come with text copied from a web page.
func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

func trimEnd(cells []Cell) []Cell {
	for len(cells) > 0 && cells[len(cells)-1].Text == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
