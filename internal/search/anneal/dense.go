package anneal

import (
	"context"
	"math"

	"ettp-cg/internal/search/moves"
)

// These were chosen on the sparse instances of ITC 2007, without their rooms.
const (
	denseCost     = 0.85 // a subgraph pays this share of the energy
	denseFraction = 3    // and has at most one vertex in so many
	denseRounds   = 3    // as what the rest adds to a subgraph is a matter of luck
	denseShare    = 0.5  // of a round goes to the subgraph alone
	heldShare     = 0.45 // of the way from hot to settled
)

// runDenseFirst is Run for a problem whose cost lies in a small, dense subgraph, as it does when there are
// slots to spare. The rest would take most of the time, and its wish for room to move would decide how
// the subgraph freezes. So the subgraph cools alone, and is then held while the rest settles around it.
// It does nothing, and reports false, if there is no such subgraph.
func (a *Annealer) runDenseFirst(ctx context.Context, b Budget) bool {
	if a.Vertices() <= small {
		return false
	}
	vertices, problem := a.Dense(a.Best, denseCost, a.Vertices()/denseFraction)
	if problem == nil {
		return false
	}
	var start moves.State
	for _, e := range vertices {
		start.Slots = append(start.Slots, a.Best.Slots[e])
	}
	for k := range denseRounds {
		round := b.Take(1 / (denseRounds - float64(k)))
		dense, alone := New(problem, start, len(a.walkers), a.rng.Fork()), round.Take(denseShare)
		dense.Pilot(ctx, alone.Take(PilotShare))
		dense.Run(ctx, FromHot, alone)
		a.walkers[0].Moves += dense.Moves()
		if a.over(ctx, round) {
			break
		}
		hot := a.penaltyHeat * a.start
		a.populate(a.Best, a.populationFor(a.sweeps(round)))
		a.allowBreaches(hot, a.penalties)
		for _, r := range a.replicas {
			r.walk.Hold(vertices, dense.Best.Slots, hot*math.Pow(a.settle/hot, heldShare))
		}
		a.cool(ctx, hot, round)
	}
	return true
}
