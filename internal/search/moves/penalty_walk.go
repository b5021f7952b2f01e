package moves

import (
	"context"
	"math"
	"math/bits"

	"ettp-cg/coloring"
)

const (
	offerSpeed   = 4 // against a Kempe pass over as many vertices and slots
	exchangeWork = 4 // in moves
	// A constraint that pays up to this many temperatures may be broken by chance.
	thermalFine = 6
)

// agenda lists the vertices for a few passes of offerSlots. One much lighter than the
// temperature would move at every visit and change little, so it comes up less often.
func (w *Walker) agenda(t *PenaltyWalk) []int32 {
	const passes, stagger = 8, 5
	if w.visitsAt == w.Temperature {
		return w.visits
	}
	exams := w.visits[:0]
	holding, perMass := w.holding(t), passes/(t.LightMass*w.Temperature)
	for pass := range passes {
		for e := range t.Vertices() {
			if float64((pass*stagger+e)%passes)+w.Random.Unit() < perMass*w.Mass[e] && (!holding || !t.held.Has(e)) {
				exams = append(exams, int32(e))
			}
		}
	}
	w.visits, w.visitsAt = exams, w.Temperature
	return exams
}

func (w *Walker) holding(t *PenaltyWalk) bool { return t.held != nil && w.Temperature > t.release }

// offerSlots offers each of the vertices a random slot among those under a Metropolis threshold.
func (w *Walker) offerSlots(t *PenaltyWalk, exams []int32) {
	for _, exam := range exams {
		e, limit := int(exam), w.threshold()
		to := w.offer(t, e, limit+w.saving[e])
		if to < 0 {
			continue
		}
		delta := t.cost(e, to) - t.cost(e, int(t.slot[e]))
		if w.tracker != nil {
			w.steps = append(w.steps[:0], step(e, to))
			if !w.allows(w.steps, delta, limit) {
				if delta <= limit && w.Constraints.Sizes != nil {
					w.trade(t, e, to, delta, limit)
				}
				continue
			}
		}
		t.total += delta
		t.shift(e, to)
	}
}

// movesOf is what visits count for in a budget.
func (p *Landscape) movesOf(visits int) int64 { return 1 + int64(visits*p.Slots())/offerSpeed }

// offer draws one of the other slots in which e costs at most rise more. It returns -1 if there is none.
func (w *Walker) offer(t *PenaltyWalk, e int, rise int64) int {
	costs, here := t.row(e), int(t.slot[e])
	limit := costs[here] + 1 + int32(min(rise, mostWalkCost))
	to, seen := -1, 0
	for first := 0; first < len(costs); first += 64 {
		marks := w.Kernels.Cheap(costs[first:min(first+64, len(costs))], limit) &^ (1 << uint(here-first))
		if marks == 0 {
			continue
		}
		count := bits.OnesCount64(marks)
		seen += count
		if n := w.Random.Below(seen); n < count {
			to = first + w.Kernels.nth(marks, n)
		}
	}
	return to
}

// exchange offers n of the vertices the slot of a heavy neighbour, which takes its own. Unlike
// a Kempe chain it leaves the light neighbours behind, to pay a fine or move on.
func (w *Walker) exchange(t *PenaltyWalk, exams []int32, n int) {
	const draws = 2 // further neighbours, of which the heaviest is taken
	for range n {
		e := int(exams[w.Random.Below(len(exams))])
		bonds := t.bondsOf(e)
		if len(bonds) == 0 {
			continue
		}
		k := w.Random.Below(len(bonds))
		for range draws {
			if other := w.Random.Below(len(bonds)); bonds[other].weight > bonds[k].weight {
				k = other
			}
		}
		u := int(bonds[k].vertex)
		a, b := int(t.slot[e]), int(t.slot[u])
		// Each cost sees the other vertex where it is now.
		seen := int64(t.finesOf(e)[k]) - int64(bonds[k].weight)*t.pair[a][b]
		delta, limit := t.cost(e, b)-t.cost(e, a)+t.cost(u, a)-t.cost(u, b)-2*seen, w.threshold()
		if a == b || w.holding(t) && t.held.Has(u) || delta > limit+w.saving[e]+w.saving[u] || delta > shut/2 {
			continue
		}
		w.steps = append(w.steps[:0], step(e, b), step(u, a))
		if w.tracker == nil || w.allows(w.steps, delta, limit) {
			t.total += delta
			t.shift(e, b)
			t.shift(u, a)
		}
	}
}

// enter makes the tracker follow a penalty walk, until leave.
func (w *Walker) enter(t *PenaltyWalk) {
	w.penalised = true
	if w.tracker != nil {
		w.tracker.Stiffness = t.stiffness
		if w.tracker.Reset(t.slot, t.seats, t.fines) {
			w.updateAllSavings()
		}
	}
}

