package search

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/search/moves"
	"ettp-cg/internal/testkit"
)

func TestNoTimetableThatCanBeSeatedExceedsTheNeedsOfItsRooms(t *testing.T) {
	seated, refused := 0, 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := testkit.Build(t, 3, 2, []int32{0}, []int32{0}, []int32{0}, []int32{1}, []int32{1}, []int32{2})
		testkit.AddRooms(rng, in, 2, 4)
		for _, kind := range []ettp.RuleKind{ettp.Alone, ettp.OneRoom} {
			in.Rules = append(in.Rules, ettp.Rule{Kind: kind, Exams: rng.Perm(3)[:1+rng.IntN(3)]})
		}
		p := lower.New(in, ettp.Goal{}, nil)
		_, needs := p.Model.WithoutRooms()
		for tt := range testkit.Timetables(in) {
			exceeds := false
			for _, load := range needs {
				exceeds = exceeds || load.Fullest(tt) > 1
			}
			for rooms := range testkit.Seatings(in) {
				if !p.Evaluate(ettp.Solution{Timetable: tt, Rooms: rooms}).Valid() {
					continue
				}
				if seated++; exceeds {
					t.Fatalf("seed %d: %v is valid in %v, but exceeds one of %v", seed, tt, rooms, needs)
				}
			}
			if exceeds {
				refused++
			}
		}
	}
	if min(seated, refused) < 200 {
		t.Errorf("%d seatings were valid and %d timetables refused, too one-sided to tell", seated, refused)
	}
}

// housed has 100 exams in 12 slots, each of which needs a room of its own.
func housed(t *testing.T, rooms int) (*lower.Lowered, ettp.Solution) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 0)), 100, 12, 150, 3)
	for room := range rooms {
		in.Rooms = append(in.Rooms, ettp.Room{Name: string(rune('A' + room)), Seats: len(in.Students)})
	}
	in.Rules = []ettp.Rule{{Kind: ettp.Alone}}
	p := lower.New(in, ettp.Goal{}, nil)
	starter := NewStarter(t.Context(), p, blank(in), 1, 1)
	if !starter.Run(t.Context(), LeastSteps) {
		t.Fatal("there is no start")
	}
	return p, starter.Solution()
}

func TestRoomsAreGivenAfterwardsUnlessTheyCostTheSlotsMuch(t *testing.T) {
	for _, dear := range []bool{false, true} {
		p, start := housed(t, 40)
		for room := 9; dear && room < len(p.In.Rooms); room++ { // so that no slot should have more than nine exams
			p.In.Rooms[room].Cost = 20
		}
		p = lower.New(p.In, ettp.Goal{}, nil)
		s, st := &searcher{Options: Options{Threads: 1}}, stage{problem: p, model: p.Model, scale: p.Model.Pair}
		annealers, collect := s.divide(st, p.Assignment(start))
		annealers[0].Pilot(t.Context(), anneal.Budget{Moves: 2e5})
		afterwards := s.seatAfterwards(t.Context(), st, annealers[0], &anneal.Budget{Moves: 2e7})
		if got := p.Evaluate(p.Solution(collect())); afterwards == dear || !got.Valid() || got.Total != annealers[0].Best.Energy {
			t.Errorf("dear rooms %v: afterwards %v, with a total of %d and %v", dear, afterwards, got.Total, got.Violations)
		}
	}
}

func TestAnInterruptWithoutRoomsStillEndsWithThem(t *testing.T) {
	p, start := housed(t, 40)
	ctx, cancel := context.WithCancel(t.Context())
	s, st := &searcher{Options: Options{Threads: 1}}, stage{problem: p, model: p.Model, scale: p.Model.Pair}
	annealers, collect := s.divide(st, p.Assignment(start))
	model, _ := p.Model.WithoutRooms()
	cancel()
	r := roomless{searcher: s, seated: annealers[0], stage: stage{problem: p, model: model, scale: st.scale}}
	slots := r.cool(ctx, anneal.Budget{Moves: 1e12})
	seated := r.seat(ctx, slots, seatHeat, anneal.Budget{Moves: 1e12})
	if got := p.Evaluate(p.Solution(collect())); seated.Breaches > 0 || !got.Valid() || slices.Equal(moves.Widen(slots), start.Timetable) {
		t.Errorf("got %d from %d, with %v", got.Total, p.Evaluate(start).Total, got.Violations)
	}
}
