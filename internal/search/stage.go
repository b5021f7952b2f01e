package search

import (
	"context"
	"errors"
	"slices"
	"time"

	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/search/moves"
)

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

// stage improves the current solution.
func (s *searcher) stage(ctx context.Context, st stage, b anneal.Budget) {
	publish := func(a primitive.Assignment) {
		s.current = st.problem.Solution(a)
		s.publish()
	}
	publish(s.anneal(ctx, st, st.problem.Assignment(s.current), b, publish))
}

// divide returns an annealer for each part, and a function that gathers their best.
func (s *searcher) divide(st stage, whole primitive.Assignment) (annealers []*anneal.Annealer, collect func() primitive.Assignment) {
	sizes := vertexSizes(st.problem)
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
	return annealers, func() primitive.Assignment {
		for k, vertices := range parts {
			best := assignment(annealers[k].Landscape, annealers[k].Best)
			for i, v := range vertices {
				whole.Slots[v] = best.Slots[i]
			}
			whole.Shares = best.Shares
		}
		Place(st.model, sizes, whole.Slots, free)
		return whole
	}
}

// anneal runs a pilot on every part, so that there is soon a good timetable, and then
// shares the budget between the parts by their edges. publish may be nil.
func (s *searcher) anneal(ctx context.Context, st stage, start primitive.Assignment, b anneal.Budget, publish func(primitive.Assignment)) primitive.Assignment {
	const publishEvery, leastEdges = 100 * time.Millisecond, 50
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if b.Timed() { // every step makes some moves however late it is, and under many rules those add up
		overdue := time.AfterFunc(max(time.Until(b.Deadline), 0)+DescentTime, func() { stop(errOverdue) })
		defer overdue.Stop()
	}
	annealers, collect := s.divide(st, start)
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
		if unpublished && publish != nil && time.Since(s.published) > publishEvery {
			publish(collect())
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
	for k, a := range annealers {
		if own := b.Take(shares[k]); !s.seatAfterwards(ctx, st, a, &own) {
			a.Run(ctx, st.skip, own)
			if s.interrupted(ctx) {
				a.Hurry(context.WithoutCancel(ctx), s.descent.Take(shares[k]))
			}
		}
		s.moves += a.Moves()
	}
	return collect()
}

// interrupted reports whether the search must end early. The time for its last descent runs from the first yes.
func (s *searcher) interrupted(ctx context.Context) bool {
	cause := context.Cause(ctx)
	if cause == nil || errors.Is(cause, errSolved) || errors.Is(cause, errOverdue) {
		return false
	}
	if s.descent.Deadline.IsZero() {
		s.descent.Deadline = time.Now().Add(DescentTime)
	}
	return true
}