func (w *Walker) leave(t *PenaltyWalk) {
	w.penalised = false
	if w.tracker != nil {
		copy(t.seats, w.tracker.Seats())
	}
}

// AdvancePenaltyWalk is Advance for a penalty walk, whose energy includes its fines. It ends by raising those of
// whatever is broken, given the logarithm of the ratio by which a step cools.
func (w *Walker) AdvancePenaltyWalk(ctx context.Context, t *PenaltyWalk, cooling float64, a Allowance) (mean float64) {
	w.enter(t)
	defer w.leave(t)
	mean = w.runPenalised(ctx, t, a)
	w.tighten(t, cooling)
	return mean
}

// tighten raises the fines to suit one step of cooling.
func (w *Walker) tighten(t *PenaltyWalk, cooling float64) {
	if cooling > 0 {
		w.raiseFines(t, math.Expm1(t.ClashPower*cooling), math.Expm1(t.RulePower*cooling), thermalFine*w.Temperature)
	}
}

// raiseFines reports whether anything is broken.
func (w *Walker) raiseFines(t *PenaltyWalk, clashGrowth, ruleGrowth, thermal float64) bool {
	clashes := t.raiseFines(clashGrowth, w.membersOf(t))
	if w.tracker == nil {
		return clashes > 0
	}
	w.tracker.RaiseFines(ruleGrowth, t.SeatGrowth, thermal)
	return clashes+w.tracker.Score.Breaches > 0
}

// membersOf returns the vertices of each slot, in scratch space.
func (w *Walker) membersOf(t *PenaltyWalk) []coloring.Set {
	for len(w.members) < t.Slots() {
		w.members = append(w.members, coloring.NewSet(t.Vertices()))
	}
	for _, set := range w.members {
		clear(set)
	}
	for e, slot := range t.slot {
		w.members[slot].Add(e)
	}
	return w.members
}

// runPenalised stirs. Single moves cannot swap two large exams, so at intervals the board takes
// over for some Kempe chains.
func (w *Walker) runPenalised(ctx context.Context, t *PenaltyWalk, a Allowance) (mean float64) {
	const batch = 256 // vertices between looks at the clock
	exams, samples := w.agenda(t), 0.0
	for _, over := w.begin(ctx, a); samples == 0 || !over(); samples++ {
		done := min(t.visited, len(exams))
		some := exams[done:min(done+batch, len(exams))]
		t.visited = done + batch
		if t.visited >= len(exams) {
			t.visited = 0
		}
		w.offerSlots(t, some)
		spent := t.movesOf(len(some))
		if swaps := int(t.Exchange*float64(len(some)) + w.Random.Unit()); swaps > 0 {
			w.exchange(t, some, swaps)
			spent += int64(swaps) * exchangeWork
		}
		w.Moves, t.sinceKempe = w.Moves+spent, t.sinceKempe+spent
		if t.Kempe > 0 && float64(t.sinceKempe) > t.KempeEvery*float64(w.Sweep()) && !w.holding(t) {
			w.swapChains(t)
		}
		mean += float64(t.total)
		if w.tracker != nil {
			w.reseat(spent)
			w.updateSomeSavings(spent)
			mean += w.tracker.Price(w.tracker.Score)
		}
	}
	return mean / samples
}

func (w *Walker) swapChains(t *PenaltyWalk) {
	w.set(t.slot)
	for end := w.Moves + int64(t.Kempe*t.KempeEvery*float64(w.Sweep())); w.Moves < end; {
		w.kempe()
	}
	w.reorderIfDue()
	t.set(w.slot)
	t.sinceKempe = 0
}

// MakeValid raises the fines, ever faster, until nothing is broken. If the allowance ends first
// it repairs the rest by tabu search. It returns the timetable, and whether that is valid.
func (w *Walker) MakeValid(ctx context.Context, t *PenaltyWalk, a Allowance) (State, bool) {
	const firstGrowth, acceleration, stepsPerVertex = 0.05, 1.05, 4
	w.enter(t)
	defer w.leave(t)
	_, over := w.begin(ctx, a)
	for growth := firstGrowth; w.raiseFines(t, growth, growth, 0); growth = min(growth*acceleration, 1) {
		if over() {
			w.leave(t)
			repairer := t.NewTabu(State{Slots: t.slot, Seats: t.seats}, &w.Random)
			valid := repairer.Run(ctx, stepsPerVertex*t.Vertices())
			if valid {
				w.jump(repairer.State())
			}
			return w.State(), valid
		}
		if w.tracker != nil {
			w.updateAllSavings()
		}
		w.runPenalised(ctx, t, Allowance{w.Sweep() / 2, a.Until})
	}
	w.set(t.slot)
	return w.State(), true
}
