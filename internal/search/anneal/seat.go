package anneal

import (
	"context"

	"ettp-cg/internal/search/moves"
)

// seatFines multiplies the usual fines of a clash, so that the large exams stay where they are.
const seatFines = 30

// Seat gives rooms to a timetable that has none, by a short penalty walk in which its lighter exams make way.
// The walk starts at heat times the settle temperature. It returns the best that this leads to, which may be invalid.
func (a *Annealer) Seat(ctx context.Context, slots []int32, heat float64, b Budget) moves.State {
	best := moves.NewWalker(a.Landscape, moves.State{Slots: slots, Seats: a.Constraints.Pack(nil)}).Best
	a.populate(best, len(a.walkers))
	how := a.penalties
	how.Fine = moves.Fine{PerHeat: seatFines * how.Fine.PerHeat, PerStudent: seatFines * how.Fine.PerStudent, PerMass: seatFines * how.Fine.PerMass}
	a.allowBreaches(heat*a.settle, how)
	a.cool(ctx, heat*a.settle, b)
	for _, r := range a.replicas {
		if r.Better(best) {
			best = r.State
		}
	}
	if best.Better(a.Best) {
		a.Best = best.CopyTo(a.Best)
	}
	return best
}

// WantsSpeed reports whether a budget is so small for the problem that quicker moves would give a better timetable.
func (a *Annealer) WantsSpeed(b Budget) bool {
	const ampleSweepsPerPair = 50
	return a.sweeps(b) < ampleSweepsPerPair*float64(a.Vertices()*a.Vertices())
}
