// Package search improves timetables by population annealing over Kempe chains, under all
// the rules of an instance. docs/search.md describes the method. It knows timetables only;
// package solve also gives the rooms.
package search

import (
	"context"
	"math"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/anneal"
)

// Options steers Improve.
type Options struct {
	// Moves, if set, is the budget, and the result then depends only on it, Seed and
	// Threads. Otherwise the search is fitted to Deadline.
	Moves    int64
	Deadline time.Time
	Threads  int // 0 is one
	Seed     uint64

	// Warm says that the start is good already, and should not be melted whole.
	Warm bool
	// With an Anchor, at most MaxChanges exams leave the slots they have in it.
	Anchor     ettp.Timetable
	MaxChanges int

	// Floor returns a total that no timetable can beat. It may rise during the run.
	Floor func() int64
	// Improved is given better valid timetables now and then, to keep.
	Improved func(ettp.Timetable)
}

// Improve anneals from a complete timetable, which may be invalid. It returns the
// best valid timetable it found, or else the closest, and the moves it made. When
// ctx ends it cools down for half a second first.
func Improve(ctx context.Context, in *ettp.Instance, goal ettp.Goal, start ettp.Timetable, options Options) (ettp.Timetable, int64) {
	var limit *lower.Limit
	if options.Anchor != nil {
		limit = &lower.Limit{Start: options.Anchor, Changes: options.MaxChanges}
	}
	p := lower.New(withoutRooms(in), goal, limit)
	inner := search.Options{
		Budget:  anneal.Budget{Moves: max(options.Moves, 0), Deadline: options.Deadline},
		Threads: max(options.Threads, 1), Seed: options.Seed, Warm: options.Warm, Floor: options.Floor,
	}
	if options.Improved != nil {
		inner.Improved = func(s ettp.Solution) { options.Improved(slices.Clone(s.Timetable)) }
	}
	solution, repairing := ettp.Solution{Timetable: slices.Clone(start)}, int64(0)
	if !p.Evaluate(solution).Valid() {
		solution, repairing = repair(ctx, p, solution, inner)
		if !p.Evaluate(solution).Valid() {
			return solution.Timetable, repairing
		}
		inner.Spend(repairing)
	}
	solution, moves := search.Improve(ctx, p, solution, inner)
	if limit != nil {
		solution = search.GiveBack(p, solution, ettp.Solution{Timetable: limit.Start})
	}
	return solution.Timetable, repairing + moves
}

func withoutRooms(in *ettp.Instance) *ettp.Instance {
	bare := *in
	bare.Rooms = nil
	return &bare
}

func repair(ctx context.Context, p *lower.Lowered, start ettp.Solution, options search.Options) (ettp.Solution, int64) {
	patient, cancel := search.Grace(ctx, search.DescentTime)
	defer cancel()
	steps := options.Moves / search.MovesPerStep / int64(options.Threads)
	if options.Timed() {
		patient, cancel = context.WithDeadline(patient, options.Deadline)
		defer cancel()
		steps = math.MaxInt64
	}
	starter := search.NewStarter(patient, p, start, options.Threads, options.Seed)
	starter.Run(patient, max(steps, search.LeastSteps))
	return starter.Solution(), starter.Steps * search.MovesPerStep
}
