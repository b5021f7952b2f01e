package cells

import (
	"cmp"
	"fmt"
	"slices"
)

// maxCells limits a sheet, counting the gaps in its rows and the copies of its merged cells.
const maxCells = 30_000_000

var errTooManyCells = fmt.Errorf("more than %d cells, which is the limit", maxCells)

// grid collects the rows of one sheet, for any kind of workbook. It must hold them all, as the merged ranges come last.
type grid struct {
	source string
	rows   []Row
	cells  int
	marks  Marks
	merged []area
}

// area is a merged range. Lines count from 1 and columns from 0, and both ends are included.
type area struct{ top, bottom, left, right int }

// style is what is known of a cell besides its value.
type style struct{ hidden, struck bool }

// add takes a cell, on the last line or a later one.
func (g *grid) add(line, column int, cell Cell, look style) error {
	if cell.Text == "" {
		return nil
	}
	last := len(g.rows) - 1
	if last >= 0 && line < g.rows[last].Line {
		return fmt.Errorf("row %d is out of order", line)
	}
	if last < 0 || line > g.rows[last].Line {
		g.rows = append(g.rows, Row{Place: Place{File: g.source, Line: line}, Padded: true})
		if look.hidden {
			g.marks.Hidden++
		}
	}
	if look.struck {
		g.marks.Struck = cmp.Or(g.marks.Struck, line)
	}
	row := &g.rows[len(g.rows)-1]
	if row.Text(column) != "" {
		return fmt.Errorf("column %d has two values", column+1)
	}
	return g.set(row, column, cell)
}

func (g *grid) set(row *Row, column int, cell Cell) error {
	missing := max(column+1-len(row.Cells), 0)
	g.cells += max(missing, 1)
	if g.cells > maxCells {
		return errTooManyCells
	}
	row.Cells = append(row.Cells, make([]Cell, missing)...)
	row.Cells[column] = cell
	return nil
}

// finish copies the first cell of each merged range over the rest of it, in the rows that hold anything.
func (g *grid) finish() error {
	for _, a := range g.merged {
		first, found := slices.BinarySearchFunc(g.rows, a.top, func(row Row, line int) int { return row.Line - line })
		if !found || g.rows[first].Text(a.left) == "" {
			continue
		}
		cell := g.rows[first].Cell(a.left)
		for k := first; k < len(g.rows) && g.rows[k].Line <= a.bottom; k++ {
			for column := a.left; column <= a.right; column++ {
				cell.Spread = column > a.left
				if err := g.set(&g.rows[k], column, cell); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// sheet finishes a grid that has all its cells.
func (g *grid) sheet(file, name string, hidden bool) (Sheet, error) {
	source := sheetSource(file, name)
	for k := range g.rows {
		g.rows[k].File = source
	}
	rows := storedRows(func() ([]Row, error) { return g.rows, nil })
	return Sheet{Name: name, Source: source, Hidden: hidden, Rows: rows, marks: &g.marks}, g.finish()
}

func sheetSource(file, name string) string { return fmt.Sprintf("%s [%s]", file, name) }
