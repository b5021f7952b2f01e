package bound

import (
	"context"
	"errors"
	"fmt"
	"time"

	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/lowrank"
)

// The first core takes draftSweeps if there is time for sweepsForMore, as others then follow.
// More than mostSweeps gain next to nothing.
const (
	draftSweeps   = 400
	sweepsForMore = 1200
	mostSweeps    = 3000
)

// Before a full core, whose multipliers do not always settle, the wider cyclic one has this share of the time.
const widerShare = 0.05

// addCores raises the result by semidefinite bounds. A cyclic core comes first. With time to spare it is
// widened by the pairs that it got most wrong, and a core in the full form follows if one fits.
func (r *run) addCores(ctx context.Context, p *planner, result *Result) error {
	// Cliques that have had the weight to themselves are slow to give it up, so they start afresh if the core has nearly all.
	const nearlyAll = 0.8
	if p.share(p.exams) > nearlyAll {
		r.packing = r.newPacking(r.Options)
	}
	options, pairs := lowrank.Options{Threads: r.Threads, Seed: r.Seed}, p.pairs[len(p.exams)]
	first := lowrank.NewCyclic(r.problem, p.exams, p.ring, options)
	if r.Time == 0 {
		return r.solveCore(ctx, first, lowrank.Cost{}, min(sweepsPerRound*r.Rounds, sweepsForMore), result)
	}
	cost := p.timing.Cyclic(p.ring, len(p.exams), pairs)
	if cost.Sweeps(r.left()) < sweepsForMore {
		return r.solveCore(ctx, first, cost, mostSweeps, result)
	}
	err := r.solveCore(ctx, first, cost, draftSweeps, result)
	if err != nil || ctx.Err() != nil || result.Note != "" {
		return err
	}
	p.timing = p.timing.Corrected(cost.Sweep, r.sweepTime)
	limit, heaviest := r.left(), p.full(r.left())
	if heaviest != nil {
		limit = time.Duration(widerShare * float64(limit))
	}
	options.Start, options.Extra = first, first.Violated(p.spare(limit))
	cost = p.timing.Cyclic(p.ring, len(p.exams), pairs+len(options.Extra))
	if sweeps := cost.Sweeps(limit); sweeps >= leastCyclicSweeps {
		err = r.solveCore(ctx, lowrank.NewCyclic(r.problem, p.exams, p.ring, options), cost, int(min(sweeps, mostSweeps)), result)
	}
	if err != nil || ctx.Err() != nil || heaviest == nil {
		return err
	}
	r.packing = r.newPacking(r.Options)
	full := lowrank.NewFull(r.problem, heaviest, lowrank.Options{Threads: r.Threads, Seed: r.Seed})
	return r.solveCore(ctx, full, p.timing.Full(r.problem, len(heaviest), p.pairs[len(heaviest)]), mostSweeps, result)
}

// left is the time that remains for cores.
func (r *run) left() time.Duration {
	return time.Duration(coresEnd*float64(r.Time)) - time.Since(r.started)
}

// The multipliers slow down over the last part of a run, and the cliques stand still at its very end.
const (
	slowingShare = 0.6
	slowestPace  = 0.2
	stillShare   = 0.05
)

// After an interrupt, a certificate that takes longer than this is not waited for.
const longestLateFinish = 500 * time.Millisecond

// solveCore sweeps a core, coupled with the cliques, until the sweeps or the time are used up.
// It then offers the result a certificate.
func (r *run) solveCore(ctx context.Context, core *lowrank.Core, cost lowrank.Cost, sweeps int, result *Result) error {
	c := r.couple(core)
	began, limit := time.Now(), r.left()-cost.Finish
	done := 0
	for progress := 0.0; progress < 1 && ctx.Err() == nil; done++ {
		core.Pace = min(1, slowestPace+(1-slowestPace)*(1-progress)/slowingShare)
		core.Sweep()
		if progress < 1-stillShare {
			c.exchange(ctx, done)
		}
		progress = float64(done+1) / float64(sweeps)
		if r.Time > 0 {
			progress = max(progress, time.Since(began).Seconds()/max(limit, 1).Seconds())
		}
	}
	result.Converged, r.sweepTime = done == mostSweeps, time.Since(began)/time.Duration(max(done, 1))
	if ctx.Err() != nil && (cost.Finish > longestLateFinish || r.Time == 0) {
		return nil
	}
	certificate, err := c.certificate(context.WithoutCancel(ctx), result.Total)
	if _, refused := errors.AsType[*proof.Fault](err); refused {
		result.Note = fmt.Sprintf("the semidefinite bound was given up: %v", err)
		return nil
	}
	if err == nil && certificate != nil {
		r.offer(result, certificate, SDP)
	}
	return err
}
