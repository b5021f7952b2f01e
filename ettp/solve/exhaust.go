package solve

import (
	"context"
	"fmt"
	"math"
	"time"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/search/diagnose"
	"ettp-cg/internal/search/exhaust"
	"ettp-cg/internal/system/phrase"
)

// Exhaustive search takes a glance at any small problem, and most of the budget for a hopeful one:
// should it fail there, annealing needs little of the rest.
const (
	glanceWork = 2e7
	// Past this many vertices it only succeeds where the rules leave little choice, and then soon.
	hopefulVertices = 18
	exhaustEnds     = 0.85             // as a share of the time
	blindEnds       = 0.4              // the same while no timetable is known, as one may be slow to find
	longestExhaust  = 15 * time.Second // until then there is no timetable to show
	exhaustPerMove  = 5                // its work in a run by moves
)

// searchAll returns the verdict of exhaustive search on one of the problem's models, or nil. If a
// glance is not enough it calls prepare, which may set a ceiling, and says if a timetable is known.
func (p *pipeline) searchAll(ctx context.Context, m *primitive.Model, prepare func(*exhaust.Effort) bool) *exhaust.Verdict {
	verdict := exhaust.Search(ctx, m, exhaust.Effort{Work: glanceWork})
	effort := exhaust.Effort{Work: math.MaxInt64, Threads: p.Threads}
	if p.Moves > 0 { // on one thread, to be reproducible
		effort = exhaust.Effort{Work: exhaustPerMove * min(p.Moves, int64(longestExhaust)/exhaustPerMove)}
	}
	if verdict != nil || m.Vertices() > hopefulVertices || effort.Work <= glanceWork || ctx.Err() != nil {
		return verdict
	}
	if prepare(&effort) {
		verdict = exhaust.Search(ctx, m, effort)
		if verdict == nil || !verdict.Feasible { // which would only be about the ceiling
			return nil
		}
		return verdict
	}
	ctx, cancel := p.until(ctx, blindEnds, search.DescentTime)
	defer cancel()
	return exhaust.Search(ctx, m, effort)
}

// minimise is searchAll for the problem's own model, below the cost that annealing reaches.
func (p *pipeline) minimise(ctx context.Context) *exhaust.Verdict {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	return p.searchAll(ctx, p.problem.Model, func(effort *exhaust.Effort) bool {
		cost, valid := p.modelCost(p.annealBriefly(ctx))
		if valid {
			effort.Below = new(cost + 1)
			go p.cancelAtBound(ctx, cancel, cost)
		}
		return valid
	})
}

// annealBriefly returns a good solution, or an invalid one if none comes easily.
func (p *pipeline) annealBriefly(ctx context.Context) ettp.Solution {
	const parts, longest, mostMoves = 25, 300 * time.Millisecond, 1_000_000
	from := p.start()
	if p.Start == nil {
		from.Timetable = coloring.Blank(p.in.Conflicts())
	}
	starter := search.NewStarter(ctx, p.problem, from, 1, p.Seed)
	if !starter.Run(ctx, search.LeastSteps) {
		return starter.Solution()
	}
	budget := anneal.Budget{Moves: min(p.Moves/parts, mostMoves), Deadline: time.Now().Add(min(p.Time/parts, longest))}
	best, _ := search.Improve(ctx, p.problem, starter.Solution(), search.Options{Budget: budget, Threads: p.Threads, Seed: p.Seed})
	return best
}

// cancelAtBound ends a timed search once the lower bound shows that annealing reaches the optimum.
func (p *pipeline) cancelAtBound(ctx context.Context, cancel context.CancelFunc, cost int64) {
	const lookEvery = 20 * time.Millisecond
	for p.Moves == 0 && ctx.Err() == nil {
		if p.monitor.bound.Load() >= cost {
			cancel()
		}
		time.Sleep(lookEvery)
	}
}

// breakTies returns, of the solutions with the given one's cost, that with the least penalty it can find.
func (p *pipeline) breakTies(ctx context.Context, solution ettp.Solution, cost int64) ettp.Solution {
	finer := p.searchAll(ctx, search.TieBreak(p.problem), func(*exhaust.Effort) bool {
		annealed := p.annealBriefly(ctx)
		if p.meets(annealed, cost) && p.problem.Evaluate(annealed).Better(p.problem.Evaluate(solution)) {
			solution = annealed
		}
		return true
	})
	if finer != nil && finer.Feasible && p.meets(p.problem.Solution(finer.Best), cost) {
		return p.problem.Solution(finer.Best)
	}
	return solution
}

// exhaust tries every timetable of a small problem. It reports whether that has settled the run.
func (p *pipeline) exhaust(ctx context.Context, result *Result) bool {
	began := time.Now()
	share := min(exhaustEnds, float64(longestExhaust)/float64(max(p.Time, 1)))
	ctx, cancel := p.until(ctx, share, search.DescentTime)
	defer cancel()
	verdict := p.minimise(ctx)
	if verdict == nil {
		return false
	}
	if !verdict.Feasible {
		p.monitor.stage("exhaustive search", began, "no timetable is valid")
		result.refute(p.in, finding.Say(exhaust.Cause))
		return true
	}
	solution := p.problem.Solution(verdict.Best)
	settled, total := p.meets(solution, verdict.Cost), verdict.Cost
	if price := p.problem.Model.ClashPrice; price > 0 {
		p.clashFloor, total = int(verdict.Cost/price), verdict.Cost%price
		if !settled {
			return false // with more clashes than that, the total could be lower
		}
	}
	p.monitor.raiseBound(total)
	if settled && p.Goal.Equity() {
		solution = p.breakTies(ctx, solution, verdict.Cost)
	}
	if settled {
		solution = p.giveBack(solution)
		p.monitor.settle(solution)
		settled = p.meets(solution, verdict.Cost) // or else keeping rooms has a price, which annealing can weigh
	}
	p.monitor.stage("exhaustive search", began, fmt.Sprintf("total at least %d", total))
	return settled
}

// meets reports whether a solution is valid, and has the given cost in the model.
func (p *pipeline) meets(solution ettp.Solution, cost int64) bool {
	actual, valid := p.modelCost(solution)
	return valid && actual == cost
}

func (p *pipeline) modelCost(solution ettp.Solution) (cost int64, valid bool) {
	judged := p.problem.Evaluate(solution)
	return judged.Total + p.problem.Model.ClashPrice*int64(judged.ClashStudents), judged.Valid()
}

// advise explains a run without a valid timetable.
func (p *pipeline) advise(ctx context.Context, closest ettp.Solution, result *Result) {
	const longest, least = 5 * time.Second, 300 * time.Millisecond
	if ctx.Err() != nil || p.trial {
		return
	}
	began := time.Now()
	if p.Moves == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, min(max(p.Time-time.Since(p.started), least), longest))
		defer cancel()
	}
	failure := diagnose.Failure{Lowered: p.problem, Proven: result.Causes != nil, Closest: closest, Threads: p.Threads}
	if result.Slots != nil {
		failure.SlotsNeeded = result.Slots.Needed
	}
	advice := diagnose.Advise(ctx, failure)
	result.Advice, finding.Of(result).Advice, result.Obstacles = finding.AllIn(advice.Lines, p.in), advice.Lines, advice.Rules
	p.monitor.stage("advice", began, phrase.Sprintf("%d rule{s} named", len(advice.Rules)))
}
