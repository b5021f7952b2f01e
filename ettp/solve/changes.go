package solve

import (
	"context"
	"math"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/seating"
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

func (o Options) keepsSeats(in *ettp.Instance) bool { return in.Seating != nil && o.limit(in) != nil }

// keepSeats puts a published seating before the total, under a limit on changes.
func (o Options) keepSeats(in *ettp.Instance, result *Result) {
	if !o.keepsSeats(in) || result.Rooms == nil || !result.Evaluation.Valid() {
		return
	}
	judge := func(s ettp.Solution) *ettp.Evaluation { return ettp.EvaluateSolution(in, o.Goal, s) }
	kept := seating.Regain(in, result.Solution(), o.start(), o.Past, judge)
	judged := judge(kept)
	if unchanged := judge(o.start()); unchanged.Valid() && unchanged.Better(judged) {
		kept, judged = o.start(), unchanged
	}
	if judged.Total > result.Evaluation.Total {
		result.Status = Feasible
	}
	result.Timetable, result.Rooms, result.Evaluation = kept.Timetable, kept.Rooms, judged
}

// reducer tightens a limit on changes for as long as it finds a timetable within it.
type reducer struct {
	Options
	in    *ettp.Instance
	tries uint64
}

// solveWithFewestChanges finds the tightest limits that it can meet, and then solves within them.
func solveWithFewestChanges(ctx context.Context, in *ettp.Instance, options Options) (*Result, error) {
	const gentleEnds, proofEnds, firstEnds, examsEnd, studentsEnd = 0.5, 0.6, 0.9, 0.7, 0.8 // as shares of the time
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
	if !until(gentleEnds, r.repairGently) && !until(proofEnds, r.decide) {
		until(firstEnds, r.repairSomehow)
	}
	if r.repair != nil {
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

// repairGently reports whether it has found a first valid timetable, with few changes.
func (r *reducer) repairGently(ctx context.Context) bool {
	p := lower.New(r.in, r.Goal, r.limit(r.in))
	found := r.start()
	if !p.Evaluate(found).Valid() {
		found, _, _ = search.RepairGently(ctx, p, found, r.Threads, r.Seed)
	}
	if p.Evaluate(found).Valid() {
		r.take(p, found)
	}
	return r.repair != nil
}

// decide reports whether it has found one, or shown that there is none. On a large problem it is slow to give up.
func (r *reducer) decide(ctx context.Context) bool {
	p := lower.New(r.in, r.Goal, r.limit(r.in))
	found, outcome := diagnose.Prove(ctx, p)
	if outcome == diagnose.Solved {
		r.take(p, found)
	}
	return outcome != diagnose.Undecided
}

// repairSomehow reports whether it has found one, with however many changes.
func (r *reducer) repairSomehow(ctx context.Context) bool {
	p, steps := lower.New(r.in, r.Goal, r.limit(r.in)), int64(math.MaxInt64)
	if r.Moves > 0 {
		steps = max(r.Moves/search.MovesPerStep, search.LeastSteps)
	}
	if found, outcome := diagnose.Seek(ctx, p, r.start(), r.Threads, r.Seed, steps); outcome == diagnose.Solved {
		r.take(p, found)
	}
	return r.repair != nil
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
