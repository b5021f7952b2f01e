package search

import (
	"context"
	"slices"
	"time"

	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/search/moves"
)

// These were chosen on ITC 2007 and on a university with three campuses.
const (
	doubtful = 0.95 // a load is followed if the pilot's timetable fills some slot so far
	// Rooms are too tight if a trial fills some load so far before it has them, or then loses this share of its total.
	mostFill, mostLoss = 1.45, 0.02
	// Shares of the budget: for the slots of a trial, for its rooms at the first try, and for the rooms at the end.
	trialShare, trialSeatShare, seatShare = 0.028, 0.012, 0.12
	// The heat at which rooms are given, as anneal.Seat takes it. In a trial, more would blur what they cost.
	trialHeat, seatHeat = 0.3, 1.5
)

// roomless anneals the slots of a problem without its rooms, which is several times quicker.
type roomless struct {
	*searcher
	stage  stage
	seated *anneal.Annealer // of the whole problem
}

// seatAfterwards spends a budget on annealing without rooms and then giving them, if a trial shows that this
// loses little. Otherwise it reports false, and leaves what the trial has not spent.
func (s *searcher) seatAfterwards(ctx context.Context, st stage, a *anneal.Annealer, b *anneal.Budget) bool {
	if st.model.Rooms == nil || st.model.Changes != nil || !a.AllowsPenaltyWalk() || !a.WantsSpeed(*b) || ctx.Err() != nil {
		return false
	}
	model, needs := st.model.WithoutRooms()
	slots := moves.Widen(a.Best.Slots)
	model.Loads = slices.Concat(model.Loads, slices.DeleteFunc(slices.Clone(needs), func(l primitive.Load) bool { return l.Fullest(slots) < doubtful }))
	r := roomless{searcher: s, seated: a, stage: stage{problem: st.problem, model: model, scale: st.scale, skip: st.skip}}
	if !r.plentiful(ctx, needs, b) {
		return ctx.Err() != nil
	}
	r.seat(ctx, r.cool(ctx, b.Take(1-seatShare)), seatHeat, *b)
	return true
}

// plentiful makes the trial. Rooms that are given in a hurry can cost much by chance, so they get a second and longer try.
func (r roomless) plentiful(ctx context.Context, needs []primitive.Load, b *anneal.Budget) bool {
	slots, p := r.cool(ctx, b.Take(trialShare)), moves.NewLandscape(r.stage.model, r.stage.scale)
	energy := func(slots []int32) int64 { return moves.NewWalker(p, moves.State{Slots: slots}).Best.Energy }
	overfilled := slices.ContainsFunc(needs, func(l primitive.Load) bool { return l.Fullest(moves.Widen(slots)) > mostFill })
	for _, share := range []float64{trialSeatShare, 2 * trialSeatShare} {
		seated := r.seat(ctx, slots, trialHeat, b.Take(share))
		if overfilled || ctx.Err() != nil {
			break
		}
		if seated.Breaches == 0 && float64(energy(seated.Slots)-energy(slots)) <= mostLoss*float64(seated.Energy) {
			return true
		}
	}
	return false
}

// cool returns slots without rooms.
func (r roomless) cool(ctx context.Context, b anneal.Budget) []int32 {
	return moves.Narrow(r.anneal(ctx, r.stage, primitive.Assignment{Slots: moves.Widen(r.seated.Best.Slots)}, b, nil).Slots)
}

// seat gives them rooms. After an interrupt it takes a short while all the same, or the slots would be lost.
func (r roomless) seat(ctx context.Context, slots []int32, heat float64, b anneal.Budget) moves.State {
	if r.interrupted(ctx) {
		ctx, b = context.WithoutCancel(ctx), anneal.Budget{Deadline: time.Now().Add(DescentTime / 2)}
	}
	seated := r.seated.Seat(ctx, slots, heat, b)
	if r.interrupted(ctx) {
		r.seated.Hurry(context.WithoutCancel(ctx), r.descent)
	}
	return seated
}
