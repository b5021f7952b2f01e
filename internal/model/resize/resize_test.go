package resize_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/testkit"
)

func TestDroppedSlotsAreAsIfClosed(t *testing.T) {
	for seed := range 4000 {
		whole, goal := testkit.Small(t, seed)
		untouched, _ := testkit.Small(t, seed)
		rng := rand.New(rand.NewPCG(uint64(seed), 9))
		whole.Exams[0].Minutes += 400 * (seed % 2) // longer than a morning without a length
		slots := 1 + rng.IntN(len(whole.Slots))
		in := resize.To(whole, slots)
		if err := in.Validate(); err != nil || len(in.Slots) != slots {
			t.Fatalf("seed %d: %d slots, %v", seed, len(in.Slots), err)
		}
		if !reflect.DeepEqual(whole.Slots, untouched.Slots) || !reflect.DeepEqual(whole.Rules, untouched.Rules) ||
			!reflect.DeepEqual(whole.Rooms, untouched.Rooms) || !reflect.DeepEqual(whole.Provisions, untouched.Provisions) {
			t.Fatalf("seed %d: the original has changed", seed)
		}
		if !resize.Monotone(whole, goal) {
			continue
		}
		countsSlots := goal.Bonus > 0 || slices.ContainsFunc(whole.Rules, func(r ettp.Rule) bool { return r.Kind == ettp.EvenLoad })
		for range 20 {
			var solution ettp.Solution
			for e := range in.Exams {
				solution.Timetable = append(solution.Timetable, rng.IntN(slots))
				if len(in.Rooms) > 0 {
					solution.Rooms = append(solution.Rooms, []ettp.Share{{Room: rng.IntN(len(in.Rooms)), Students: len(in.Candidates(e))}})
				}
			}
			got, want := ettp.EvaluateSolution(in, goal, solution), ettp.EvaluateSolution(whole, goal, solution)
			if got.Broken != want.Broken || got.Total != want.Total && !countsSlots {
				t.Fatalf("seed %d, %d slots, %v: %d broken and a total of %d, want %d and %d", seed, slots, solution, got.Broken, got.Total, want.Broken, want.Total)
			}
		}
	}
}

func TestAddedDaysSkipTheWeekend(t *testing.T) {
	whole := testkit.Build(t, 2, 10)
	for k := range whole.Slots {
		whole.Slots[k].Start = time.Date(2027, 6, 7+k/2, 9+5*(k%2), 0, 0, 0, time.UTC) // Monday to Friday
	}
	in := resize.To(whole, 13)
	if got := in.SlotName(12); got != "slot 13 (Tue 15 Jun 09:00)" || in.Slots[12].Position != 16 || len(whole.Slots) != 10 {
		t.Errorf("got %s in cell %d", got, in.Slots[12].Position)
	}
	if got := resize.Days(in); !slices.Equal(got, []int{2, 4, 6, 8, 10, 12, 13}) {
		t.Errorf("the days end at %v", got)
	}
}

func TestEachRuleThatNamesDroppedSlotsIsTold(t *testing.T) {
	in := testkit.Build(t, 2, 4)
	in.Rules = []ettp.Rule{
		{Kind: ettp.Only, Exams: []int{0}, Slots: []int{0, 1}},
		{Kind: ettp.Only, Exams: []int{0}, Slots: []int{1, 2}},
		{Kind: ettp.Only, Exams: []int{0}, Slots: []int{3}},
		{Kind: ettp.Only, Exams: []int{0}, Slots: []int{3}, Weight: 5},
		{Kind: ettp.Never, Exams: []int{0}, Slots: []int{2}},
	}
	remarks := resize.Remarks(in, 2)
	want := []string{"holds for the others", "no timetable can keep it", "is charged", "nothing can break it"}
	if len(remarks) != len(want) {
		t.Fatalf("got %v", remarks)
	}
	for k, remark := range remarks {
		if !strings.HasPrefix(remark.Message, in.RuleName(k+1)) || !strings.Contains(remark.Message, want[k]) || remark.Grave != (k > 0) {
			t.Errorf("got %+v, want %q", remark, want[k])
		}
	}
}
