package solve

import (
	"context"
	"math"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/diagnose"
	"ettp-cg/internal/system/phrase"
)

func (o Options) start() ettp.Solution { return ettp.Solution{Timetable: o.Start, Rooms: o.StartRooms} }

// limit is nil if anything may change.
func (o Options) limit(in *ettp.Instance) *lower.Limit {
	if o.MaxChanges == nil && o.Past == 0 && !o.FewestChanges {
		return nil
	}
	limit := &lower.Limit{Start: o.Start, Changes: len(o.Start), Past: o.Past}
	if o.MaxChanges != nil {
		limit.Changes = *o.MaxChanges
	}
	if o.repair != nil {
		moved := o.repair.Timetable.Moved(o.Start)
		limit.Changes, limit.Students = len(moved), new(lower.Disturbed(in, moved))
	}
	if o.Past > 0 && o.StartRooms != nil {
		limit.Rooms = slices.Clone(o.StartRooms)
		for e := range limit.Rooms {
			if !limit.IsPast(e) {
				limit.Rooms[e] = nil
			}
		}
	}
	return limit
}

// reducer tightens a limit on changes for as long as it finds a timetable within it.
type reducer struct {
	Options
	in    *ettp.Instance
	tries uint64
}

// solveWithFewestChanges finds the tightest limits that it can meet, and then solves within them.
func solveWithFewestChanges(ctx context.Context, in *ettp.Instance, options Options) (*Result, error) {
	const firstEnds, examsEnd, studentsEnd = 0.7, 0.5, 0.7 // as shares of the time
	began, r := time.Now(), &reducer{Options: options, in: in}
	until := func(share float64, stage func(context.Context) bool) bool {
		if options.Time == 0 {
			return stage(ctx)
		}
		ctx, cancel := context.WithDeadline(ctx, began.Add(time.Duration(share*float64(options.Time))))
		defer cancel()
		return stage(ctx)
	}
	var proven bool
	var stages []Stage
	if until(firstEnds, r.repairSomehow) {
		proven = until(examsEnd, func(ctx context.Context) bool {
			return r.reduce(ctx, func(l *lower.Limit) int { l.Changes, l.Students = l.Changes-1, nil; return l.Changes })
		})
		until(studentsEnd, func(ctx context.Context) bool {
			return r.reduce(ctx, func(l *lower.Limit) int { *l.Students--; return *l.Students })
		})
		limit := r.limit(in)
		stages = []Stage{{"fewest changes", phrase.Sprintf("%d exam{s} of %d student{s}", limit.Changes, *limit.Students), time.Since(began)}}
	}
	if r.Time > 0 {
		r.Time = max(r.Time-time.Since(began), time.Millisecond)
	}
	result, err := solve(ctx, in, r.Options)
	if err == nil {
		result.Stages, result.ChangesProven = append(stages, result.Stages...), proven
	}
	return result, err
}

// repairSomehow reports whether it has found a first valid timetable.
func (r *reducer) repairSomehow(ctx context.Context) bool {
	p := lower.New(r.in, r.Goal, r.limit(r.in))
	found, outcome := r.start(), diagnose.Solved
	if !p.Evaluate(found).Valid() {
		found, outcome = diagnose.Prove(ctx, p)
	}
	if outcome == diagnose.Undecided {
		steps := int64(math.MaxInt64)
		if r.Moves > 0 {
			steps = max(r.Moves/search.MovesPerStep, search.LeastSteps)
		}
		found, _, _ = search.RepairGently(ctx, p, r.start(), r.Threads, r.Seed)
		found, outcome = diagnose.Seek(ctx, p, found, r.Threads, r.Seed, steps)
	}
	if outcome == diagnose.Solved {
		r.take(p, found)
	}
	return outcome == diagnose.Solved
}

// take makes a valid solution the repair, without its needless changes.
func (r *reducer) take(p *lower.Lowered, found ettp.Solution) {
	if back := search.GiveBackAll(p, found, r.start()); p.Evaluate(back).Valid() {
		found = back
	}
	r.repair = &found
	if r.Progress != nil {
		r.Progress(Snapshot{Timetable: found.Timetable, Rooms: found.Rooms, Evaluation: p.Evaluate(found), Bound: p.Model.Constant})
	}
}

// reduce is given a function that lowers a limit by one, and returns it. It reports whether no lower one can be met.
func (r *reducer) reduce(ctx context.Context, tighten func(*lower.Limit) int) (proven bool) {
	const patience, steps = 24, 1500
	for {
		limit := r.limit(r.in)
		if tighten(limit) < 0 {
			return true
		}
		p := lower.New(r.in, r.Goal, limit)
		found, outcome := diagnose.Prove(ctx, p)
		for try := 0; outcome == diagnose.Undecided && try < patience && ctx.Err() == nil; try++ {
			from := []ettp.Solution{*r.repair, r.start()}[try%2]
			r.tries++
			found, outcome = diagnose.Seek(ctx, p, from, r.Threads, r.Seed+r.tries, steps)
		}
		if outcome != diagnose.Solved {
			return outcome == diagnose.Impossible
		}
		r.take(p, found)
	}
}
