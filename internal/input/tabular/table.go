package tabular

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// Absent is the index of a column that a sheet lacks.
const Absent = -1

// Table is a sheet with a header, whose columns are found by name. A reader asks for
// each column it knows, and then calls Each.
type Table struct {
	*Body
	pass     *Pass
	Meanings []words.Meaning
	Data     []cells.Row         // the first rows below the header
	known    map[[2]int]*profile // what is known of them, if that is kept
	Roles    map[int]string
	Weighty  []string // terms, besides the usual, that make a column which is left over need a look
	Quiet    bool     // no column that is left over needs a look
}

// OpenTable takes for the header the row with most of the given columns.
func (r *Pass) OpenTable(sheet cells.Sheet, names ...words.Name) (*Table, error) {
	head, err := sheet.Head(SampleRows)
	if err != nil {
		return nil, err
	}
	if head == nil {
		return nil, sheet.Fail("the sheet is empty")
	}
	var header cells.Row
	best := 0
	for _, row := range head[:min(len(head), HeaderRows)] {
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
		if header, _ = UnlikeRow(head); header.Line == 0 || names[0].Label != "room" {
			return nil, head[0].Failf("no header row with a column %q", names[0].Label)
		}
	}
	return r.NewTable(NewBody(sheet, header), head), nil
}

