package search

import (
	"context"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/moves"
)

// Complete returns tt with each unplaced exam put where it clashes and costs least.
func Complete(in *ettp.Instance, goal ettp.Goal, tt ettp.Timetable) ettp.Timetable {
	tt = slices.Clone(tt)
	search.Place(pairsOnly(in, goal), in.Sizes(), tt, slices.DeleteFunc(in.Conflicts().Vertices(), func(e int) bool { return tt[e] >= 0 }))
	return tt
}

// Order permutes the slots of a complete timetable to lower its pair cost. It ignores rules.
func Order(ctx context.Context, in *ettp.Instance, goal ettp.Goal, tt ettp.Timetable, seed uint64) ettp.Timetable {
	m := pairsOnly(in, goal)
	return moves.Widen(moves.Order(ctx, moves.NewLandscape(m, m.Pair), moves.Narrow(tt), moves.Random(seed)))
}

func pairsOnly(in *ettp.Instance, goal ettp.Goal) *primitive.Model {
	if goal.Equity() {
		goal.Objective = ettp.BackToBack
	}
	return &primitive.Model{Slots: len(in.Slots), Graph: in.Conflicts(), Pair: lower.Pairs(in, goal)}
}
