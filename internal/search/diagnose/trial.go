package diagnose

import (
	"context"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/exhaust"
)

// Outcome is that of a short trial of whether a problem has a valid timetable.
type Outcome int

// The outcomes.
const (
	Undecided Outcome = iota
	Solved
	Impossible
)

// The effort of one trial.
const (
	trialWork           = 3e7
	trialStepsPerVertex = 50
)

// Prove looks for a proof either way.
func Prove(ctx context.Context, p *lower.Lowered) (ettp.Solution, Outcome) {
	if Causes(ctx, p) != nil {
		return ettp.Solution{}, Impossible
	}
	switch verdict := exhaust.Search(ctx, p.Model, exhaust.Effort{Work: trialWork, First: true}); {
	case verdict == nil:
		return ettp.Solution{}, Undecided
	case !verdict.Feasible:
		return ettp.Solution{}, Impossible
	default:
		return judge(p, p.Solution(verdict.Best))
	}
}

// Seek looks for a valid timetable by a short tabu search.
func Seek(ctx context.Context, p *lower.Lowered, from ettp.Solution, threads int, seed uint64, steps int64) (ettp.Solution, Outcome) {
	starter := search.NewStarter(ctx, p, from, threads, seed)
	if !starter.Run(ctx, steps) {
		return ettp.Solution{}, Undecided
	}
	return judge(p, starter.Solution())
}

func judge(p *lower.Lowered, solution ettp.Solution) (ettp.Solution, Outcome) {
	if p.Evaluate(solution).Valid() {
		return solution, Solved
	}
	return solution, Undecided
}
