package lowrank

import (
	"math"

	"ettp-cg/ettp/proof"
)

// write unfolds the matrices into one, and rounds it.
func (f *full) write(d *Dual, matrices []matrix, scale float64) {
	anchor, largest := int32(len(f.exams)), d.Shifts
	for _, m := range matrices {
		largest += math.Sqrt(squaredNorm(m.diagonal)) + magnitude(m.charges)
	}
	for _, places := range f.places {
		largest = max(largest, magnitude(places))
	}
	unit := unitFor(scale*float64(f.problem.Dearest()), scale*largest)
	d.core = proof.Core{Form: proof.SparseFull, Unit: int64(unit)}
	value := func(x float64) int64 { return int64(math.Round(x * scale / unit)) }
	for k, p := range f.pairs {
		d.core.Entries = append(d.core.Entries, f.unfold(p.row, p.column, func(n, s, t int) int64 {
			return value(float64(matrices[n].table(int32(k))[s*f.width+t]) / 2)
		}))
	}
	for i := range anchor {
		entry := proof.Entry{Row: anchor, Column: i}
		for _, t := range f.problem.Open(f.exams[i]) {
			lane, _ := f.fold(t)
			entry.Values = append(entry.Values, value(float64(f.places[i][lane])/2))
		}
		d.core.Entries = append(d.core.Entries, entry)
	}
	d.core.Entries = append(d.core.Entries, proof.Entry{Row: anchor, Column: anchor, Values: []int64{0}})
	// An exam's mass is its squares, less the anchor's square over its choices.
	d.raise = func(member int32, values []int64, rises []float64) {
		multiple := func(n int, i int32) int64 { return 1 + value(float64(matrices[n].diagonal[i])+rises[n]*f.strength[i]) }
		if member == anchor {
			corner := float64(multiple(0, anchor))
			for _, e := range d.core.Entries {
				corner += 1 + 2*math.Abs(float64(e.Values[0]))*keptBack*f.order() // the 1 is for its rounding
			}
			for i := range anchor {
				corner += math.Abs(float64(multiple(0, i))) * 2 * keptBack * f.order()
				corner -= float64(multiple(0, i)) / float64(f.choices(i))
			}
			values[0] = int64(math.Ceil(corner))
			return
		}
		for k, rise := range f.unfold(member, member, func(n, s, t int) int64 {
			if s != t {
				return 0
			}
			return multiple(n, member)
		}).Values {
			values[k] += rise
		}
	}
}

// unfold makes the entry of two exams from its values by block and lanes.
func (f *full) unfold(row, column int32, value func(block, s, t int) int64) proof.Entry {
	rows, columns := f.problem.Open(f.exams[row]), f.problem.Open(f.exams[column])
	entry := proof.Entry{Row: row, Column: column, Values: make([]int64, 0, len(rows)*len(columns))}
	for k, from := range rows {
		if row == column {
			columns = rows[:k+1]
		}
		for _, to := range columns {
			s, near := f.fold(from)
			t, far := f.fold(to)
			sum := value(0, s, t)
			if len(f.blocks) == 2 {
				sum += int64(1-2*(near^far)) * value(1, s, t)
			}
			entry.Values = append(entry.Values, sum)
		}
	}
	return entry
}
