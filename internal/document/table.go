package document

import (
	"errors"
	"fmt"
	"slices"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// absent is the index of a column that a sheet lacks.
const absent = -1

// table is a sheet with a header, whose columns are found by name. A reader asks for
// each column it knows, and then calls each.
type table struct {
	*body
	r        *reading
	meanings []words.Meaning
	data     []cells.Row         // the first rows below the header
	head     []cells.Row         // the first rows, from which data is taken
	known    map[[2]int]*profile // what is known of them, if that is kept
	roles    map[int]string
	weighty  []string // terms, besides the usual, that make a column which is left over need a look
	spaced   bool     // spaces separate its cells
	quiet    bool     // no column that is left over needs a look
}

// openTable takes for the header the row with most of the given columns.
func (r *reading) openTable(sheet cells.Sheet, names ...words.Name) (*table, error) {
	head, err := sheet.Head(sampleRows)
	if err != nil {
		return nil, err
	}
	if head == nil {
		return nil, sheet.Fail("the sheet is empty")
	}
	var header cells.Row
	best := 0
	for _, row := range head[:min(len(head), headerRows)] {
		found := 0
		for _, meaning := range meaningsOf(row) {
			if !meaning.Numbered && slices.ContainsFunc(names, func(name words.Name) bool { return name.Fits(meaning) }) {
				found++
			}
		}
		// A single cell may be a title, so it yields to any later header.
		if found > best || found > 0 && header.Filled() == 1 && (row.Filled() > 1 || row.Text(0) != header.Text(0)) {
			header, best = row, found
		}
	}
	if best == 0 {
		// Rooms can be told by their values.
		if header, _ = unlikeRow(head); header.Line == 0 || names[0].Label != roomColumn.Label {
			return nil, head[0].Failf("no header row with a column %q", names[0].Label)
		}
	}
	return r.newTable(newBody(sheet, header), head), nil
}

func (r *reading) newTable(b *body, head []cells.Row) *table {
	return &table{body: b, r: r, meanings: meaningsOf(b.header), data: b.sample(head), known: map[[2]int]*profile{}, roles: map[int]string{}}
}

// meaningsOf gives a merged header to its first column only.
func meaningsOf(header cells.Row) []words.Meaning {
	meanings := make([]words.Meaning, len(header.Cells))
	for k, cell := range header.Cells {
		if cell.Text != "" && !cell.Spread {
			meanings[k] = words.Parse(cell.Text)
		}
	}
	return meanings
}

func (t *table) meaning(column int) words.Meaning {
	if column >= len(t.meanings) {
		return words.Meaning{}
	}
	return t.meanings[column]
}

// column claims the free column that best goes by a name, or returns absent.
func (t *table) column(name words.Name) int {
	best, bestScore := absent, 0
	for k, meaning := range t.meanings {
		if _, taken := t.roles[k]; taken || !name.Fits(meaning) {
			continue
		}
		rank, _ := name.Rank(meaning)
		score := rank*len(name.Also+" ") + len(meaning.Terms) // the rank, and then the fewest words
		if best == absent || score < bestScore {
			best, bestScore = k, score
		}
	}
	t.claim(name.Label, best)
	return best
}

// columns claims every free column that goes by a name, such as "Examiner 1" and "Examiner 2".
func (t *table) columns(name words.Name) (columns []int) {
	for column := t.column(name); column != absent; column = t.column(name) {
		columns = append(columns, column)
	}
	slices.Sort(columns)
	return columns
}

func (t *table) claim(role string, columns ...int) {
	for _, column := range columns {
		if column != absent {
			t.roles[column] = role
		}
	}
}

func (t *table) columnName(column int) string {
	if t.header.Text(column) == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return "column " + cells.Excerpt(t.header.Text(column))
}

func (t *table) filled(column int) bool {
	return slices.ContainsFunc(t.data, func(row cells.Row) bool { return row.Text(column) != "" && !row.Cell(column).Spread })
}

// isHarmless recognises a header that says its column is no part of the problem.
func (t *table) isHarmless(m words.Meaning) bool {
	weighty := m.Has("length", "minutes", "hours", "seats", "room", "most", "date", "time", "start", "end", "when", "slot", "value", "rule", "status", "dropped", "active",
		"cost", "weight", "closed", "near", "where", "need", "special", "extra", "percent")
	return m.Has("note") || m.Known() && (!weighty && !m.Has(t.weighty...) || m.Has("name", "title") && m.Has("slot", "rule"))
}

// accountForColumns says what each column is read as. A run of columns in one role takes one line.
func (t *table) accountForColumns() {
	at := cells.Place{File: t.sheet.Source, Line: t.header.Line}
	width := len(t.meanings)
	for column := range t.roles {
		width = max(width, column+1)
	}
	for column := 0; column < width; column++ {
		role, used := t.roles[column]
		name := t.columnName(column)
		switch {
		case role == withheld:
		case used:
			first := column
			for t.roles[column+1] == role {
				column++
			}
			if column > first+1 {
				name += " to " + t.columnName(column)
			} else if column > first {
				name += " and " + t.columnName(column)
			}
			t.r.Account.Note(account.Used, at, "%s: %s", name, role)
		case !t.filled(column):
			if t.header.Text(column) != "" {
				t.r.Account.Note(account.Ignored, at, "%s is not read", name)
			}
		case t.quiet || t.isHarmless(t.meanings[column]) || t.countsRows(column):
			t.r.Account.Note(account.Ignored, at, "%s is not read", name)
		default:
			t.r.Account.Warn(account.Ignored, at, "%s is not read", name)
		}
	}
}

// countsRows recognises an index of the rows, from 0 or 1.
func (t *table) countsRows(column int) bool {
	for _, from := range []int{0, 1} {
		k := from - 1
		if !slices.ContainsFunc(t.data, func(row cells.Row) bool { k++; return row.Text(column) != fmt.Sprint(k) }) {
			return t.header.Text(column) == "" || len(t.data) > 1
		}
	}
	return false
}

// each accounts for the columns, and gives read the rows that have something in a claimed one.
func (t *table) each(read func(cells.Row) error) error {
	fits := func(row cells.Row) bool { return len(row.Cells) <= len(t.header.Cells) }
	if len(t.data) > 1 && !t.header.Padded && !slices.ContainsFunc(t.data, fits) && t.countsRows(0) && hasDigit(t.data[0].Text(len(t.header.Cells))) {
		return t.data[0].Failf(overflow, len(t.data[0].Cells), len(t.header.Cells), "the rows seem to start with a number that the header has no cell for")
	}
	t.accountForColumns()
	return t.r.each(t.body, func(row cells.Row) error {
		if len(row.Cells) > len(t.header.Cells) {
			t.r.noteBeside(row)
		}
		blank := true
		for column := range t.header.Cells {
			if role, used := t.roles[column]; !used || role == withheld {
				continue
			}
			if err := row.Check(column); err != nil {
				return err
			}
			blank = blank && row.Text(column) == ""
		}
		if blank {
			t.r.Account.WarnRow(account.Skipped, row.Place, "skipped, as it has nothing in the columns that are read")
			return nil
		}
		err := read(row)
		if bad, ok := errors.AsType[*cells.Error](err); ok && !fits(row) && !t.header.Padded {
			return row.Failf(overflow, len(row.Cells), len(t.header.Cells), bad.Cause)
		}
		return err
	})
}

const overflow = "%d cells under a header of %d: %s"
