package sheets

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

var costColumn = words.Name{Label: "cost", Forms: []string{"cost", "weight"}, Also: "room slot exam weight"}

// readWeight reads a number that is to be charged; noun says what for.
func readWeight(cell cells.Cell, noun string) (int64, error) {
	weight, ok := when.Count(cell)
	if !ok || weight > ettp.MaxWeight || strings.Contains(cell.Text, "%") {
		return 0, fmt.Errorf("the %s must be a whole number from 0 to %d, not %s", noun, ettp.MaxWeight, cells.Excerpt(cell.Text))
	}
	return int64(weight), nil
}

// readCost reads the cost of a slot or a room.
func readCost(row cells.Row, column int) (int64, error) {
	if tabular.IsNothing(row.Text(column)) {
		return 0, nil
	}
	cost, err := readWeight(row.Cell(column), "cost")
	return cost, row.Blame(err)
}

// absences reads the slots in which a room is closed or a student is away.
func (r *reading) absences(t *tabular.Table, row cells.Row, columns []int, ends []time.Time) (slots []int, err error) {
	for _, column := range columns {
		text := row.Text(column)
		if tabular.IsNothing(text) {
			continue
		}
		match, err := r.slotsOf(text, ends)
		if err != nil && r.lenient {
			r.Account.Warn(account.Skipped, row.Place, "%s is set aside: %v", t.ColumnName(column), err)
			r.SetAside = true
			continue
		}
		if err != nil {
			return nil, row.Failf("%s: %v", t.ColumnName(column), err)
		}
		if match.Slots == nil {
			match.Doubts = []string{noMatch(text)}
		}
		for _, doubt := range match.Doubts {
			r.Account.WarnRow(account.Check, row.Place, doubt)
		}
		slots = union(slots, match.Slots)
	}
	return slots, nil
}

func noMatch(text string) string { return "no slot of the calendar matches " + cells.Excerpt(text) }

func union(a, b []int) []int {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// noteSlots adds a rule in plain words, with the slots that it matched.
func (r *reading) noteSlots(at cells.Place, plainWords string, slots []int) {
	r.Account.Note(account.Rule, at, "%s", plainWords)
	r.Account.Last().Slots = fromOne(slots)
}

func fromOne(slots []int) (numbers []int) {
	for _, slot := range slots {
		numbers = append(numbers, slot+1)
	}
	return numbers
}
