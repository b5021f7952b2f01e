package search

import (
	"context"
	"errors"
	"slices"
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

// What ends a stage without a last descent.
var (
	errSolved  = errors.New("the timetable has met the floor")
	errOverdue = errors.New("the deadline is long past")
)

// stage is one thing to minimise.
type stage struct {
	problem *lower.Lowered
	model   *primitive.Model // with the problem's vertices
	scale   [][]int64        // the pair costs that temperatures are measured against
	skip    anneal.Skip
	floor   func() int64 // a cost to stop at; may be nil
}

// divide returns an annealer for each part, and a function that gathers their best into s.current.
func (s *searcher) divide(st stage) (annealers []*anneal.Annealer, collect func()) {
	whole, sizes := st.problem.Assignment(s.current), vertexSizes(st.problem)
	parts, free := split(st.model)
	for _, vertices := range parts {
		model, start := st.model, primitive.Assignment{Shares: whole.Shares}
		if !model.Coupled() {
			model = model.Part(vertices)
		}
		for _, v := range vertices {
			start.Slots = append(start.Slots, whole.Slots[v])
		}
		p := moves.NewLandscape(model, st.scale)
		annealers = append(annealers, anneal.New(p, state(p, start), s.Threads, s.rng.Fork()))
	}
	return annealers, func() {
		for k, vertices := range parts {
			best := assignment(annealers[k].Landscape, annealers[k].Best)
			for i, v := range vertices {
				whole.Slots[v] = best.Slots[i]
			}
			whole.Shares = best.Shares
		}
		Place(st.model, sizes, whole.Slots, free)
		s.current = st.problem.Solution(whole)
	}
}

// stage runs a pilot on every part, so that there is soon a good timetable, and then
// shares the budget between the parts by their edges.
func (s *searcher) stage(ctx context.Context, st stage, b anneal.Budget) {
	const publishEvery, leastEdges = 100 * time.Millisecond, 50
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if b.Timed() { // every step makes some moves however late it is, and under many rules those add up
		overdue := time.AfterFunc(max(time.Until(b.Deadline), 0)+DescentTime, func() { stop(errOverdue) })
		defer overdue.Stop()
	}
	annealers, collect := s.divide(st)
	unpublished := false
	watch := func(improved bool) {
		total := st.model.Constant
		for _, a := range annealers {
			total += a.Best.Energy
		}
		if st.floor != nil && total <= st.floor() {
			stop(errSolved)
		}
		unpublished = unpublished || improved
		if unpublished && time.Since(s.published) > publishEvery {
			collect()
			s.publish()
			unpublished = false
		}
	}
	shares := make([]float64, len(annealers)) // of what the parts before have left
	var rest float64
	for k, a := range slices.Backward(annealers) {
		size := float64(a.Edges() + leastEdges)
		rest += size
		shares[k], a.AfterStep = size/rest, watch
	}
	pilots := b.Take(anneal.PilotShare)
	for k, a := range annealers {
		a.Pilot(ctx, pilots.Take(shares[k]))
	}
	var descent anneal.Budget
	for k, a := range annealers {
		a.Run(ctx, st.skip, b.Take(shares[k]))
		if cause := context.Cause(ctx); cause != nil && !errors.Is(cause, errSolved) && !errors.Is(cause, errOverdue) {
			if descent.Deadline.IsZero() {
				descent.Deadline = time.Now().Add(DescentTime)
			}
			a.Hurry(context.WithoutCancel(ctx), descent.Take(shares[k]))
		}
		s.moves += a.Moves()
	}
	collect()
	s.publish()
}
