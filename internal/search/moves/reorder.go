package moves

import (
	"context"
	"slices"

	"ettp-cg/internal/search/constraint"
)

// ordering permutes whole slots. It is a small quadratic assignment problem over
// the students each two slots share.
type ordering struct {
	*Landscape
	shared       []int64 // slots × slots
	linear       []int64 // slots × slots: the place cost of one slot's vertices in another
	order, trial []int   // the old slot that now stands at each place
	cost         int64
}

// reset reads the board's slots as they stand.
func (o *ordering) reset(b *board) {
	n := b.Slots()
	if o.shared == nil {
		o.Landscape, o.shared, o.order, o.trial = b.Landscape, make([]int64, n*n), make([]int, n), make([]int, n)
		o.linear = make([]int64, n*n)
	}
	clear(o.shared)
	clear(o.linear)
	for t := 0; t < n && b.Placed; t++ {
		for e, s := range b.slot {
			o.linear[int(s)*n+t] = min(o.linear[int(s)*n+t]+b.Place[t][e], Closed)
		}
	}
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
	n := len(order)
	for s, first := range order {
		row, pair := o.shared[first*n:][:n], o.pair[s]
		for t := s + 1; t < min(n, s+o.reach+1); t++ {
			cost += pair[t] * row[order[t]]
		}
		cost += o.linear[first*n+s]
		if cost >= Closed {
			break
		}
	}
	return cost
}

// try reverses, rotates or swaps the ends of a random stretch of slots, and keeps
// the change if it costs at most limit.
func (o *ordering) try(rng *Random, limit int64) {
	i := rng.Below(len(o.order))
	j := rng.other(len(o.order), i)
	copy(o.trial, o.order)
	stretch := o.trial[min(i, j) : max(i, j)+1]
	switch rng.Below(4) {
	case 0:
		o.trial[i], o.trial[j] = o.trial[j], o.trial[i]
	case 1:
		slices.Reverse(stretch)
	default:
		cut := 1 + rng.Below(len(stretch)-1)
		slices.Reverse(stretch[:cut])
		if rng.Below(2) == 0 {
			slices.Reverse(stretch[cut:])
		}
		if rng.Below(4) != 0 {
			slices.Reverse(stretch)
		}
	}
	if cost := o.costOf(o.trial); cost-o.cost <= limit {
		o.order, o.trial, o.cost = o.trial, o.order, cost
	}
}

// steps appends the moves that carry out the order.
func (o *ordering) steps(b *board, steps []constraint.Step) []constraint.Step {
	placeOf := o.trial
	for place, slot := range o.order {
		placeOf[slot] = place
	}
	for e, slot := range b.slot {
		if to := placeOf[slot]; to != int(slot) {
			steps = append(steps, step(e, to))
		}
	}
	return steps
}

// reorderIfDue now and then anneals the order of the slots, at the walker's temperature.
func (w *Walker) reorderIfDue() {
	if w.Moves < w.nextReorder {
		return
	}
	const sweepsBetween = 30
	w.nextReorder = w.Moves + sweepsBetween*w.Sweep()
	tries := min(w.Slots()*w.Slots()/4, w.Vertices())
	o := &w.ordering
	o.reset(&w.board)
	before := o.cost
	for range tries {
		o.try(&w.Random, w.threshold())
	}
	w.Moves += int64(tries * w.Slots())
	w.steps = o.steps(&w.board, w.steps[:0])
	if delta := o.cost - before; len(w.steps) > 0 {
		w.attempt(w.steps, delta, max(delta, 0))
	}
}

// Order permutes the slots of a timetable to lower its pair and place cost. It ignores constraints.
func Order(ctx context.Context, p *Landscape, slots []int32, rng Random) []int32 {
	const triesPerPair, mostWork = 40, 1 << 20
	n, b := p.Slots(), newBoard(p, slots)
	var o ordering
	o.reset(&b)
	for try := 0; n > 1 && try < min(triesPerPair*n*n, mostWork/n) && ctx.Err() == nil; try++ {
		o.try(&rng, 0)
	}
	for _, s := range o.steps(&b, nil) {
		b.slot[s.Vertex] = s.To
	}
	return b.slot
}
