// Package fewest finds the fewest slots in which a problem has a timetable, and proves that
// fewer will not do. With a calendar it goes by whole days. docs/slots.md has the method.
package fewest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/diagnose"
)

// Shares of the time by which each stage ends. The rest is for the best timetable, which gets
// more as soon as the minimum is proven.
const (
	cliqueShare  = 0.05
	descentShare = 0.1  // for the quick attempts, which hold up the proof
	limitsShare  = 0.25 // for the LP with seats, or without the rules
	clashesShare = 0.4  // for the LP with clashes
	proofShare   = 0.5  // only where the proof and the search cannot run side by side
	searchShare  = 0.7
)

// What a budget of moves buys.
const (
	stepsShare    = 0.3 // of the moves, for tabu search
	leastRounds   = 500 // of column generation
	movesPerRound = 1e6
)

// Range is what is known about the fewest slots. Its numbers are of slots, at the ends of days.
type Range struct {
	// Least is the first size that is not ruled out, or 0 if all are.
	Least int
	// Most is the smallest size with a timetable, or 0 if none was found.
	Most     int
	Solution ettp.Solution

	// Needed is a proven number of slots. Proof shows as many or fewer, as it knows no rules.
	Needed int
	Proof  *proof.SlotProof
	// Causes say why the size before Least has no timetable.
	Causes []string
	// Advice is given if all sizes are ruled out.
	Advice []string

	largest int   // the last size that is not ruled out, or else the whole calendar
	moves   int64 // spent
}

// Proven reports whether Most is the minimum.
func (r *Range) Proven() bool { return r.Most > 0 && r.Least == r.Most }

type finder struct {
	solve.Options
	whole   *ettp.Instance
	sizes   []int
	started time.Time
	// monotone says that a timetable stays valid when slots are added.
	monotone bool
	progress func(least, most int)
	closed   context.CancelFunc

	mu       sync.Mutex
	causes   [][]string // per size; nil unless it is ruled out
	best     int        // the smallest size with a timetable, or len(sizes)
	solution ettp.Solution
	needed   int
	proof    *proof.SlotProof

	steps int64 // of tabu search, which only one goroutine runs at a time
}

// Find looks among the first days of the whole calendar. Of the options it heeds the goal, the
// limits, the threads and the seed. It calls progress, never concurrently, as the range narrows.
// When ctx ends it returns what it has.
func Find(ctx context.Context, whole *ettp.Instance, options solve.Options, progress func(least, most int)) (*Range, error) {
	if err := errors.Join(whole.Validate(), whole.ValidateGoal(options.Goal)); err != nil {
		return nil, err
	}
	if options.Goal.FewestClashes {
		return nil, errors.New("if any clash is allowed, the fewest slots have no meaning")
	}
	if options.Time == 0 && options.Moves == 0 {
		options.Time = solve.DefaultTime
	}
	if options.Threads == 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	f := &finder{Options: options, whole: whole, sizes: resize.Days(whole), started: time.Now(), progress: progress}
	f.monotone = resize.Monotone(whole, options.Goal)
	f.causes, f.best = make([][]string, len(f.sizes)), len(f.sizes)
	if err := f.run(ctx); err != nil {
		return nil, err
	}
	if f.best < len(f.sizes) && f.causes[f.best] != nil {
		return nil, fmt.Errorf("internal error: a timetable has %d slots, which were ruled out", f.sizes[f.best])
	}
	return f.result(ctx), nil
}

func (f *finder) run(ctx context.Context) error {
	if f.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(searchShare*float64(f.Time)))
		defer cancel()
	}
	// Even an interrupted run needs a timetable, and the first attempts are short.
	patient, cancel := search.Grace(ctx, search.DescentTime)
	defer cancel()
	unsettled, settle := context.WithCancel(ctx)
	defer settle()
	f.closed = settle
	prover, err := f.newProver(unsettled)
	if err != nil {
		return err
	}
	f.gallop(patient)
	brief, cancel := f.until(unsettled, descentShare)
	defer cancel()
	f.descend(brief, f.Threads, f.quickSteps())
	f.ruleOut(unsettled)
	f.scan(unsettled)
	if err := f.prove(unsettled, prover); err != nil {
		return err
	}
	f.follow(unsettled, prover.colours)
	f.descend(unsettled, f.Threads, f.longSteps())
	return prover.catchUp(ctx)
}

// prove gives the prover its turn. In a timed run, half of the threads go on searching.
func (f *finder) prove(ctx context.Context, p *prover) error {
	if f.Moves > 0 || f.Threads == 1 {
		ctx, cancel := f.until(ctx, proofShare)
		defer cancel()
		return p.run(ctx)
	}
	var searching sync.WaitGroup
	defer searching.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	searching.Go(func() { f.descend(ctx, f.Threads/2, math.MaxInt64) })
	return p.run(ctx)
}

// until ends a stage once a share of the time has passed. A run by moves is limited by its work instead.
func (f *finder) until(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if f.Moves > 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, f.started.Add(time.Duration(share*float64(f.Time))))
}

func (f *finder) result(ctx context.Context) *Range {
	const adviceTime = 5 * time.Second
	r := &Range{Solution: f.solution, Needed: f.needed, Proof: f.proof, largest: len(f.whole.Slots), moves: f.steps * search.MovesPerStep}
	r.Least, r.Most = f.bounds()
	for k, causes := range f.causes {
		if causes == nil {
			r.largest = f.sizes[k]
		} else if r.Least == 0 || f.sizes[k] < r.Least {
			r.Causes = causes
		}
	}
	if r.Least == 0 && ctx.Err() == nil {
		ctx, cancel := context.WithTimeout(ctx, adviceTime)
		defer cancel()
		failure := diagnose.Failure{Lowered: f.lower(len(f.sizes) - 1), Proven: true, SlotsNeeded: f.proof.Needed, Threads: f.Threads}
		r.Advice = finding.AllIn(diagnose.Advise(ctx, failure).Lines, failure.In)
	}
	return r
}
