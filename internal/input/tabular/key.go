package tabular

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// Key is the columns that together hold an id, such as a subject and a number.
type Key []int

// Text joins BIO and 101 as BIO101, but keeps a space between two words or two numbers.
func (k Key) Text(row cells.Row) string {
	id := row.Text(k[0])
	for _, column := range k[1:] {
		next := row.Text(column)
		last, _ := utf8.DecodeLastRuneInString(id)
		first, _ := utf8.DecodeRuneInString(next)
		if id != "" && next != "" && (!unicode.IsLetter(last) || !unicode.IsDigit(first)) {
			id += " "
		}
		id += next
	}
	return id
}

var exponent = regexp.MustCompile(`^\d([.,]\d+[eE]\+?|[eE]\+)\d+$`)

// Check refuses what a spreadsheet has made of an id.
func (k Key) Check(row cells.Row) error {
	for _, column := range k {
		cell := row.Cell(column)
		damaged := cell.Kind == cells.Date || len(cell.Text) > 3 && IsDigit(cell.Text[0]) && !IsDigit(cell.Text[1]) && exponent.MatchString(cell.Text)
		if damaged {
			return row.Fail("the id " + cells.Excerpt(cell.Text) + " was damaged by a spreadsheet; export it again with the column formatted as text")
		}
		if cell.Kind == cells.Fault {
			return row.Check(column)
		}
	}
	return nil
}

// Resolve reads an option that names columns by header or by number, joined with +.
func (t *Table) Resolve(option string) (Key, bool) {
	if column := t.Named(option); column != Absent && (!strings.Contains(option, "+") || strings.Contains(t.Header.Text(column), "+")) {
		return Key{column}, true
	}
	var k Key
	for name := range strings.SplitSeq(option, "+") {
		k = append(k, t.Named(strings.TrimSpace(name)))
	}
	return k, !slices.Contains(k, Absent)
}

// Named finds a column by its header or its number from 1, or returns Absent.
func (t *Table) Named(name string) int {
	if number, err := strconv.Atoi(name); err == nil {
		if number < 1 || number > t.Widest() {
			return Absent
		}
		return number - 1
	}
	if column := slices.Index(t.Header.Texts(), name); column >= 0 && name != "" {
		return column
	}
	plain := words.Plain(name)
	return slices.IndexFunc(t.Header.Cells, func(cell cells.Cell) bool { return plain != "" && words.Plain(cell.Text) == plain })
}

func (t *Table) KeyName(k Key) string {
	var names []string
	for _, column := range k {
		names = append(names, t.ColumnName(column))
	}
	return strings.Join(names, " + ")
}

// Option spells a key as it would be passed: by its headers if they are plain, and else by number.
func (t *Table) Option(k Key) string {
	var names []string
	for _, column := range k {
		name := t.Header.Text(column)
		if t.Named(name) != column || !plainHeader.MatchString(name) {
			name = strconv.Itoa(column + 1)
		}
		names = append(names, name)
	}
	return strings.Join(names, "+")
}

var plainHeader = regexp.MustCompile(`^\pL[\pL\pM\d ._#()'/-]{0,59}$`)

// Numbers is Option without headers.
func (k Key) Numbers() string { return (&Table{Body: &Body{}}).Option(k) }

// profile is what the first rows have under a key.
type profile struct {
	values []string // the different ones, in order of appearance
	filled int
}

func (t *Table) profileOf(k Key) *profile {
	index := [2]int{k[0], k[len(k)-1]}
	if c := t.known[index]; c != nil && len(k) <= len(index) {
		return c
	}
	c, seen := &profile{}, map[string]bool{}
	for _, row := range t.Data {
		id := k.Text(row)
		if id == "" {
			continue
		}
		c.filled++
		if !seen[id] {
			seen[id] = true
			c.values = append(c.values, id)
		}
	}
	if t.known != nil && len(k) <= len(index) {
		t.known[index] = c
	}
	return c
}

// Values lists a key's different values in the first rows. Do not modify them.
func (t *Table) Values(k Key) []string { return t.profileOf(k).values }

// FilledRows counts the first rows that have something under a key.
func (t *Table) FilledRows(k Key) int { return t.profileOf(k).filled }

// Repeats counts the rows whose key an earlier row has.
func (t *Table) Repeats(k Key) int { return t.FilledRows(k) - len(t.Values(k)) }

// NamesRows reports whether nearly every row has a value of its own.
func (t *Table) NamesRows(k Key) bool { return 10*t.Repeats(k) <= len(t.Data) }

// Determines reports whether rows that agree on a agree on b.
func (t *Table) Determines(a, b Key) bool {
	seen := map[string]string{}
	for _, row := range t.Data {
		from, to := a.Text(row), b.Text(row)
		if from == "" || to == "" {
			continue
		}
		if before, known := seen[from]; known && before != to {
			return false
		}
		seen[from] = to
	}
	return true
}

// Widest is the number of cells in the longest of the first rows, the header included.
func (t *Table) Widest() int {
	width := len(t.Header.Cells)
	for _, row := range t.Data {
		width = max(width, len(row.Cells))
	}
	return width
}

// IsOpen reports whether a column could be anything, as its header says nothing that we know. A word
// for a type says nothing over the codes of courses: "Art" is a subject too.
func (t *Table) IsOpen(column int) bool {
	meaning := t.Meaning(column)
	return !meaning.Known() || slices.Equal(meaning.Terms, []string{"type"}) && ShapeOf(t.Values(Key{column})) == LikeExams
}
