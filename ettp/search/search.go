package search

import (
	"context"
	"errors"
	"slices"
	"time"

	"ettp-cg/ettp"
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
	s := &searcher{Options: options, in: in, goal: goal, current: slices.Clone(start), rng: random(options.Seed)}
	s.Threads = max(s.Threads, 1)
	if len(in.Slots) > 1 {
		s.run(ctx, budget{max(options.Moves, 0), options.Deadline})
	}
	return s.current, s.moves
}

// descentTime is how long an interrupted search goes on, to end with something of use.
const descentTime = 500 * time.Millisecond

type searcher struct {
	Options
	in        *ettp.Instance
	goal      ettp.Goal
	current   ettp.Timetable
	rng       random
	moves     int64
	published time.Time
}

func (s *searcher) run(ctx context.Context, b budget) {
	judged := ettp.Evaluate(s.in, s.goal, s.current)
	if !judged.Valid() || s.Anchor != nil {
		a := newAnnealer(s.withTerms(pricing{}), narrowed(s.current), s.Threads, s.rng.fork())
		if s.moves = a.mend(ctx, b); ctx.Err() != nil {
			s.moves = a.mend(context.WithoutCancel(ctx), budget{deadline: time.Now().Add(descentTime)})
		}
		if s.current = widened(a.best.slots); a.best.breaches > 0 {
			return
		}
		b.spend(s.moves)
		s.publish()
		judged = ettp.Evaluate(s.in, s.goal, s.current)
	}
	// Pair costs alone have much faster moves. They get the whole problem where they
	// describe it, and prepare the start where they come close.
	ruled := s.in.Ruled() || s.Anchor != nil || s.goal.Model == ettp.Advanced
	pairs := !ruled && judged.Clashes == 0
	terms := ruled || s.goal.AllowsClashes() || s.goal.Objective == ettp.BackToBackStudents
	from, objective := melt, pricing{objective: 1}
	if s.Warm {
		from = soften
	}
	if pairs {
		share := 1.0
		if terms {
			share = 0.5
		} else if s.goal.Equity() {
			share = 0.9
		}
		start := slices.Clone(s.current)
		s.annealPairs(ctx, objective, from, b.take(share))
		if from = polish; terms && judged.Better(ettp.Evaluate(s.in, s.goal, s.current)) {
			s.current = start // pair costs were a poor guide
		}
	}
	if terms && ctx.Err() == nil {
		share := 1.0
		if s.goal.Equity() {
			share = 0.85
		}
		s.annealTerms(ctx, objective, from, b.take(share))
	}
	if s.goal.Equity() && ctx.Err() == nil {
		if terms {
			s.annealTerms(ctx, tieBreak(s.in, s.goal), soften, b)
		} else {
			s.annealPairs(ctx, tieBreak(s.in, s.goal), soften, b)
		}
	}
}

func (s *searcher) publish() {
	if s.published = time.Now(); s.Improved != nil {
		s.Improved(slices.Clone(s.current))
	}
}

// errSolved ends a stage whose timetable has met the floor.
var errSolved = errors.New("the timetable is optimal")

// annealPairs minimises pair costs without clashes, part by part.
func (s *searcher) annealPairs(ctx context.Context, prices pricing, from heat, b budget) {
	proxy := s.goal
	if proxy.Model = ettp.Base; proxy.Equity() {
		proxy.Objective = ettp.BackToBack
	}
	table, scale := prices.tables(proxy)
	parts, free := split(s.in.Conflicts(), len(s.in.Slots), table)
	annealers := make([]*annealer, len(parts))
	for k, exams := range parts {
		p := newProblem(s.in.Conflicts().Induced(exams), table, s.in.Positions())
		p.scale = scale
		start := make([]int32, len(exams))
		for i, e := range exams {
			start[i] = int32(s.current[e])
		}
		annealers[k] = newAnnealer(p, start, s.Threads, s.rng.fork())
	}
	collect := func() {
		for k, exams := range parts {
			for i, e := range exams {
				s.current[e] = int(annealers[k].best.slots[i])
			}
		}
		place(s.in, table, s.current, free)
	}
	s.stage(ctx, annealers, prices, from, collect, b)
}

// annealTerms minimises the whole problem from a valid timetable.
func (s *searcher) annealTerms(ctx context.Context, prices pricing, from heat, b budget) {
	a := newAnnealer(s.withTerms(prices), narrowed(s.current), s.Threads, s.rng.fork())
	s.stage(ctx, []*annealer{a}, prices, from, func() { s.current = widened(a.best.slots) }, b)
	if a.anchor != nil {
		w := a.walkers[0]
		w.jump(a.best.slots)
		w.giveBack()
		s.current = widened(w.slot)
	}
}

// stage runs a pilot on every part, so that there is soon a good timetable, and then
// shares the budget between the parts by their edges. collect brings s.current up to date.
func (s *searcher) stage(ctx context.Context, annealers []*annealer, prices pricing, from heat, collect func(), b budget) {
	const pilotShare, publishEvery = 0.02, 100 * time.Millisecond
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	unpublished := false
	watch := func(improved bool) {
		total := -s.goal.MaxBonus(s.in)
		for _, a := range annealers {
			total += a.best.energy
		}
		if prices.penalty == 0 && s.Floor != nil && total <= s.Floor() {
			stop(errSolved)
		}
		if unpublished = unpublished || improved; unpublished && time.Since(s.published) > publishEvery {
			collect()
			s.publish()
			unpublished = false
		}
	}
	shares := make([]float64, len(annealers)) // of what the parts before have left
	var rest float64
	for k, a := range slices.Backward(annealers) {
		size := float64(a.graph.EdgeCount() + 50)
		rest += size
		shares[k], a.afterStep = size/rest, watch
	}
	pilots, climates := b.take(pilotShare), make([]climate, len(annealers))
	for k, a := range annealers {
		climates[k] = a.pilot(ctx, pilots.take(shares[k]).limit(a.worthwhile()/8, slowestRate))
	}
	var descent budget
	for k, a := range annealers {
		a.anneal(ctx, climates[k], from, b.take(shares[k]).limit(a.worthwhile(), climates[k].rate))
		if ctx.Err() != nil && !errors.Is(context.Cause(ctx), errSolved) {
			if descent.deadline.IsZero() {
				descent.deadline = time.Now().Add(descentTime)
			}
			a.hurry(context.WithoutCancel(ctx), climates[k], descent.take(shares[k]).limit(a.worthwhile()/8, slowestRate))
		}
		moves, _ := a.effort()
		s.moves += moves
	}
	collect()
	s.publish()
}
