package exhaust_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/diagnose"
	"ettp-cg/internal/search/exhaust"
	"ettp-cg/internal/testkit"
)

// agrees holds the search against brute force, and reports whether the problem has a timetable.
func agrees(t *testing.T, seed int, in *ettp.Instance, goal ettp.Goal) bool {
	t.Helper()
	p := lower.New(in, goal, nil)
	if diagnose.Causes(t.Context(), p) != nil {
		return false // such as a clash between tied exams, which the model does not show
	}
	want := testkit.Optimum(in, goal)
	got := exhaust.Search(t.Context(), p.Model, exhaust.Effort{Work: math.MaxInt64, Threads: 1 + seed%2})
	first := exhaust.Search(t.Context(), p.Model, exhaust.Effort{Work: math.MaxInt64, First: true})
	onlyBounds := in.Rooms != nil && (slices.ContainsFunc(p.Model.Rooms.Overlaps, func(slots []int) bool { return len(slots) > 1 }) ||
		slices.ContainsFunc(p.Model.Rooms.Bookings, func(booking primitive.Booking) bool { return booking.Overruns != nil }))
	if first.Feasible != got.Feasible || got.Feasible != (want != nil) && (want != nil || !onlyBounds) {
		t.Fatalf("seed %d: got %+v and %+v, want %+v", seed, got, first, want)
	}
	if want == nil {
		return false
	}
	cost := want.Total + p.Model.ClashPrice*int64(want.ClashStudents)
	judged := p.Evaluate(p.Solution(got.Best))
	if got.Cost > cost || !onlyBounds && (got.Cost != cost || !judged.Valid() || judged.Total != want.Total) {
		t.Fatalf("seed %d: got %d, judged as %d with %v, want %d", seed, got.Cost, judged.Total, judged.Violations, cost)
	}
	for below, feasible := range map[int64]bool{got.Cost: false, got.Cost + 1: true} {
		verdict := exhaust.Search(t.Context(), p.Model, exhaust.Effort{Work: math.MaxInt64, Threads: 1 + seed%2, Below: &below})
		if verdict.Feasible != feasible {
			t.Fatalf("seed %d: below %d there is %+v", seed, below, verdict)
		}
	}
	return true
}

func TestRulesAndRoomsMatchBruteForce(t *testing.T) {
	const from, seeds = 1000, 1400 // others test the first seeds
	feasible := 0
	for seed := from; seed < from+seeds; seed++ {
		in, goal := testkit.Small(t, seed)
		if agrees(t, seed, in, goal) {
			feasible++
		}
	}
	if feasible < seeds/3 {
		t.Errorf("only %d problems have a timetable", feasible)
	}
}

// These have twins, or exams enough for several blocks, for skipped dolls, and for the threads to share.
func TestDeeperProblemsMatchBruteForce(t *testing.T) {
	const seeds = 240
	feasible := 0
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(uint64(seed), 4))
		in := testkit.Random(t, rng, 9, 4, 16, 3)
		switch seed % 3 {
		case 0:
			testkit.AddCalendar(rng, in)
		case 1:
			in = testkit.Twins(t, rng, 6, 4, 6, 2)
		}
		testkit.AddRules(rng, in, rng.IntN(4))
		if agrees(t, seed, in, ettp.NewGoal(ettp.Penalty, ettp.Base)) {
			feasible++
		}
	}
	if feasible < seeds/4 {
		t.Errorf("only %d problems have a timetable", feasible)
	}
}

func TestAnUnfinishedSearchHasNoVerdict(t *testing.T) {
	m := lower.Model(testkit.Random(t, rand.New(rand.NewPCG(1, 1)), 30, 20, 200, 4), ettp.Goal{})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, verdict := range []*exhaust.Verdict{
		exhaust.Search(t.Context(), m, exhaust.Effort{Work: 1}),
		exhaust.Search(t.Context(), m, exhaust.Effort{Work: 2e7, Threads: 2}),
		exhaust.Search(ended, m, exhaust.Effort{Work: math.MaxInt64}),
	} {
		if verdict != nil {
			t.Errorf("got %+v", verdict)
		}
	}
}
