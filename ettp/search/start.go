package search

import (
	"context"
	"slices"

	"ettp-cg/ettp"
)

// Complete returns tt with each unplaced exam put where it clashes and costs least.
func Complete(in *ettp.Instance, goal ettp.Goal, tt ettp.Timetable) ettp.Timetable {
	tt = slices.Clone(tt)
	place(in, goal.Table(), tt, slices.DeleteFunc(in.Conflicts().Vertices(), func(e int) bool { return tt[e] != ettp.Unplaced }))
	return tt
}

// Order permutes the slots of a complete timetable to lower its pair cost. It ignores rules.
func Order(ctx context.Context, in *ettp.Instance, goal ettp.Goal, tt ettp.Timetable, seed uint64) ettp.Timetable {
	slots, ordered := len(in.Slots), slices.Clone(tt)
	if slots < 2 {
		return ordered
	}
	b, rng := newBoard(newProblem(in.Conflicts(), goal.Table(), in.Positions()), narrowed(tt)), random(seed)
	var o ordering
	o.reset(&b)
	for try := 0; try < min(40*slots*slots, 1<<20/slots) && ctx.Err() == nil; try++ {
		o.try(&rng, 0)
	}
	for _, s := range o.steps(&b, nil) {
		ordered[s.exam] = int(s.to)
	}
	return ordered
}

// mend anneals on breaches alone, in ever longer cycles, until none is left. It
// returns the moves it made.
func (a *annealer) mend(ctx context.Context, b budget) int64 {
	const temperature, steps = 1000, 12 // any temperature will do: breaches are priced in it
	if b.timed() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, b.deadline)
		defer cancel()
	}
	a.populate(len(a.walkers))
	// The first cycle is cold, to mend a nearly valid start with few changes.
	severities := geometric(8, 12, steps)
	for length := 4 * a.sweep(); ; length += length / 4 {
		for _, severity := range severities {
			moves, _ := a.effort()
			if a.best.breaches == 0 || ctx.Err() != nil || !b.timed() && moves >= b.moves {
				return moves
			}
			a.forEach(ctx, temperature, budget{moves: length}, func(w *walker, r *replica, limit allowance) {
				r.severity = severity
				w.advance(ctx, r, limit)
			})
		}
		severities = geometric(1+2*a.rng.unit(), 8, steps)
	}
}

// giveBack returns exams to their slots in the anchor where that costs nothing.
func (w *walker) giveBack() {
	w.temperature, w.severity = 1, mostSeverity
	for changed := true; changed; {
		changed = false
		for e, home := range w.anchor {
			if home < 0 || w.slot[e] == home || slices.ContainsFunc(w.sitting[e], func(u int) bool { return w.anchor[u] >= 0 && w.anchor[u] != home }) {
				continue
			}
			w.steps = w.steps[:0]
			w.send(e, int(home))
			w.attempt(w.steps, w.deltaOf(w.steps), 0)
			changed = changed || w.slot[e] == home
		}
	}
}
