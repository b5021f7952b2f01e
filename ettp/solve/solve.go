// Package solve is the library's front door. Solve runs the whole pipeline:
//
//	lower → diagnose → slot master ⇄ pricing → exhaust, or colour and anneal → Evaluate
//	                 ↘ clique master ⇄ cores → certificate → check → gap ↗
package solve

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/seating"
)

// DefaultTime is the limit when Options sets neither Time nor Moves.
const DefaultTime = 30 * time.Second

// MaxThreads limits Options.Threads.
const MaxThreads = 1024

// Options steers Solve. The zero value solves the standard problem on every core.
type Options struct {
	Goal ettp.Goal
	// Time is for the whole call.
	Time time.Duration
	// Moves, if set, is the search's budget. The timetable then depends only on the
	// instance and the options, unless Time is set too and runs out first.
	Moves   int64
	Threads int
	Seed    uint64

	// Start is a timetable to continue from. It may be invalid or have unplaced exams.
	Start ettp.Timetable
	// StartRooms are the rooms of Start, if it has any. Exams keep them where they can.
	StartRooms [][]ettp.Share
	// MaxChanges, if not nil, limits how many exams leave their slot in Start.
	MaxChanges *int
	// FewestChanges moves as few exams of Start as it can, and then disturbs as few students. The total comes last.
	FewestChanges bool
	// Past counts the first slots. What Start has in them stays as it is, and no other exam goes there.
	Past int
	// Greedy builds the first timetable by insertion alone, not from the master's columns.
	Greedy bool
	// Known is a stored bound for this instance and goal. Solve checks it first.
	Known *proof.Certificate

	// Progress is called, never concurrently, as stages end and results improve.
	Progress func(Snapshot)

	repair *ettp.Solution // under FewestChanges, one that has them
}

// Status is the verdict of a run.
type Status string

// The verdicts.
const (
	Optimal    Status = "optimal"    // the timetable meets the bound
	Feasible   Status = "feasible"   // the timetable is valid
	Infeasible Status = "infeasible" // it is proven that none is
	Unknown    Status = "unknown"    // none was found, and nothing is proven
)

// Stage is what one step of the pipeline gave.
type Stage struct {
	Name, Outcome string
	Took          time.Duration
}

// Point is the state of a run at one moment.
type Point struct {
	Elapsed time.Duration
	Total   *int64 // nil before the first valid timetable
	Bound   int64
}

// Snapshot is a run so far.
type Snapshot struct {
	Timetable  ettp.Timetable // nil until there is one
	Evaluation *ettp.Evaluation
	Bound      int64 // a proven lower bound on the total
	Stages     []Stage
	History    []Point
	Rooms      [][]ettp.Share // of each exam, if the instance has any
}

// Solution is the timetable with its rooms.
func (s Snapshot) Solution() ettp.Solution {
	return ettp.Solution{Timetable: s.Timetable, Rooms: s.Rooms}
}

// Result is a finished run. Under Unknown its timetable is the closest to valid;
// under Infeasible there is none.
type Result struct {
	Snapshot
	Status Status
	// Causes says in the user's terms why the instance is infeasible.
	Causes []string
	// Slots is nil if the rules alone showed the instance to be infeasible.
	Slots *SlotBound
	// Certificate proves Bound, or that there are too few slots. It is nil for other causes.
	// Where exhaustive search has proven more than a certificate can hold, its bound is lower.
	Certificate *proof.Certificate
	// LPBound is what the clique master proved alone, without semidefinite cores.
	LPBound int64
	Moves   int64

	// Advice says, when there is no valid timetable, what stands in the way and whether one
	// more slot or day would do. Obstacles are the rules it names.
	Advice    []string
	Obstacles []int

	// ClashBound is, under Goal.FewestClashes, a proven lower bound on the students with a clash.
	ClashBound int
	// ChangesProven says, under FewestChanges, that no valid timetable moves fewer exams.
	ChangesProven bool

	findings //nolint:unused // finding.Of reaches it
}

type findings = finding.Hidden //nolint:unused // as above

// refute gives the causes, if there are any.
func (r *Result) refute(in *ettp.Instance, causes ...finding.Text) {
	r.Causes, finding.Of(r).Causes = finding.AllIn(causes, in), causes
}

// Solve looks for the best timetable within the limits. When ctx ends it cools down
// and returns its best within about a second, without an error.
func Solve(ctx context.Context, in *ettp.Instance, options Options) (*Result, error) {
	if err := errors.Join(in.Validate(), in.ValidateGoal(options.Goal), options.validate(in)); err != nil {
		return nil, err
	}
	if options.Time == 0 && options.Moves == 0 {
		options.Time = DefaultTime
	}
	if options.Threads == 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	options.StartRooms = seating.Keep(in, options.start()).Rooms
	if options.keepsSeats(in) {
		const share, most = 5, 2 * time.Second // for keepSeats, which comes last
		options.Time -= min(options.Time/share, most)
	}
	run := solve
	if options.FewestChanges {
		run = solveWithFewestChanges
	}
	result, err := run(ctx, in, options)
	if err == nil {
		options.keepSeats(in, result)
	}
	return result, err
}

func solve(ctx context.Context, in *ettp.Instance, options Options) (*Result, error) {
	if options.Goal.FewestClashes {
		return solveWithClashes(ctx, in, options)
	}
	return newPipeline(in, options, time.Now()).solve(ctx)
}

func (o Options) validate(in *ettp.Instance) error {
	switch {
	case o.Time < 0 || o.Moves < 0 || o.Threads < 0 || o.Threads > MaxThreads:
		return fmt.Errorf("time, moves and threads must not be negative, and threads are limited to %d", MaxThreads)
	case o.MaxChanges != nil && (o.Start == nil || *o.MaxChanges < 0):
		return errors.New("a limit on changes needs a start, and must not be negative")
	case o.Start == nil && (o.FewestChanges || o.Past != 0):
		return errors.New("the fewest changes, and a past, need a start")
	case o.Past < 0 || o.Past > len(in.Slots):
		return errors.New("the past must be from none to all of the slots")
	case o.Start != nil && len(o.Start) != len(in.Exams):
		return fmt.Errorf("the start has %d exams, the instance %d", len(o.Start), len(in.Exams))
	case o.Start != nil && !o.Start.Fits(in):
		return errors.New("the start uses a slot that does not exist")
	case o.StartRooms != nil && (o.Start == nil || len(o.StartRooms) != len(in.Exams)):
		return errors.New("the rooms of a start need its timetable, and an entry for each exam")
	}
	for _, share := range slices.Concat(o.StartRooms...) {
		if share.Room < 0 || share.Room >= len(in.Rooms) || share.Students < 0 {
			return errors.New("the start uses a room that does not exist")
		}
	}
	return nil
}
