package sheets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

// sheetText is the text of a sheet that is being changed.
type sheetText struct {
	rows   [][]string
	header int // index into rows
}

func (g *sheetText) text(row, column int) string {
	if column == tabular.Absent || column >= len(g.rows[row]) {
		return ""
	}
	return g.rows[row][column]
}

// put fills a cell, and first adds its column if the sheet lacks it.
func (g *sheetText) put(row int, column *int, header, text string) {
	if *column == tabular.Absent && text == "" {
		return
	}
	if *column == tabular.Absent {
		*column = len(slices.MaxFunc(g.rows, func(a, b []string) int { return len(a) - len(b) }))
		g.put(g.header, column, "", header)
	}
	for len(g.rows[row]) <= *column {
		g.rows[row] = append(g.rows[row], "")
	}
	g.rows[row][*column] = text
}

// rowIndex is where a reader found each room, exam, student or cost in its sheet, and each of their fields.
type rowIndex struct {
	sheet   cells.Sheet
	header  int // its line
	key     []int
	columns map[string][]int
	lines   map[string][]int
	written map[string]map[string]string // the fields of each; those in several cells are joined
}

func (r *reading) index(name words.Name, t *tabular.Table, key []int, columns map[string][]int) *rowIndex {
	r.indexes[name.Label] = &rowIndex{sheet: t.Sheet, header: t.Header.Line, key: key, columns: columns, lines: map[string][]int{}, written: map[string]map[string]string{}}
	return r.indexes[name.Label]
}

func (x *rowIndex) add(id string, row cells.Row) {
	x.lines[id] = append(x.lines[id], row.Line)
	if x.written[id] == nil {
		x.written[id] = map[string]string{}
	}
	for field, columns := range x.columns {
		for _, column := range columns {
			x.written[id][field] = joined(x.written[id][field], row.Text(column))
		}
	}
}

// Written lists the rows of a sheet that have anything, as the edits that would set them.
func (c *Contents) Written(sheet words.Name) (rows []RowEdit) {
	x := cmp.Or(c.indexes[sheet.Label], &rowIndex{})
	for _, id := range slices.Sorted(maps.Keys(x.written)) {
		if slices.ContainsFunc(slices.Collect(maps.Values(x.written[id])), func(text string) bool { return text != "" }) {
			rows = append(rows, RowEdit{Sheet: sheet.Label, Name: id, Set: x.written[id]})
		}
	}
	return rows
}

// joined adds an item to a list that lacks it.
func joined(list, item string) string {
	switch {
	case tabular.IsNothing(item) || strings.Contains("; "+list+"; ", "; "+item+"; "):
		return list
	case list == "":
		return item
	}
	return list + "; " + item
}

// RowEdit changes a room, an exam, a student or a cost. It goes by name, and so outlasts a new copy of the sheet.
type RowEdit struct {
	Sheet  string            `json:"sheet"`
	Name   string            `json:"name"`
	Set    map[string]string `json:"set,omitempty"` // by field
	Add    map[string]string `json:"add,omitempty"` // to the list that a field has
	Remove bool              `json:"remove,omitempty"`
}

// editable has the header of each sheet that a RowEdit may change. The first column holds the name.
var editable = map[string][]string{
	tabular.RoomsSheet.Label:    {"room", "seats", "cost", "near", "for", "closed"},
	tabular.ExamsSheet.Label:    {"exam", "duration"},
	tabular.StudentsSheet.Label: {"student", "extra time", "needs", "away"},
	tabular.CostsSheet.Label:    {"cost", "weight"},
}

