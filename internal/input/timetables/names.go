package timetables

import (
	"slices"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

// In a timetable, a bare "name" is the exam's.
var slotNameColumn = words.Name{Label: "slot name", Forms: []string{"slot name/title/code"}, Also: "exam time"}

// slotNames finds the slots of a timetable's rows by their names.
type slotNames struct {
	slots   map[string]int // by tabular.NameKey
	columns []int          // that may hold the name, or a part of it
	day     int
}

// claimNames returns nil if the slots have no names, or the timetable no column for them.
func (r *timetableReader) claimNames(t *tabular.Table, number int) *slotNames {
	n := &slotNames{slots: map[string]int{}, day: tabular.Absent}
	for k, slot := range r.Instance.Slots {
		if slot.Name != "" {
			n.slots[tabular.NameKey(slot.Name)] = k
		}
	}
	if len(n.slots) == 0 {
		return nil
	}
	start := tabular.Absent
	if !r.Instance.Dated() {
		n.day, start = t.Column(tabular.DateColumn), t.Column(tabular.StartColumn)
	}
	n.columns = slices.DeleteFunc(slices.Concat([]int{start, number}, t.Columns(tabular.SlotColumn), t.Columns(slotNameColumn)), func(column int) bool { return column == tabular.Absent })
	if len(n.columns) == 0 && n.day == tabular.Absent {
		return nil
	}
	return n
}

// find gives the placing the number of the slot that the row names, with its day or by itself.
func (n *slotNames) find(p *placing, row cells.Row) error {
	var spellings []string
	for _, column := range n.columns {
		if text := row.Text(column); row.Text(n.day) != "" {
			spellings = append(spellings, tabular.NameKey(row.Text(n.day), text))
		}
	}
	for _, column := range append(n.columns, n.day) {
		if _, isNumber := when.Count(row.Cell(column)); !isNumber {
			spellings = append(spellings, tabular.NameKey(row.Text(column)))
		}
	}
	k := slices.IndexFunc(spellings, func(spelling string) bool { _, known := n.slots[spelling]; return known })
	switch {
	case k >= 0 && p.hasNumber && row.Text(n.day) == "" && p.number != n.slots[spellings[k]]+1:
		return row.Failf("the row says slot %d, but has the name of slot %d; change or clear one of them", p.number, n.slots[spellings[k]]+1)
	case k >= 0:
		p.number, p.hasNumber, p.named = n.slots[spellings[k]]+1, true, true
	case row.Text(n.day) != "":
		return row.Fail("the calendar has no such slot on " + cells.Excerpt(row.Text(n.day)))
	}
	return nil
}

// check refuses a row whose date and time are not those of the slot that it names.
func (n *slotNames) check(p placing, row cells.Row) error {
	for k := 0; n != nil && k < len(n.columns) && !p.start.IsZero() && p.slot >= 0; k++ {
		if name := row.Text(n.columns[k]); !words.IsNumber(name) {
			if slot, known := n.slots[tabular.NameKey(name)]; known && slot != p.slot {
				return row.Failf("the row names the slot %s, but has the date and time of another; change or clear one of them", cells.Excerpt(name))
			}
		}
	}
	return nil
}
