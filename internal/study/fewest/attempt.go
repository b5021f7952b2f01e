package fewest

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/bound/slots"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/diagnose"
	"ettp-cg/internal/search/exhaust"
	"ettp-cg/pricing"
)

// The effort of a quick attempt at one size.
const (
	exhaustiveWork = 1e8
	stepsPerExam   = 50
)

func (f *finder) quickSteps() int64 {
	return int64(search.LeastSteps + stepsPerExam*len(f.whole.Exams))
}

func (f *finder) longSteps() int64 {
	if f.Moves == 0 {
		return math.MaxInt64
	}
	return int64(stepsShare*float64(f.Moves)) / search.MovesPerStep / int64(f.Threads)
}

func (f *finder) lower(k int) *lower.Lowered {
	return lower.New(resize.To(f.whole, f.sizes[k]), f.Goal, nil)
}

// gallop looks for a first timetable: at the size of a greedy colouring, and where rules or rooms
// stand in the way, at sizes that grow ever faster.
func (f *finder) gallop(ctx context.Context) {
	open, from := f.open(), ettp.Solution{Timetable: f.greedy()}
	slots := slices.Max(from.Timetable) + 1
	for len(open) > 1 && f.sizes[open[0]] < slots {
		open = open[1:]
	}
	for stride := 1; len(open) > 0; stride *= 2 {
		if f.attempt(ctx, open[0], from, f.Threads, f.quickSteps()) || len(open) == 1 || ctx.Err() != nil {
			return
		}
		open = open[min(stride, len(open)-1):]
	}
}

// greedy fills one slot after another without clashes, the exams with the most conflicts first.
func (f *finder) greedy() ettp.Timetable {
	g, limits := f.whole.Conflicts(), slots.Limits(f.whole, f.Goal)
	limits.Edges = 0
	order := g.Vertices()
	slices.SortStableFunc(order, func(u, v int) int { return g.Degree(v) - g.Degree(u) })
	timetable := make(ettp.Timetable, g.Len())
	for slot, exams := range pricing.NewHeuristic(g, limits, rand.New(rand.NewPCG(f.Seed, 0))).Partition(order) {
		for _, e := range exams {
			timetable[e] = slot
		}
	}
	return timetable
}

// descend tries the largest open size, from the best timetable, for as long as that settles it.
func (f *finder) descend(ctx context.Context, threads int, steps int64) {
	for open := f.open(); len(open) > 0 && ctx.Err() == nil; open = f.open() {
		k := open[len(open)-1]
		_, from := f.incumbent()
		f.attempt(ctx, k, from, threads, steps)
		if slices.Contains(f.open(), k) {
			return
		}
	}
}

// scan tries each open size, if a failure says nothing about those below it.
func (f *finder) scan(ctx context.Context) {
	if f.monotone {
		return
	}
	for _, k := range f.open() {
		_, from := f.incumbent()
		if ctx.Err() != nil || f.attempt(ctx, k, from, f.Threads, f.quickSteps()) {
			return
		}
	}
}

// ruleOut settles the smallest open sizes, for as long as that needs no tabu search.
func (f *finder) ruleOut(ctx context.Context) {
	for open := f.open(); len(open) > 0 && ctx.Err() == nil; open = f.open() {
		if !f.decide(ctx, open[0], f.lower(open[0])) {
			return
		}
	}
}

// follow tries the smallest open size from a colouring that branching has found, if any.
func (f *finder) follow(ctx context.Context, colours []int) {
	open := f.open()
	if colours != nil && len(open) > 0 && ctx.Err() == nil {
		f.attempt(ctx, open[0], ettp.Solution{Timetable: colours}, f.Threads, f.quickSteps())
	}
}

// decide reports whether a contradiction among the rules, or exhaustive search, has settled a size.
func (f *finder) decide(ctx context.Context, k int, p *lower.Lowered) bool {
	causes := finding.AllIn(diagnose.Causes(ctx, p), p.In)
	if causes != nil {
		f.refuted(k, causes)
		return true
	}
	verdict := exhaust.Search(ctx, p.Model, exhaust.Effort{Work: exhaustiveWork, First: true})
	if verdict == nil {
		return false
	}
	if !verdict.Feasible {
		f.refuted(k, []string{exhaust.Cause})
		return true
	}
	return f.offer(k, p, p.Solution(verdict.Best))
}

// attempt reports whether it has found a timetable of a size.
func (f *finder) attempt(ctx context.Context, k int, from ettp.Solution, threads int, steps int64) bool {
	p := f.lower(k)
	if f.decide(ctx, k, p) {
		best, solution := f.incumbent()
		return best == k && solution.Timetable.Complete(p.In)
	}
	starter := search.NewStarter(ctx, p, from, threads, f.Seed+uint64(f.steps))
	valid := starter.Run(ctx, steps)
	f.steps += starter.Steps
	return valid && f.offer(k, p, starter.Solution())
}

func (f *finder) offer(k int, p *lower.Lowered, solution ettp.Solution) bool {
	valid := p.Evaluate(solution).Valid()
	if valid {
		f.found(k, solution)
	}
	return valid
}
