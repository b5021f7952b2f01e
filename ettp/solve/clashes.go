package solve

import (
	"context"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/search"
	"ettp-cg/internal/system/phrase"
)

// solveWithClashes is Solve under FewestClashes. If a timetable without clashes comes easily, the
// best has none either, and the run is an ordinary one with its bound.
func solveWithClashes(ctx context.Context, in *ettp.Instance, options Options) (*Result, error) {
	const boundShare = 0.05
	started, strict := time.Now(), options
	strict.Goal.FewestClashes = false
	trial := newPipeline(in, strict, started)
	trial.trial = true
	tried, err := trial.solve(ctx)
	if err != nil || tried.Status == Optimal || tried.Status == Feasible {
		return tried, err
	}
	options.Known = nil // it bounds the timetables without clashes
	p := newPipeline(in, options, started)
	p.monitor.update(func(s *Snapshot) bool {
		s.Stages = slices.Clone(tried.Stages)
		for k := range s.Stages {
			s.Stages[k].Outcome = "without clashes: " + s.Stages[k].Outcome
		}
		return false
	})
	began := time.Now()
	limited, cancel := p.within(ctx, boundShare)
	defer cancel()
	p.clashFloor = search.ClashBound(limited, in)
	if tried.Status == Infeasible {
		p.clashFloor = max(p.clashFloor, 1)
	}
	p.monitor.stage("clash bound", began, phrase.Sprintf("at least %d student{s} ha{s|ve} a clash", p.clashFloor))
	return p.solve(ctx)
}

// cheapestClashes returns a start whose clashes involve few students. It may break rules.
func (p *pipeline) cheapestClashes(ctx context.Context, from ettp.Solution) ettp.Solution {
	const share = 0.3
	began := time.Now()
	ctx, cancel := p.within(ctx, share)
	defer cancel()
	starter := search.NewClashStarter(ctx, p.problem, from, p.Threads, p.Seed, p.clashFloor)
	starter.Run(ctx, p.steps(share))
	found := starter.Solution()
	p.monitor.stage("fewest clashes", began, phrase.Sprintf("%d student{s} ha{s|ve} one", p.problem.Evaluate(found).ClashStudents))
	return found
}
