package cells

import (
	"iter"
	"regexp"
	"strings"
)

// Separators that stand for runs of white space.
const (
	anySpace  = " "
	wideSpace = "  " // two or more, as in aligned columns whose cells hold single spaces
)

var (
	separatorLine = regexp.MustCompile(`^"?(?i:sep)=(.)"?[,;\t]*\n`)
	quotedCell    = regexp.MustCompile(`(?m)(^|[,;\t|]) *"(?:[^"]|"")*"`)
)

// CSV reads text whose cells are separated by commas, semicolons, tabs or bars.
func CSV(name, source, text string) Sheet {
	var separator string
	if hint := separatorLine.FindStringSubmatch(text); hint != nil {
		separator, text = hint[1], text[len(hint[0])-1:]
	} else {
		separator = detectSeparator(text)
	}
	return Sheet{Name: name, Source: source, Rows: csvRows(source, text, separator), text: text}
}

// BySpaces reads a text file again with white space between the cells, if that splits
// most of its rows and no other separator does.
func (s Sheet) BySpaces() (Sheet, bool) {
	before, rows, _ := splits(s.text, detectSeparator(s.text))
	for _, separator := range []string{wideSpace, anySpace} {
		split, _, _ := splits(s.text, separator)
		enough := 2*split > rows
		if separator == wideSpace {
			all, _, _ := splits(s.text, anySpace)
			enough = enough && split >= all-1 // but for a title
		}
		if enough && 2*before < rows {
			return Sheet{Name: s.Name, Source: s.Source, Rows: csvRows(s.Source, s.text, separator)}, true
		}
	}
	return s, false
}

// detectSeparator picks the separator that splits the most of the first rows, and
// among those, the most evenly.
func detectSeparator(text string) string {
	const inspected = 1 << 18 // bytes
	// A wrong separator does not see where a quoted cell starts, and would split what is in it.
	text = quotedCell.ReplaceAllString(text[:min(len(text), inspected)], `$1"x"`)
	best, bestSplit, bestAlike := ",", 0, 0
	for _, separator := range []string{"\t", ";", ",", "|"} {
		split, _, alike := splits(text, separator)
		if split > bestSplit || split == bestSplit && alike > bestAlike {
			best, bestSplit, bestAlike = separator, split, alike
		}
	}
	return best
}

// splits counts, among the first rows, those that the separator splits, all of them, and
// the most that it splits into one number of cells.
func splits(text, separator string) (split, rows, alike int) {
	const inspected = 200
	s := scanner{rest: text, separator: separator}
	widths := map[int]int{}
	var cells []Cell
	for s.rest != "" && rows < inspected {
		before := s.rest
		var closed bool
		cells, closed = s.row(cells[:0])
		if !closed {
			_, s.rest, _ = strings.Cut(before, "\n")
			rows++
			continue
		}
		if len(trimEnd(cells)) == 0 {
			continue
		}
		rows++
		if len(cells) > 1 {
			split++
			widths[len(cells)]++
			alike = max(alike, widths[len(cells)])
		}
	}
	return split, rows, alike
}

func csvRows(source, text, separator string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		s := scanner{rest: text, separator: separator}
		var cells []Cell
		for s.rest != "" {
			at := Place{File: source, Line: s.lines + 1}
			var closed bool
			cells, closed = s.row(cells[:0])
			if !closed {
				yield(Row{}, at.Fail("a quoted cell is not closed properly"))
				return
			}
			if len(cells) > maxColumns {
				yield(Row{}, at.Failf("more than %d cell{s} in a row, which is the limit", maxColumns))
				return
			}
			filled := trimEnd(cells)
			if len(filled) > 0 && !yield(Row{Place: at, Cells: filled, Padded: len(filled) < len(cells)}, nil) {
				return
			}
		}
	}
}

// maxColumns leaves room for a large exam's students in one row.
const maxColumns = 1 << 20

// scanner splits rows without copying. Unlike encoding/csv, it takes spaces around a
// quoted cell and quotes inside a bare one, and yet refuses a quote that is never closed.
type scanner struct {
	rest      string
	separator string
	lines     int // finished so far
}

// row appends the cells of the next row.
func (s *scanner) row(cells []Cell) (_ []Cell, closed bool) {
	for len(cells) <= maxColumns {
		s.skipSpaces()
		var text string
		if strings.HasPrefix(s.rest, `"`) {
			text, closed = s.quoted()
			if !closed {
				return cells, false
			}
		} else {
			text = s.bare()
		}
		cells = append(cells, csvCell(text))
		if s.spaced() {
			s.skipSpaces()
		}
		if s.rest == "" || s.rest[0] == '\n' {
			s.rest = strings.TrimPrefix(s.rest, "\n")
			s.lines++
			break
		}
		if !s.spaced() {
			s.rest = s.rest[len(s.separator):]
		}
	}
	return cells, true
}

func (s *scanner) spaced() bool { return s.separator[0] == ' ' }

func (s *scanner) skipSpaces() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.separator != "\t") {
		s.rest = s.rest[1:]
	}
}

func (s *scanner) bare() string {
	rest, first := s.rest, s.separator[0]
	end := 0
	for end < len(rest) && rest[end] != '\n' && (rest[end] != first || !strings.HasPrefix(rest[end:], s.separator)) {
		end++
	}
	if end > 0 && (rest[0] == '[' || rest[0] == '{') && !strings.ContainsAny(rest[:end], "]}") {
		end = s.listEnd(end)
	}
	s.rest = rest[end:]
	return rest[:end]
}

// listEnd keeps a list such as ['a', 'b'] in one cell although it lacks quotes. It is given where the cell would end.
func (s *scanner) listEnd(end int) int {
	closing := end + strings.IndexAny(s.rest[end:], "[]{}\n")
	if closing < end || s.rest[closing] != s.rest[0]+2 { // in ASCII, each closes two after it opens
		return end
	}
	after := strings.TrimLeft(s.rest[closing+1:], " ")
	if after == "" || after[0] == '\n' || strings.HasPrefix(after, s.separator) {
		return len(s.rest) - len(after)
	}
	return end
}

func (s *scanner) quoted() (text string, closed bool) {
	end := 1
	for {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			return "", false
		}
		end += next + 1
		if !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	text, s.rest = strings.ReplaceAll(s.rest[1:end-1], `""`, `"`), s.rest[end:]
	s.lines += strings.Count(text, "\n")
	if !s.spaced() {
		s.skipSpaces()
	}
	return text, s.rest == "" || s.rest[0] == '\n' || strings.HasPrefix(s.rest, s.separator) || s.spaced() && s.rest[0] == ' '
}

// csvCell undoes the guards that keep a spreadsheet from taking text for a number or a formula.
func csvCell(text string) Cell {
	cell := textCell(text)
	text = cell.Text
	switch {
	case len(text) > 2 && strings.HasPrefix(text, `="`) && strings.Index(text[2:], `"`) == len(text)-3:
		return textCell(text[2 : len(text)-1])
	case strings.HasPrefix(text, "'") && looksLikeFormula(text):
		cell.Text = text[1:]
	}
	return cell
}

func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0]))
}
