package solve_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/testkit"
)

// lateChange solves a small problem with rooms, and then changes it: some students take other exams, and a room closes
// for a slot. It returns nil if there was no timetable to publish.
func lateChange(t *testing.T, seed uint64, rules int) (in *ettp.Instance, published ettp.Solution, told []map[int]ettp.Place) {
	const exams, slots = 3, 3
	rng := rand.New(rand.NewPCG(seed, 4))
	build := func(students [][]int32) *ettp.Instance {
		in, rng := testkit.Build(t, exams, slots, students...), rand.New(rand.NewPCG(seed, 5))
		testkit.AddRooms(rng, in, 3, 3)
		testkit.AddRules(rng, in, rules)
		return in
	}
	students := make([][]int32, 7)
	for k := range students {
		students[k] = []int32{int32(k % exams)}
	}
	before := build(students)
	first := run(t, before, solve.Options{Moves: 20_000, Threads: 1})
	if first.Evaluation == nil || !first.Evaluation.Valid() {
		return nil, published, nil
	}
	for range 2 {
		k, e := exams+rng.IntN(len(students)-exams), rng.Int32N(exams)
		students[k] = [][]int32{{e}, {e, (e + 1) % exams}}[rng.IntN(3)/2]
	}
	in, told = build(students), []map[int]ettp.Place{{}, {}, {}}
	in.Rooms[rng.IntN(3)].Closed = []int{rng.IntN(slots)}
	for _, seat := range seating.Seats(before, first.Solution()) {
		if slices.Contains(students[seat.Student], int32(seat.Exam)) {
			told[seat.Exam][seat.Student] = ettp.Place{Room: seat.Room}
		}
	}
	return in, first.Solution(), told
}

func TestTheFewestChangesWithRoomsAgreeWithBruteForce(t *testing.T) {
	solved, moving := 0, 0
	for seed := range uint64(160) {
		in, published, _ := lateChange(t, seed, int(seed%2))
		if in == nil {
			continue
		}
		var want []int64
		for tt := range testkit.Timetables(in) {
			least := ettp.Evaluate(in, ettp.Goal{}, tt) // rooms can only add to it
			if !least.Valid() || want != nil && slices.Compare(ranking(in, published.Timetable, tt, least.Total), want) >= 0 {
				continue
			}
			for rooms := range testkit.Seatings(in) {
				judged := ettp.EvaluateSolution(in, ettp.Goal{}, ettp.Solution{Timetable: tt, Rooms: rooms})
				if rank := ranking(in, published.Timetable, tt, judged.Total); judged.Valid() && (want == nil || slices.Compare(rank, want) < 0) {
					want = rank
				}
			}
		}
		// An exam keeps the rooms of a start even at a price, so the total is the least only if there are none.
		for ranks, rooms := range map[int][][]ettp.Share{3: nil, 2: published.Rooms} {
			result := run(t, in, solve.Options{Moves: 20_000, Threads: 1, Start: published.Timetable, StartRooms: rooms, FewestChanges: true})
			if want == nil && result.Status == solve.Infeasible {
				continue
			}
			if want == nil || !result.ChangesProven || !result.Evaluation.Valid() {
				t.Fatalf("seed %d: %s, want %v", seed, result.Status, want)
			}
			if got := ranking(in, published.Timetable, result.Timetable, result.Evaluation.Total); !slices.Equal(got[:ranks], want[:ranks]) {
				t.Errorf("seed %d: got %v, want %v", seed, got[:ranks], want[:ranks])
			}
		}
		if want != nil {
			solved, moving = solved+1, moving+int(min(want[0], 1))
		}
	}
	if t.Logf("%d problems, of which %d needed a move", solved, moving); solved < 120 || moving < 30 {
		t.Error("that is too few")
	}
}

func TestWhoKeepsTheirRoomAgreesWithBruteForce(t *testing.T) {
	solved, forced := 0, 0
	for seed := range uint64(600) {
		in, published, told := lateChange(t, seed, 0)
		if in == nil {
			continue
		}
		in.Seating = told
		result := run(t, in, solve.Options{Moves: 20_000, Threads: 1, Start: published.Timetable, StartRooms: published.Rooms, FewestChanges: true})
		if result.Status == solve.Infeasible {
			continue
		}
		unmoved := func(e int) bool { return result.Timetable[e] == published.Timetable[e] }
		got, want, everyone := 0, 0, 0
		for _, seat := range seating.Seats(in, result.Solution()) {
			if place, was := told[seat.Exam][seat.Student]; was && unmoved(seat.Exam) {
				if everyone++; place.Room == seat.Room {
					got++
				}
			}
		}
		for rooms := range testkit.Seatings(in) {
			staying := 0
			for e, shares := range rooms {
				for _, share := range shares {
					for _, place := range told[e] {
						if unmoved(e) && place.Room == share.Room && share.Students > 0 {
							staying, share.Students = staying+1, share.Students-1
						}
					}
				}
			}
			if staying > want && ettp.EvaluateSolution(in, ettp.Goal{}, ettp.Solution{Timetable: result.Timetable, Rooms: rooms}).Valid() {
				want = staying
			}
		}
		if got != want || !ettp.EvaluateSolution(in, ettp.Goal{}, result.Solution()).Valid() {
			t.Errorf("seed %d: %d stay in %v, but %d could; it was %v", seed, got, result.Solution(), want, published)
		}
		solved, forced = solved+1, forced+min(everyone-want, 1)
	}
	if t.Logf("%d problems, in %d of which somebody had to change rooms", solved, forced); solved < 400 || forced < 40 {
		t.Error("that is too few")
	}
}
