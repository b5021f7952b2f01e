package solve_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/testkit"
)

// A room of a good timetable closes for one slot. Rooms are tight, so an exam that moves must fit around those that stay.
func TestALateChangeIsNoWorseThanTheRepairAlone(t *testing.T) {
	compared := 0
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 1))
		in := testkit.Random(t, rng, 40, 14, 110, 3)
		in.Rooms = []ettp.Room{{Name: "A", Seats: 26}, {Name: "B", Seats: 18}, {Name: "C", Seats: 8}, {Name: "D", Seats: 10}}
		first := run(t, in, solve.Options{Moves: 300_000, Threads: 1})
		if first.Status != solve.Feasible {
			continue
		}
		in.Rooms[2].Closed = []int{rng.IntN(len(in.Slots))}
		late := func(limit int) *solve.Result {
			return run(t, in, solve.Options{Moves: 100_000, Threads: 1, Seed: seed, Start: first.Timetable, StartRooms: first.Rooms, MaxChanges: &limit})
		}
		repair, freer := late(0), late(6)
		if repair.Status != solve.Feasible {
			continue
		}
		compared++
		moved := freer.Timetable.Moved(first.Timetable)
		if saved := repair.Evaluation.Total - freer.Evaluation.Total; !freer.Evaluation.Valid() || saved < 0 || saved == 0 && len(moved) > 0 {
			t.Errorf("seed %d: moving %v saves %d", seed, moved, saved)
		}
	}
	if compared < 6 {
		t.Errorf("only %d problems could be repaired without a move", compared)
	}
}

// All of many rules stand in the way together, and showing that takes more trials than the advice may make.
func TestAdviceThatIsCutShortBlamesNoRule(t *testing.T) {
	in := testkit.Build(t, 300, 2)
	for e := range 299 {
		in.Rules = append(in.Rules, ettp.Rule{Kind: ettp.Together, Exams: []int{e, e + 1}})
	}
	in.Rules = append(in.Rules, ettp.Rule{Kind: ettp.Apart, Exams: []int{0, 299}})
	result := run(t, in, solve.Options{Moves: 1000})
	const last = "The search for what stands in the way ran out of time, so this advice is incomplete."
	if result.Status != solve.Infeasible || result.Obstacles != nil || !slices.Contains(result.Advice, last) {
		t.Errorf("%s, with %q and the rules %v", result.Status, result.Advice, result.Obstacles)
	}
}

// ranking is what the fewest changes go by, in order. It counts the students by itself.
func ranking(in *ettp.Instance, start, tt ettp.Timetable, total int64) []int64 {
	var moved, students int64
	for e, t := range start {
		if t != ettp.Unplaced && tt[e] != t {
			moved++
		}
	}
	for _, s := range in.Students {
		if slices.ContainsFunc(s.Exams, func(e int32) bool { return start[e] != ettp.Unplaced && tt[e] != start[e] }) {
			students++
		}
	}
	return []int64{moved, students, total}
}

func touchesThePast(start, tt ettp.Timetable, past int) bool {
	for e, t := range start {
		if tt[e] != t && (tt[e] < past || 0 <= t && t < past) {
			return true
		}
	}
	return false
}

func TestTheFewestChangesAgreeWithBruteForce(t *testing.T) {
	moving, impossible := 0, 0
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := testkit.Random(t, rng, 4+rng.IntN(3), 4+rng.IntN(2), 7, 3)
		testkit.AddCalendar(rng, in)
		testkit.AddRules(rng, in, rng.IntN(3))
		start, past := make(ettp.Timetable, len(in.Exams)), max(rng.IntN(5)-2, 0)
		for e := range start {
			start[e] = max(rng.IntN(2*len(in.Slots)+2)/2-rng.IntN(2), ettp.Gone)%len(in.Slots) - rng.IntN(15)/14
		}
		var want []int64
		for tt := range testkit.Timetables(in) {
			if touchesThePast(start, tt, past) || want != nil && int64(len(tt.Moved(start))) > want[0] {
				continue
			}
			if judged := ettp.Evaluate(in, ettp.Goal{}, tt); judged.Valid() {
				if rank := ranking(in, start, tt, judged.Total); want == nil || slices.Compare(rank, want) < 0 {
					want = rank
				}
			}
		}
		result := run(t, in, solve.Options{Moves: 100_000, Threads: 1, Start: start, FewestChanges: true, Past: past})
		if want == nil {
			impossible++
			if result.Status != solve.Infeasible {
				t.Errorf("seed %d: %s, but there is no timetable", seed, result.Status)
			}
			continue
		}
		moving += int(min(want[0], 1))
		if result.Status != solve.Optimal || !result.ChangesProven || touchesThePast(start, result.Timetable, past) {
			t.Fatalf("seed %d: %s, from %v to %v with %d slots past", seed, result.Status, start, result.Timetable, past)
		}
		if got := ranking(in, start, result.Timetable, result.Evaluation.Total); !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
	if t.Logf("%d problems needed a move, and %d were impossible", moving, impossible); moving < 75 || impossible < 20 {
		t.Error("that is too few")
	}
}

// The timetable is poor, so that every exam would gladly move, and too large for exhaustive search.
func TestThePastKeepsItsSlotsAndRooms(t *testing.T) {
	const past = 6
	for seed := range uint64(6) {
		in := testkit.Random(t, rand.New(rand.NewPCG(seed, 3)), 45, 16, 90, 3)
		in.Rooms = []ettp.Room{{Name: "A", Seats: 30}, {Name: "B", Seats: 20}, {Name: "C", Seats: 12}}
		first := run(t, in, solve.Options{Moves: 1, Threads: 1})
		in.Rooms[0].Cost = 500
		late := run(t, in, solve.Options{Moves: 200_000, Threads: 1, Start: first.Timetable, StartRooms: first.Rooms, Past: past})
		if !late.Evaluation.Valid() || touchesThePast(first.Timetable, late.Timetable, past) || late.Timetable.Moved(first.Timetable) == nil {
			t.Fatalf("seed %d: %s, from %v to %v", seed, late.Status, first.Timetable, late.Timetable)
		}
		for e, slot := range first.Timetable {
			if slot < past && !slices.Equal(first.Rooms[e], late.Rooms[e]) {
				t.Errorf("seed %d: exam %d went from %v to %v", seed, e, first.Rooms[e], late.Rooms[e])
			}
		}
	}
}
