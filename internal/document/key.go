package document

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// key is the columns that together hold an id, such as a subject and a number.
type key []int

// text joins BIO and 101 as BIO101, but keeps a space between two words or two numbers.
func (k key) text(row cells.Row) string {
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

// check refuses what a spreadsheet has made of an id.
func (k key) check(row cells.Row) error {
	for _, column := range k {
		cell := row.Cell(column)
		damaged := cell.Kind == cells.Date || len(cell.Text) > 3 && isDigit(cell.Text[0]) && !isDigit(cell.Text[1]) && exponent.MatchString(cell.Text)
		if damaged {
			return row.Fail("the id " + cells.Excerpt(cell.Text) + " was damaged by a spreadsheet; export it again with the column formatted as text")
		}
		if cell.Kind == cells.Fault {
			return row.Check(column)
		}
	}
	return nil
}

// resolve reads an option that names columns by header or by number, joined with +.
func (t *table) resolve(option string) (key, bool) {
	if column := t.named(option); column != absent && (!strings.Contains(option, "+") || strings.Contains(t.header.Text(column), "+")) {
		return key{column}, true
	}
	var k key
	for name := range strings.SplitSeq(option, "+") {
		k = append(k, t.named(strings.TrimSpace(name)))
	}
	return k, !slices.Contains(k, absent)
}

func (t *table) named(name string) int {
	if number, err := strconv.Atoi(name); err == nil {
		if number < 1 || number > t.widest() {
			return absent
		}
		return number - 1
	}
	if column := slices.Index(t.header.Texts(), name); column >= 0 && name != "" {
		return column
	}
	plain := words.Plain(name)
	return slices.IndexFunc(t.header.Cells, func(cell cells.Cell) bool { return plain != "" && words.Plain(cell.Text) == plain })
}

func (t *table) keyName(k key) string {
	var names []string
	for _, column := range k {
		names = append(names, t.columnName(column))
	}
	return strings.Join(names, " + ")
}

// option spells a key as it would be passed: by its headers if they are plain, and else by number.
func (t *table) option(k key) string {
	var names []string
	for _, column := range k {
		name := t.header.Text(column)
		if t.named(name) != column || !plainHeader.MatchString(name) {
			name = strconv.Itoa(column + 1)
		}
		names = append(names, name)
	}
	return strings.Join(names, "+")
}

var plainHeader = regexp.MustCompile(`^\pL[\pL\pM\d ._#()'/-]{0,59}$`)

func (k key) numbers() string { return (&table{body: &body{}}).option(k) }

// profile is what the first rows have under a key.
type profile struct {
	values []string // the different ones, in order of appearance
	filled int
}

func (t *table) profileOf(k key) *profile {
	index := [2]int{k[0], k[len(k)-1]}
	if c := t.known[index]; c != nil && len(k) <= len(index) {
		return c
	}
	c, seen := &profile{}, map[string]bool{}
	for _, row := range t.data {
		id := k.text(row)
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

// values lists a key's different values in the first rows. Do not modify them.
func (t *table) values(k key) []string { return t.profileOf(k).values }

// repeats counts the rows whose key an earlier row has.
func (t *table) repeats(k key) int {
	c := t.profileOf(k)
	return c.filled - len(c.values)
}

// namesRows reports whether nearly every row has a value of its own.
func (t *table) namesRows(k key) bool { return 10*t.repeats(k) <= len(t.data) }

// determines reports whether rows that agree on a agree on b.
func (t *table) determines(a, b key) bool {
	seen := map[string]string{}
	for _, row := range t.data {
		from, to := a.text(row), b.text(row)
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

// widest is the number of cells in the longest of the first rows, the header included.
func (t *table) widest() int {
	width := len(t.header.Cells)
	for _, row := range t.data {
		width = max(width, len(row.Cells))
	}
	return width
}
