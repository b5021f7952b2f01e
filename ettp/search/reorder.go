package search

import "slices"

// ordering permutes whole slots. It is a small quadratic assignment problem over
// the students each two slots share.
type ordering struct {
	*problem
	shared       []int64 // slots × slots
	order, trial []int   // the old slot that now stands at each place
	cost         int64
}

// reset reads the board's slots as they stand.
func (o *ordering) reset(b *board) {
	n := b.slots()
	if o.shared == nil {
		o.problem, o.shared, o.order, o.trial = b.problem, make([]int64, n*n), make([]int, n), make([]int, n)
	}
	clear(o.shared)
	for e, s := range b.slot {
		row := o.shared[int(s)*n:][:n]
		for t := range row {
			row[t] += b.shared(e, t)
		}
	}
	for t := range o.order {
		o.order[t] = t
	}
	o.cost = o.costOf(o.order)
}

func (o *ordering) costOf(order []int) (cost int64) {
	column, table, n := o.column, o.table, len(order)
	for s, first := range order {
		row := o.shared[first*n:][:n]
		for t := s + 1; t < n && column[t]-column[s] < len(table); t++ {
			cost += table[column[t]-column[s]] * row[order[t]]
		}
	}
	return cost
}

// try reverses, rotates or swaps the ends of a random stretch of slots, and keeps
// the change if it costs at most limit.
func (o *ordering) try(rng *random, limit int64) {
	i := rng.below(len(o.order))
	j := rng.other(len(o.order), i)
	copy(o.trial, o.order)
	stretch := o.trial[min(i, j) : max(i, j)+1]
	switch rng.below(4) {
	case 0:
		o.trial[i], o.trial[j] = o.trial[j], o.trial[i]
	case 1:
		slices.Reverse(stretch)
	default:
		cut := 1 + rng.below(len(stretch)-1)
		slices.Reverse(stretch[:cut])
		if rng.below(2) == 0 {
			slices.Reverse(stretch[cut:])
		}
		if rng.below(4) != 0 {
			slices.Reverse(stretch)
		}
	}
	if cost := o.costOf(o.trial); cost-o.cost <= limit {
		o.order, o.trial, o.cost = o.trial, o.order, cost
	}
}

// steps appends the moves that carry out the order.
func (o *ordering) steps(b *board, steps []step) []step {
	placeOf := o.trial
	for place, slot := range o.order {
		placeOf[slot] = place
	}
	for e, slot := range b.slot {
		if to := int32(placeOf[slot]); to != slot {
			steps = append(steps, step{int32(e), to})
		}
	}
	return steps
}

// reorderIfDue now and then anneals the order of the slots, at the walker's temperature.
func (w *walker) reorderIfDue() {
	if w.moves < w.nextReorder {
		return
	}
	const sweepsBetween = 30
	w.nextReorder = w.moves + sweepsBetween*w.sweep()
	tries := min(w.slots()*w.slots()/4, w.exams())
	o := &w.ordering
	o.reset(&w.board)
	before := o.cost
	for range tries {
		o.try(&w.rng, w.threshold())
	}
	w.moves += int64(tries * w.slots())
	if w.steps = o.steps(&w.board, w.steps[:0]); len(w.steps) == 0 {
		return
	}
	if delta := o.cost - before; w.terms == nil {
		w.commit(w.steps, delta)
	} else {
		w.attempt(w.steps, delta, max(delta, 0))
	}
}
