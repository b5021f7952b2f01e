package solve

import (
	"context"
	"math"
	"slices"
	"time"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/bound/slots"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/search"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/master"
)

// Grace returns a context that ends a while after ctx does, for work that is worth
// finishing even after an interrupt.
func Grace(ctx context.Context, period time.Duration) (context.Context, context.CancelFunc) {
	return search.Grace(ctx, period)
}

// generateColumns runs the slot master and returns the colouring to start from. If there
// are too few slots it fills in result.Causes.
func (p *pipeline) generateColumns(ctx context.Context, result *Result) ([]int, error) {
	const share, longest, nodes = 0.03, 3 * time.Second, 20_000
	const fewestRounds, movesPerRound, mostRounds = 5, 1e8, 100
	began, rounds := time.Now(), math.MaxInt
	if p.Moves > 0 {
		rounds = int(min(fewestRounds+p.Moves/movesPerRound, mostRounds))
	}
	allowed := min(share, float64(longest)/float64(max(p.Time, 1)))
	limited, cancel := p.within(ctx, allowed)
	defer cancel()
	cover, err := master.NewCover(limited, p.in.Conflicts(), master.CoverOptions{Limits: slots.Limits(p.in, p.Goal), Seed: p.Seed, Nodes: nodes})
	if err != nil {
		return nil, err
	}
	defer cover.Close()
	settled := func(ceiling int) bool { return ceiling <= cover.Needed || cover.Needed > len(p.in.Slots) }
	if cover.Needed <= len(p.in.Slots) {
		if err := cover.Generate(limited, rounds, settled); err != nil {
			return nil, err
		}
	}
	if err := p.takeSlots(ctx, slotBound(cover.ColourBound), result); err != nil {
		return nil, err
	}
	p.monitor.stage("column generation", began, result.Slots.String())
	if p.Start != nil || p.Greedy || result.Causes != nil {
		return coloring.Blank(p.in.Conflicts()), nil
	}
	began = time.Now()
	limited, cancel = p.within(ctx, allowed/3)
	defer cancel()
	colours, err := cover.Dive(limited)
	if err == nil {
		p.monitor.stage("dive", began, phrase.Sprintf("%d column{s} fixed", slices.Max(colours)+1))
	}
	return colours, err
}

// takeSlots has a bound checked, keeps it if it is the best, and refutes the instance if it can.
// A bound that would settle the run gets most of the time for its check.
func (p *pipeline) takeSlots(ctx context.Context, slots *SlotBound, result *Result) error {
	const usualShare, decisiveShare = 0.01, 0.5
	share := usualShare
	if slots.Needed > len(p.in.Slots) {
		share = decisiveShare
	}
	limited, cancel := p.within(ctx, share)
	defer cancel()
	cause, certificate, err := slots.refute(limited, p.in, p.Goal)
	if result.Slots == nil || slots.Needed > result.Slots.Needed {
		result.Slots = slots
	}
	if cause != "" {
		result.refute(p.in, finding.Say("%s", cause))
		result.Certificate = certificate
	}
	return err
}

// insist gives the slot master more time, when no timetable comes easily.
func (p *pipeline) insist(ctx context.Context, result *Result) error {
	const share, rounds = 0.06, 300
	if result.Slots.Converged && result.Slots.Needed < len(p.in.Slots) {
		return nil // branching seldom gains a whole slot on the LP
	}
	began := time.Now()
	limited, cancel := p.within(ctx, share)
	defer cancel()
	effort := slots.Effort{Threads: p.Threads, Rounds: math.MaxInt, Slots: len(p.in.Slots), Branch: true}
	if p.Moves > 0 {
		effort.Threads, effort.Rounds = 1, rounds // threads would race for the last rounds
	}
	slots, err := minimumSlots(limited, p.in, p.Goal, effort)
	if err != nil {
		return err
	}
	p.monitor.stage("more column generation", began, slots.String())
	return p.takeSlots(ctx, slots, result)
}

// construct builds the solution that the search starts from, which is invalid if none is found.
// It may fill in result.Causes instead.
func (p *pipeline) construct(ctx context.Context, colours []int, result *Result) (ettp.Solution, error) {
	const firstShare, lastsUntil = 0.2, 0.9 // the rest of the time is for advice
	began, from := time.Now(), p.start()
	if p.Start == nil {
		from.Timetable = colours
	} else if p.problem.Evaluate(from).Valid() {
		p.monitor.stage("start", began, p.monitor.settle(from))
		return from, nil
	}
	// Even an interrupted run needs a timetable, and the first attempt is short.
	patient, cancel := Grace(ctx, search.DescentTime)
	defer cancel()
	if p.problem.Goal.FewestClashes {
		from = p.cheapestClashes(patient, from)
		began = time.Now()
	}
	limited, cancel := p.until(patient, firstShare, search.DescentTime)
	defer cancel()
	var gentleSteps int64
	if p.problem.Limit != nil {
		from, gentleSteps = p.repairGently(limited, from)
	}
	starter := search.NewStarter(limited, p.problem, from, p.Threads, p.Seed)
	starter.Steps = gentleSteps
	if !starter.Run(limited, p.steps(firstShare)) && !p.trial {
		if err := p.insist(ctx, result); err != nil || result.Causes != nil {
			return from, err
		}
		limited, cancel := p.until(patient, lastsUntil, 0)
		defer cancel()
		starter.Run(limited, p.steps(lastsUntil-firstShare))
	}
	if p.Start == nil {
		starter.Order(ctx)
	}
	result.Moves = starter.Steps * search.MovesPerStep
	start := starter.Solution()
	p.monitor.stage("colouring", began, phrase.Sprintf("%s in %d slot{s}, after %d tabu step{s}", p.monitor.settle(start), len(p.in.Slots), starter.Steps))
	return start, nil
}

// repairGently returns a repair with few changes, or else a valid solution that is known, or else what it is given.
func (p *pipeline) repairGently(ctx context.Context, from ettp.Solution) (ettp.Solution, int64) {
	const share = 0.1
	if p.repair != nil && p.kept != nil {
		return *p.kept, 0
	}
	ctx, cancel := p.within(ctx, share)
	defer cancel()
	repaired, steps, found := search.RepairGently(ctx, p.problem, from, p.Threads, p.Seed)
	if !found && p.kept != nil {
		return *p.kept, steps
	}
	return repaired, steps
}

// steps is what a share of the budget buys each thread of the tabu search.
func (p *pipeline) steps(share float64) int64 {
	if p.Moves == 0 {
		return math.MaxInt64
	}
	return max(int64(share*float64(p.Moves))/search.MovesPerStep/int64(p.Threads), search.LeastSteps)
}
