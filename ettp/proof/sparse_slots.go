package proof

import (
	"fmt"

	"ettp-cg/internal/bound/relax"
)

// slotForm is Q = unit · Σ over members i, j of S(i, slot of i; j, slot of j). S has a row for each
// open slot of each exam, and one for the anchor. An entry is a block of S, row by row; on
// the diagonal it is the block's lower triangle.
type slotForm struct {
	problem     *relax.Relaxation
	unit, scale int64
	open        [][]int // per member
}

func newSlotForm(core Core, l *ledger) (quadratic, error) {
	f := &slotForm{problem: l.problem, unit: core.Unit, scale: l.Scale}
	rows := 1
	for _, e := range core.Exams {
		open := l.problem.Open(int(e))
		f.open = append(f.open, open)
		rows += len(open)
		if open == nil || rows > maxOrder {
			return nil, &Fault{fmt.Sprintf("each exam needs an open slot, and all together fewer than %d", maxOrder)}
		}
	}
	f.open = append(f.open, []int{0})
	return f, nil
}

func (f *slotForm) length(row, column int32) int {
	if row == column {
		return len(f.open[row]) * (len(f.open[row]) + 1) / 2
	}
	return len(f.open[row]) * len(f.open[column])
}

// at is the value for the row's s-th open slot and the column's t-th.
func (f *slotForm) at(e Entry, s, t int) int64 {
	if e.Row == e.Column {
		return e.Values[max(s, t)*(max(s, t)+1)/2+min(s, t)]
	}
	return e.Values[s*len(f.open[e.Column])+t]
}

func (f *slotForm) own(e Entry) int64 {
	most := f.at(e, 0, 0)
	for s := range f.open[e.Row] {
		most = max(most, f.at(e, s, s))
	}
	return most * f.unit
}

func (f *slotForm) placed(e Entry, costs []int64) int64 {
	least := int64(impossible)
	for t, slot := range f.open[e.Column] {
		least = min(least, costs[slot]-2*f.unit*e.Values[t])
	}
	return least
}

func (f *slotForm) paired(e Entry, pair relax.Pair, weight int64) int64 {
	least := int64(impossible)
	for s, from := range f.open[e.Row] {
		for t, to := range f.open[e.Column] {
			if fixed := pair.Fixed(from, to); fixed != relax.Closed {
				least = min(least, weight*f.problem.Each(from, to)+scaled(fixed, f.scale)-2*f.unit*f.at(e, s, t))
			}
		}
	}
	return least
}

// matrices gives S on the space that holds every timetable. Its basis has, for each exam, the
// move from its first open slot to each other one, and last the timetable of all first slots.
func (f *slotForm) matrices(rows [][]Entry) (count, order int, fill func(matrix, i int, row []int64)) {
	var members []int // of each move
	starts := make([]int, len(f.open))
	for member, open := range f.open {
		starts[member] = len(members)
		for range open[1:] {
			members = append(members, member)
		}
	}
	return 1, len(members) + 1, func(_, i int, row []int64) {
		if i == len(members) {
			f.fillLast(rows, starts, row)
			return
		}
		s := i - starts[members[i]] + 1
		for _, e := range rows[members[i]] {
			for t := 1; t < len(f.open[e.Column]) && starts[e.Column]+t-1 <= i; t++ {
				row[starts[e.Column]+t-1] = f.at(e, s, t) - f.at(e, s, 0) - f.at(e, 0, t) + f.at(e, 0, 0)
			}
		}
	}
}

func (f *slotForm) fillLast(rows [][]Entry, starts []int, row []int64) {
	for _, entries := range rows {
		for _, e := range entries {
			corner := f.at(e, 0, 0)
			row[len(row)-1] += corner
			for s := 1; s < len(f.open[e.Row]); s++ {
				row[starts[e.Row]+s-1] += f.at(e, s, 0) - corner
			}
			if e.Row == e.Column {
				continue
			}
			row[len(row)-1] += corner
			for t := 1; t < len(f.open[e.Column]); t++ {
				row[starts[e.Column]+t-1] += f.at(e, 0, t) - corner
			}
		}
	}
}
