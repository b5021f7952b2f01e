package search

import (
	"context"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/moves"
)

// RepairGently looks for a valid solution under lower limits on changes than the problem's: 0, 1, 2, 4 and so on.
// The tabu search would otherwise use up the limit, with no thought for costs. It returns the steps it took too.
func RepairGently(ctx context.Context, p *lower.Lowered, from ettp.Solution, threads int, seed uint64) (_ ettp.Solution, steps int64, found bool) {
	limit := *p.Limit
	for limit.Changes = 0; limit.Changes < min(p.Limit.Changes, len(limit.Start)) && ctx.Err() == nil; limit.Changes = max(2*limit.Changes, 1) {
		starter := NewStarter(ctx, lower.New(p.In, p.Goal, &limit), from, threads, seed)
		found = starter.Run(ctx, LeastSteps/5)
		steps += starter.Steps
		if found {
			return starter.Solution(), steps, true
		}
	}
	return from, steps, false
}

// GiveBack returns the exams of a valid solution to the slots they have in home, where that
// costs nothing, and to their rooms. Under a limit on changes a room is kept at any cost, short
// of ending worse than home.
func GiveBack(p *lower.Lowered, solution, home ettp.Solution) ettp.Solution {
	back := giveBack(p, TieBreak(p), solution, home)
	if p.Evaluate(home).Better(p.Evaluate(back)) {
		return home
	}
	return back
}

// GiveBackAll is GiveBack whatever that costs.
func GiveBackAll(p *lower.Lowered, solution, home ettp.Solution) ettp.Solution {
	return giveBack(p, p.Model.Costless(), solution, home)
}

func giveBack(p *lower.Lowered, m *primitive.Model, solution, home ettp.Solution) ettp.Solution {
	const anyCost = 1e12
	compiled, roomLimit := moves.NewLandscape(m, m.Pair), 0.0
	if p.Limit != nil {
		roomLimit = anyCost
	}
	w := moves.NewWalker(compiled, state(compiled, p.Assignment(solution)))
	w.GiveBack(state(compiled, p.Assignment(home)), roomLimit)
	return p.Solution(assignment(compiled, w.Best))
}
