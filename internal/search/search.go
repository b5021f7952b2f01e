package search

import (
	"context"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/search/moves"
)

// Options steers Improve. The exported search.Options documents them.
type Options struct {
	anneal.Budget
	Threads  int
	Seed     uint64
	Warm     bool
	Floor    func() int64        // may be nil
	Improved func(ettp.Solution) // may be nil
	// ClashFloor is, under FewestClashes, a number of students with a clash that no timetable is below.
	ClashFloor int
}

// DescentTime is how long an interrupted search goes on, to end with something of use.
const DescentTime = 500 * time.Millisecond

// Shares of what is left of the budget.
const (
	guideShare     = 0.5  // for pair costs without clashes, where they come close to the problem
	objectiveShare = 0.88 // for an equity objective, before its ties are broken
)

type searcher struct {
	Options
	current   ettp.Solution
	rng       moves.Random
	moves     int64
	published time.Time
	descent   anneal.Budget // what is left after an interrupt
}

// Improve anneals from a valid solution. It returns the best it found, and the moves it made.
func Improve(ctx context.Context, p *lower.Lowered, start ettp.Solution, options Options) (ettp.Solution, int64) {
	s := &searcher{Options: options, current: start, rng: moves.Random(options.Seed)}
	if p.Model.Slots > 1 || p.Model.Rooms != nil {
		s.run(ctx, p, options.Budget)
	}
	if p.Evaluate(start).Better(p.Evaluate(s.current)) {
		return start, s.moves
	}
	return s.current, s.moves
}

func (s *searcher) run(ctx context.Context, p *lower.Lowered, b anneal.Budget) {
	if p.Goal.FewestClashes {
		s.reduceClashes(ctx, p, &b)
		p = p.Excuse(s.current.Timetable)
	}
	skip := anneal.FromHot
	if s.Warm {
		skip = anneal.FromWarm
	}
	if guide := s.guide(p); guide != nil {
		start := s.current
		s.stage(ctx, stage{guide, guide.Model, guide.Model.Pair, skip, nil}, b.Take(guideShare))
		if ettp.EvaluateSolution(p.In, p.Goal, start).Better(ettp.EvaluateSolution(p.In, p.Goal, s.current)) {
			s.current = start // pair costs were a poor guide
		}
		skip = anneal.FromCool
		if ctx.Err() != nil {
			return
		}
	}
	if !p.Goal.Equity() {
		s.stage(ctx, stage{p, p.Model, p.Model.Pair, skip, s.Floor}, b)
		return
	}
	s.stage(ctx, stage{p, p.Model, lower.Pairs(p.In, ettp.Goal{Objective: ettp.BackToBack}), skip, s.Floor}, b.Take(objectiveShare))
	if ctx.Err() == nil {
		s.stage(ctx, stage{p, TieBreak(p), lower.Penalty(p.In, p.Goal), anneal.FromWarm, nil}, b)
	}
}

// TieBreak is the model that an equity objective ends on. For any other it is p.Model.
func TieBreak(p *lower.Lowered) *primitive.Model {
	if !p.Goal.Equity() {
		return p.Model
	}
	return p.Model.WithTieBreak(lower.Penalty(p.In, p.Goal))
}

// guide returns the problem with plain pair costs and no clashes, whose moves are much faster,
// if that differs from p and its solutions are valid in p too.
func (s *searcher) guide(p *lower.Lowered) *lower.Lowered {
	goal := p.Goal
	if goal.Model == ettp.Advanced || goal.FewestClashes || !goal.AllowsClashes() && goal.Objective != ettp.BackToBackStudents {
		return nil
	}
	goal.Model, goal.Bonus = ettp.Base, 0
	if goal.Equity() {
		goal.Objective = ettp.BackToBack
	}
	if !ettp.EvaluateSolution(p.In, goal, s.current).Valid() {
		return nil
	}
	return lower.New(p.In, goal, p.Limit)
}

func (s *searcher) publish() {
	s.published = time.Now()
	if s.Improved != nil {
		s.Improved(s.current)
	}
}
