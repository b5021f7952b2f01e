package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/testkit"
)

func blank(in *ettp.Instance) ettp.Solution {
	return ettp.Solution{Timetable: slices.Repeat(ettp.Timetable{ettp.Unplaced}, len(in.Exams))}
}

// Solve settles such problems exhaustively, so this is where the heuristics meet brute force.
func TestSearchAloneReachesTheBruteForceOptimum(t *testing.T) {
	solvable := 0
	for seed := range 600 {
		in, goal := testkit.Small(t, seed)
		want, p := testkit.Optimum(in, goal), lower.New(in, goal, nil)
		if want == nil {
			continue
		}
		solvable++
		starter := NewStarter(t.Context(), p, blank(in), 1, 1)
		if !starter.Run(t.Context(), LeastSteps) {
			t.Errorf("seed %d: no valid timetable was found", seed)
			continue
		}
		best, _ := Improve(t.Context(), p, starter.Solution(), Options{Budget: anneal.Budget{Moves: 200_000}, Threads: 1 + seed%3/2})
		got := p.Evaluate(best)
		if goal.FewestClashes { // which clashes to have is settled before the total is looked at
			if bound := ClashBound(t.Context(), in); !got.Valid() || got.ClashStudents != want.ClashStudents || bound > want.ClashStudents {
				t.Errorf("seed %d: %d students with a clash, at least %d, want %d", seed, got.ClashStudents, bound, want.ClashStudents)
			}
		} else if !got.Valid() || got.Total != want.Total || goal.Equity() && got.Penalty != want.Penalty {
			t.Errorf("seed %d: %v with penalty %d and %v, want %v with %d", seed, got.Costs, got.Penalty, got.Violations, want.Costs, want.Penalty)
		}
	}
	if solvable < 200 {
		t.Errorf("only %d problems had a timetable", solvable)
	}
}

func TestFreeExamsCostNothing(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 0)), 200, 60, 400, 3)
	p := lower.New(in, ettp.Goal{}, nil)
	tt, table := NewStarter(t.Context(), p, blank(in), 1, 1).Solution().Timetable, p.Goal.Table()
	_, free := split(p.Model)
	Place(p.Model, in.Sizes(), tt, free)
	for _, e := range free {
		for _, u := range in.Conflicts().Neighbours(e) {
			if tt[e] == tt[u] || table.At(tt[e]-tt[u]) > 0 {
				t.Fatalf("free exam %d is in slot %d, and its neighbour in %d", e, tt[e], tt[u])
			}
		}
	}
	if len(free) == 0 {
		t.Error("no exam was free")
	}
}

func TestRulesJoinParts(t *testing.T) {
	in := testkit.Build(t, 7, 4, []int32{0, 1}, []int32{2, 3}, []int32{4, 5})
	in.Rules = []ettp.Rule{{Kind: ettp.Before, Exams: []int{1, 2}}}
	parts, free := split(lower.New(in, ettp.Goal{}, nil).Model)
	if !slices.EqualFunc(parts, [][]int{{4, 5}, {0, 1, 2, 3}}, slices.Equal) || !slices.Equal(free, []int{6}) {
		t.Errorf("parts %v, free %v", parts, free)
	}
}

// Twelve exams with the same students need 67 slots to be free, and so pay in 60. Each of the rest meets five earlier ones.
func TestASparseProblemCostsNoMoreThanItsCore(t *testing.T) {
	const clique, exams, slots = 12, 120, 60
	rng := rand.New(rand.NewPCG(1, 0))
	students := [][]int32{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}}
	for e := int32(clique); e < exams; e++ {
		for _, u := range rng.Perm(int(e))[:5] {
			students = append(students, []int32{int32(u), e})
		}
	}
	in := testkit.Build(t, exams, slots, students...)
	in.Slots[slots/2].Cost = 1
	p := lower.New(in, ettp.Goal{}, nil)
	best, _ := Improve(t.Context(), p, NewStarter(t.Context(), p, blank(in), 1, 1).Solution(), Options{Budget: anneal.Budget{Moves: 3e7}, Threads: 2})
	// Eleven gaps that add up to 59: four of 6, and seven of 5 at a cost of 1 each.
	if got := p.Evaluate(best); !got.Valid() || got.Total != 7 {
		t.Errorf("the total is %d with %v, want 7", got.Total, got.Violations)
	}
}

// Colours drawn at random go to every second slot, and a student takes exams of different colours.
func TestTheAdvancedModelIsMetWhereEverySecondSlotWillDo(t *testing.T) {
	const exams, colours, size = 150, 10, 6
	rng := rand.New(rand.NewPCG(1, 0))
	var students [][]int32
	for range 300 {
		var own []int32
		for _, colour := range rng.Perm(colours)[:size] {
			own = append(own, int32(colour+colours*rng.IntN(exams/colours)))
		}
		slices.Sort(own)
		students = append(students, own)
	}
	in := testkit.Build(t, exams, 2*colours-3, students...)
	p := lower.New(in, ettp.NewGoal(ettp.Penalty, ettp.Advanced), nil)
	starter := NewStarter(t.Context(), p, blank(in), 1, 1)
	starter.repairers = nil
	if found := starter.Run(t.Context(), LeastSteps); !found || !p.Evaluate(starter.Solution()).Valid() {
		t.Errorf("found: %v, with %v", found, p.Evaluate(starter.Solution()).Violations)
	}
}
