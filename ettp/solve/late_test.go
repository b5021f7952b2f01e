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