func (r *Pass) NewTable(b *Body, head []cells.Row) *Table {
	return &Table{Body: b, pass: r, Meanings: meaningsOf(b.Header), Data: b.Sample(head), known: map[[2]int]*profile{}, Roles: map[int]string{}}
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

func (t *Table) Meaning(column int) words.Meaning {
	if column >= len(t.Meanings) {
		return words.Meaning{}
	}
	return t.Meanings[column]
}

// Column claims the free column that best goes by a name, or returns Absent.
func (t *Table) Column(name words.Name) int {
	best, bestScore := Absent, 0
	for k, meaning := range t.Unclaimed {
		if !name.Fits(meaning) {
			continue
		}
		rank, _ := name.Rank(meaning)
		score := rank*len(name.Also+" ") + len(meaning.Terms) // the rank, and then the fewest words
		if best == Absent || score < bestScore {
			best, bestScore = k, score
		}
	}
	t.Claim(name.Label, best)
	return best
}

// withheld is the role of a column that the version of its workbook does not have.
const withheld = "withheld"

// NewColumn is Column for one that a later version brought.
func (t *Table) NewColumn(name words.Name, since int) int { return t.Since(since, t.Column(name)) }

// Since returns a claimed column, unless the workbook is older than it.
func (t *Table) Since(version, column int) int {
	if column == Absent || t.pass.Version >= version {
		return column
	}
	t.Roles[column] = withheld
	t.pass.Account.Note(account.Ignored, t.Header.Place, "%s is not read, %s", t.ColumnName(column), OptIn(t.pass.Version, version))
	t.pass.Account.Last().Warning = t.Filled(column)
	return Absent
}

// Columns claims every free column that goes by a name, such as "Examiner 1" and "Examiner 2".
func (t *Table) Columns(name words.Name) (columns []int) {
	for column := t.Column(name); column != Absent; column = t.Column(name) {
		columns = append(columns, column)
	}
	slices.Sort(columns)
	return columns
}

// Claimed reports whether a column has a role.
func (t *Table) Claimed(column int) bool { return t.Roles[column] != "" }

// Unclaimed yields the columns under the header that have no role, with their meanings.
func (t *Table) Unclaimed(yield func(int, words.Meaning) bool) {
	for column, meaning := range t.Meanings {
		if !t.Claimed(column) && !yield(column, meaning) {
			return
		}
	}
}

// Claim gives columns a role, and passes over those that are Absent.
func (t *Table) Claim(role string, columns ...int) {
	for _, column := range columns {
		if column != Absent {
			t.Roles[column] = role
		}
	}
}

func (t *Table) ColumnName(column int) string {
	if t.Header.Text(column) == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return "column " + cells.Excerpt(t.Header.Text(column))
}

// Filled reports whether one of the first rows has something of its own in a column.
func (t *Table) Filled(column int) bool {
	return slices.ContainsFunc(t.Data, func(row cells.Row) bool { return row.Text(column) != "" && !row.Cell(column).Spread })
}

// isHarmless recognises a header that says its column is no part of the problem.
func (t *Table) isHarmless(m words.Meaning) bool {
	weighty := m.Has("length", "minutes", "hours", "seats", "room", "most", "date", "time", "start", "end", "when", "slot", "value", "rule", "status", "dropped", "active",
		"cost", "weight", "closed", "near", "where", "need", "special", "extra", "percent")
	return m.Has("note") || m.Known() && (!weighty && !m.Has(t.Weighty...) || m.Has("name", "title") && m.Has("slot", "rule"))
}

// AccountForColumns says what each column is read as. A run of columns in one role takes one line.
func (t *Table) AccountForColumns() {
	at := t.Place()
	width := len(t.Meanings)
	for column := range t.Roles {
		width = max(width, column+1)
	}
	for column := 0; column < width; column++ {
		role, used := t.Roles[column]
		name := t.ColumnName(column)
		switch {
		case role == withheld:
		case used:
			first := column
			for t.Roles[column+1] == role {
				column++
			}
			if column > first+1 {
				name += " to " + t.ColumnName(column)
			} else if column > first {
				name += " and " + t.ColumnName(column)
			}
			t.pass.Account.Note(account.Used, at, "%s: %s", name, role)
		case t.Filled(column) && !t.Quiet && !t.isHarmless(t.Meanings[column]) && !t.CountsRows(column):
			t.pass.Account.Warn(account.Ignored, at, "%s is not read", name)
		case t.Filled(column) || t.Header.Text(column) != "":
			t.pass.Account.Note(account.Ignored, at, "%s is not read", name)
		}
	}
}

// CountsRows recognises an index of the rows, from 0 or 1.
func (t *Table) CountsRows(column int) bool {
	for _, from := range []int{0, 1} {
		k := from - 1
		if !slices.ContainsFunc(t.Data, func(row cells.Row) bool { k++; return row.Text(column) != fmt.Sprint(k) }) {
			return t.Header.Text(column) == "" || len(t.Data) > 1
		}
	}
	return false
}

// Each accounts for the columns, and gives read the rows that have something in a claimed one.
func (t *Table) Each(read func(cells.Row) error) error {
	const overflow = "%d cells under a header of %d: %s"
	fits := func(row cells.Row) bool { return len(row.Cells) <= len(t.Header.Cells) }
	if len(t.Data) > 1 && !t.Header.Padded && !slices.ContainsFunc(t.Data, fits) && t.CountsRows(0) && HasDigit(t.Data[0].Text(len(t.Header.Cells))) {
		return t.Data[0].Failf(overflow, len(t.Data[0].Cells), len(t.Header.Cells), "the rows seem to start with a number that the header has no cell for")
	}
	t.AccountForColumns()
	return t.pass.Each(t.Body, func(row cells.Row) error {
		if !fits(row) {
			t.pass.NoteBeside(row)
		}
		blank := true
		for column := range t.Header.Cells {
			if role, used := t.Roles[column]; !used || role == withheld {
				continue
			}
			if err := row.Check(column); err != nil {
				return err
			}
			blank = blank && row.Text(column) == ""
		}
		if blank {
			t.pass.Account.WarnRow(account.Skipped, row.Place, "skipped, as it has nothing in the columns that are read")
			return nil
		}
		err := read(row)
		if bad, ok := errors.AsType[*cells.Error](err); ok && !fits(row) && !t.Header.Padded {
			return row.Failf(overflow, len(row.Cells), len(t.Header.Cells), bad.Cause)
		}
		return err
	})
}

// PreviewColumns is how many columns of a sheet are shown.
const PreviewColumns = 60

// HeaderOnly is a table without rows, to ask what a row would mean as a header.
func HeaderOnly(header cells.Row) *Table {
	return &Table{Body: &Body{Header: header}, Meanings: meaningsOf(header), Roles: map[int]string{}}
}

// Within returns a copy whose claims and remarks go to another pass.
func (t *Table) Within(other *Pass) *Table {
	c := *t
	c.Body, c.Roles, c.pass = new(*t.Body), maps.Clone(t.Roles), other
	return &c
}