// EditRows makes edits in the sheets' own columns. The contents are those of the document as it stands.
func (d *Document) EditRows(ctx context.Context, read *Contents, edits []RowEdit) error {
	r, err := d.begin(ctx)
	if err != nil {
		return err
	}
	editors := map[string]*rowEditor{}
	for _, edit := range edits {
		if since := tabular.SheetsSince[edit.Sheet]; since > r.Version {
			return cells.Place{File: d.Source}.Failf("%s are not read, %s", edit.Sheet, tabular.OptIn(r.Version, since))
		}
		if editors[edit.Sheet] == nil {
			if editors[edit.Sheet], err = newRowEditor(edit.Sheet, read.indexes[edit.Sheet]); err != nil {
				return err
			}
		}
		if err := editors[edit.Sheet].apply(edit); err != nil {
			return err
		}
	}
	for _, label := range slices.Sorted(maps.Keys(editors)) {
		rows := editors[label].rows
		if !slices.ContainsFunc(rows[editors[label].sheetText.header+1:], func(row []string) bool { return row != nil }) {
			rows = nil
		}
		d.Replace(cmp.Or(editors[label].sheet.Name, label), rows)
	}
	return nil
}

type rowEditor struct {
	rowIndex
	sheetText
	fields []string
}

func newRowEditor(label string, index *rowIndex) (*rowEditor, error) {
	e := &rowEditor{fields: editable[label], sheetText: sheetText{rows: [][]string{nil}}}
	if e.fields == nil {
		return nil, fmt.Errorf("the sheet %s cannot be edited", cells.Excerpt(label))
	}
	e.key, e.columns, e.lines = []int{tabular.Absent}, map[string][]int{}, map[string][]int{}
	if index == nil {
		return e, nil
	}
	table, err := index.sheet.Table()
	e.sheet, e.key, e.lines, e.sheetText = index.sheet, slices.Clone(index.key), maps.Clone(index.lines), sheetText{rows: table.Rows, header: index.header - 1}
	for field, columns := range index.columns {
		e.columns[field] = slices.Clone(columns)
	}
	return e, err
}

// apply leaves one row for the name, which has what all its rows had.
func (e *rowEditor) apply(edit RowEdit) error {
	for _, field := range slices.AppendSeq(slices.Collect(maps.Keys(edit.Set)), maps.Keys(edit.Add)) {
		if !slices.Contains(e.fields[1:], field) {
			return fmt.Errorf("%s have no %s", edit.Sheet, cells.Excerpt(field))
		}
	}
	lines := e.lines[edit.Name]
	if lines == nil && len(edit.Set) == 0 && edit.Sheet == tabular.RoomsSheet.Label {
		return nil // the room has gone
	}
	if lines == nil {
		e.rows = append(e.rows, nil)
		lines = []int{len(e.rows)}
		e.put(lines[0]-1, &e.key[0], e.fields[0], edit.Name)
	}
	for _, field := range e.fields[1:] {
		text, isSet := edit.Set[field]
		for k := 0; !isSet && k < len(lines); k++ {
			for _, column := range e.columns[field] {
				text = joined(text, e.text(lines[k]-1, column))
			}
		}
		if isList := slices.Contains([]string{"closed", "needs", "away", "extra time"}, field); isSet || isList {
			e.set(lines[0]-1, field, joined(text, edit.Add[field]))
		}
	}
	kept := lines[:1]
	if edit.Remove {
		kept = nil
	}
	for _, line := range lines[len(kept):] {
		e.rows[line-1] = nil
	}
	e.lines[edit.Name] = kept
	return nil
}

func (e *rowEditor) set(row int, field, text string) {
	if len(e.columns[field]) == 0 {
		e.columns[field] = []int{tabular.Absent}
	}
	columns, neutral := e.columns[field], ""
	if field == "seats" { // its columns are factors
		neutral = "1"
	}
	e.put(row, &columns[0], field, text)
	for _, column := range columns[1:] {
		e.put(row, &column, "", neutral)
	}
}

// Unmatched says why a closure or an absence cannot be read, or means no slot of the calendar.
func (c *Contents) Unmatched(text string) error {
	if tabular.IsNothing(text) {
		return nil
	}
	_, ends := c.Instance.Hours()
	match, err := when.Overlapping(text, c.Instance.Slots, ends, c.order)
	if err == nil && match.Slots == nil {
		return errors.New(noMatch(text))
	}
	return err
}
