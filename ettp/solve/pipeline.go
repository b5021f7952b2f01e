package solve

import (
	"context"
	"fmt"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/search/diagnose"
	"ettp-cg/internal/system/phrase"
)

type pipeline struct {
	Options
	in      *ettp.Instance
	problem *lower.Lowered
	started time.Time
	monitor *monitor

	// trial gives up early, and without advice, when no valid timetable is found.
	trial bool
	// clashFloor is, under FewestClashes, a proven number of students with a clash.
	clashFloor int
	// kept is the last word of giveBack. Under a limit on changes, only a better solution takes its place.
	kept *ettp.Solution
}

func newPipeline(in *ettp.Instance, options Options, started time.Time) *pipeline {
	p := &pipeline{Options: options, in: in, started: started}
	p.problem = lower.New(in, options.Goal, options.limit(in))
	if options.repair != nil && p.problem.Evaluate(*options.repair).Valid() {
		p.kept = options.repair
	}
	p.Goal = options.Goal.Relaxed(in) // for the masters; the search has the problem's
	p.monitor = newMonitor(p.problem, options.Progress, p.started)
	return p
}

// within limits a stage to a share of the time. A run by moves has its stages limited
// by their work instead, so that it does not depend on the clock.
func (p *pipeline) within(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if p.Moves > 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(p.Time)))
}

// until is within for a stage that ends once a share of the whole time has passed, but has at least a while.
func (p *pipeline) until(ctx context.Context, share float64, least time.Duration) (context.Context, context.CancelFunc) {
	if p.Moves > 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, max(time.Duration(share*float64(p.Time))-time.Since(p.started), least))
}

// solve runs the pipeline and gives its verdict.
func (p *pipeline) solve(ctx context.Context) (*Result, error) {
	result, err := p.run(ctx)
	snapshot := p.monitor.close()
	if err != nil {
		return nil, err
	}
	result.Snapshot, result.ClashBound = snapshot, p.clashFloor
	switch judged := result.Evaluation; {
	case result.Causes != nil:
		result.Status, result.Timetable, result.Rooms, result.Evaluation = Infeasible, nil, nil, nil
	case !judged.Valid():
		result.Status = Unknown
	case judged.Total < result.Bound:
		return nil, fmt.Errorf("internal error: the total %d is below the proven bound %d", judged.Total, result.Bound)
	case judged.Total == result.Bound && (!p.problem.Goal.FewestClashes || judged.ClashStudents == p.clashFloor):
		result.Status = Optimal
	default:
		result.Status = Feasible
	}
	return result, nil
}

func (p *pipeline) run(ctx context.Context) (*Result, error) {
	if p.Moves > 0 && p.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, p.Time)
		defer cancel()
	}
	if err := p.checkKnown(ctx); err != nil {
		return nil, err
	}
	result := &Result{}
	result.refute(p.in, diagnose.Causes(ctx, p.problem)...)
	if result.Causes != nil {
		p.advise(ctx, p.start(), result)
		return result, nil
	}
	bounding := p.startBound(ctx)
	defer bounding.stop()
	closest, valid, err := p.search(ctx, bounding, result)
	if err != nil {
		return nil, err
	}
	if !valid {
		p.advise(ctx, closest, result)
	}
	if result.Causes != nil {
		return result, nil
	}
	if err := bounding.finish(result, p.Moves == 0 && p.monitor.settled()); err != nil {
		return nil, err
	}
	result.Certificate.SlotProof = result.Slots.Proof
	return result, nil
}

// search gives the monitor the best solution it can, or fills in result.Causes. Without a
// valid solution it returns the closest.
func (p *pipeline) search(ctx context.Context, bounding *bounding, result *Result) (closest ettp.Solution, valid bool, err error) {
	colours, err := p.generateColumns(ctx, result)
	if err != nil || result.Causes != nil || p.exhaust(ctx, result) {
		return p.start(), result.Causes == nil, err
	}
	start, err := p.construct(ctx, colours, result)
	if err != nil || result.Causes != nil || !p.problem.Evaluate(start).Valid() {
		return start, false, err
	}
	// In a run by moves, a bound that came in mid-search would stop it at a time left to chance.
	if p.Moves > 0 || p.Threads == 1 {
		bounding.wait()
	}
	p.anneal(ctx, start, result)
	return start, true, nil
}

func (p *pipeline) anneal(ctx context.Context, start ettp.Solution, result *Result) {
	const evaluationsAfter = 6 // what follows the search takes about so many
	began := time.Now()
	budget := anneal.Budget{Moves: p.Moves, Deadline: p.started.Add(p.Time - evaluationsAfter*p.monitor.evaluationTime())}
	budget.Spend(min(result.Moves, p.Moves/2))
	if p.problem.Limit != nil {
		start = p.giveBack(start)
	}
	best, moves := search.Improve(ctx, p.problem.Holding(start, p.start()), start, search.Options{
		Budget: budget, Threads: p.Threads, Seed: p.Seed, Warm: p.Start != nil, Floor: p.monitor.bound.Load, Improved: p.monitor.offers.Put,
		ClashFloor: p.clashFloor,
	})
	result.Moves += moves
	p.monitor.endOffers()
	outcome := p.monitor.settle(p.giveBack(best))
	p.monitor.stage("annealing", began, phrase.Sprintf("%s after %.0f million moves on %d thread{s}", outcome, float64(moves)/1e6, p.Threads))
}

// giveBack undoes the needless changes to a start.
func (p *pipeline) giveBack(solution ettp.Solution) ettp.Solution {
	if p.Start == nil {
		return seating.Keep(p.in, solution)
	}
	back := seating.Keep(p.in, search.GiveBack(p.problem, solution, p.start()))
	if p.kept == nil || p.problem.Limit == nil || p.problem.Evaluate(back).Better(p.problem.Evaluate(*p.kept)) {
		p.kept = &back
	}
	return *p.kept
}
