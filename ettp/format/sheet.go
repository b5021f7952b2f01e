package format

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// row is one line of a sheet: trimmed cells, without empty ones at the end.
type row struct {
	place
	cells []string
}

// cell returns "" for a column that is absent, which is -1, or beyond the row.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// sheet is a CSV file or a worksheet. rows yields the rows that are not empty, and
// may be ranged over more than once.
type sheet struct {
	name string
	rows iter.Seq2[row, error]
}

// tidy trims a cell and undoes the guards that keep text from being taken as a formula.
func tidy(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' })
	if len(cell) > 3 && strings.HasPrefix(cell, `="`) && strings.Index(cell[2:], `"`) == len(cell)-3 {
		cell = cell[2 : len(cell)-1] // how exports protect leading zeros
	}
	return norm.NFC.String(cell)
}

func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0]))
}

// guard keeps a spreadsheet from running a CSV cell as a formula.
func guard(text string) string {
	if looksLikeFormula(text) {
		return "'" + text
	}
	return text
}

func newRow(at place, cells []string) row {
	for k, cell := range cells {
		cells[k] = tidy(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return row{at, cells}
}

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=(.)"?\n`)

func newCSVReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return reader
}

// Spaces between a closing quote and the separator are stray, not a fault.
var spaceAfterQuote = regexp.MustCompile(`(?m)((?:^|[,;\t|]) *"(?:[^"\n]|"")*") +([,;\t|]|$)`)

func csvSheet(path, text string) sheet {
	separator := detectSeparator(text)
	if hint := separatorLine.FindStringSubmatch(text); hint != nil {
		separator, text = []rune(hint[1])[0], text[len(hint[0])-1:]
	}
	if strings.Contains(text, `" `) {
		for range 2 { // matches share their separators, so one pass takes every other cell
			text = spaceAfterQuote.ReplaceAllString(text, "$1$2")
		}
	}
	return sheet{path, func(yield func(row, error) bool) {
		strict, lazy := newCSVReader(text, separator), newCSVReader(text, separator)
		lazy.LazyQuotes = true
		for reader := strict; ; {
			cells, err := reader.Read()
			if errors.Is(err, csv.ErrBareQuote) {
				// A quote inside a cell, as in ="007", is harmless. Being lazy from the
				// start would let an unclosed quote swallow the rest of the file.
				for err = nil; err == nil && lazy.InputOffset() < strict.InputOffset(); {
					cells, err = lazy.Read()
				}
			}
			if errors.Is(err, io.EOF) {
				return
			}
			if bad, ok := errors.AsType[*csv.ParseError](err); ok {
				yield(row{}, place{path, bad.StartLine}.fail("a quoted cell is not closed properly"))
				return
			} else if err != nil {
				yield(row{}, place{file: path}.fail(err.Error()))
				return
			}
			last := strict
			if lazy.InputOffset() == strict.InputOffset() {
				last = lazy
			}
			line, _ := last.FieldPos(0)
			r := newRow(place{path, line}, cells)
			for k, cell := range r.cells {
				if strings.HasPrefix(cell, "'") && looksLikeFormula(cell) {
					r.cells[k] = cell[1:]
				}
			}
			if len(r.cells) > 0 && !yield(r, nil) {
				return
			}
		}
	}}
}

// detectSeparator picks the separator that splits the most of the first rows, and
// among those, the most evenly.
func detectSeparator(text string) rune {
	best, bestScore := ',', 0
	for _, separator := range []rune{'\t', ';', ',', '|'} {
		reader := newCSVReader(text, separator)
		reader.LazyQuotes = true
		split, widths := 0, map[int]int{}
		commonest := 0
		for range 200 {
			cells, err := reader.Read()
			if err != nil {
				break
			}
			if len(cells) > 1 {
				split++
				widths[len(cells)]++
				commonest = max(commonest, widths[len(cells)])
			}
		}
		if score := 1000*split + commonest; score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// headerRows is how far down a header may stand, under titles and notes.
const headerRows = 30

func (s sheet) head() (rows []row, err error) {
	for r, err := range s.rows {
		if err != nil {
			return nil, err
		}
		if rows = append(rows, r); len(rows) == headerRows {
			break
		}
	}
	return rows, nil
}

// each gives read the rows below the header, except repeats of the header.
func (s sheet) each(header row, read func(row) error) error {
	for r, err := range s.rows {
		if err != nil {
			return err
		}
		if r.line > header.line && !slices.Equal(r.cells, header.cells) {
			if err := read(r); err != nil {
				return err
			}
		}
	}
	return nil
}

// plain reduces a header or keyword to its lower-case letters and digits, without accents.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFD.String(text))
}

// field is a column that a sheet may have, with the plain headers it goes by, best first.
type field []string

// in returns the field's column, or -1.
func (f field) in(header row) int {
	for _, name := range f {
		if column := slices.IndexFunc(header.cells, func(cell string) bool { return plain(cell) == name }); column >= 0 {
			return column
		}
	}
	return -1
}

// header finds the first row that has one of the fields. A row with a single cell
// may be a title, so it counts only when there is no other.
func (s sheet) header(fields ...field) (row, error) {
	rows, err := s.head()
	if err != nil {
		return row{}, err
	}
	for _, least := range []int{2, 1} {
		for _, r := range rows {
			if len(r.cells) >= least && slices.ContainsFunc(fields, func(f field) bool { return f.in(r) >= 0 }) {
				return r, nil
			}
		}
	}
	at := place{file: s.name}
	if len(rows) > 0 {
		at = rows[0].place
	}
	return row{}, at.fail(fmt.Sprintf("no header row with a column %q", fields[0][0]))
}

// empty reports whether the sheet has no rows at all.
func (s sheet) empty() bool {
	rows, err := s.head()
	return err == nil && rows == nil
}
