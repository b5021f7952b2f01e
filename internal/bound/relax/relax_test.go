package relax

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/testkit"
)

func TestCliqueCostsMatchEnumeration(t *testing.T) {
	for slots := 1; slots <= 13; slots++ {
		in, goal := testkit.Build(t, 2, slots, []int32{0, 1}), ettp.Goal{}
		if slots%3 != 0 {
			testkit.AddCalendar(rand.New(rand.NewPCG(uint64(slots), 0)), in)
			goal.Objective = []ettp.Objective{ettp.Penalty, ettp.Clock}[slots%2]
		}
		if slots%4 == 0 {
			in.Rules = []ettp.Rule{{Kind: ettp.Apart, Gap: 1}, {Kind: ettp.Never, Exams: []int{0, 1}, Slots: []int{1}}}
		}
		want := slices.Repeat([]int64{math.MaxInt64}, slots+1)
		for marks := range uint(1) << slots {
			cost, valid := int64(0), marks&2 == 0 || in.Rules == nil
			for a := range slots {
				for b := 0; b < a && marks>>a&1 == 1; b++ {
					if marks>>b&1 == 1 {
						judged := ettp.Evaluate(in, goal, ettp.Timetable{a, b})
						cost, valid = cost+judged.Total, valid && judged.Valid()
					}
				}
			}
			if valid {
				want[bits.OnesCount(marks)] = min(want[bits.OnesCount(marks)], cost)
			}
		}
		want = slices.DeleteFunc(want, func(cost int64) bool { return cost == math.MaxInt64 })
		p := Ruled(in, goal)
		if got, err := p.CliqueCosts(t.Context(), p.QuickReach(99), 99); !slices.Equal(got, want) {
			t.Errorf("%d slots: c = %v (%v), want %v", slots, got, err, want)
		}
	}
}

// cost is that of a timetable by the problem's own account, or Closed.
func cost(p *Relaxation, tt ettp.Timetable) (total int64) {
	for a, s := range tt {
		total = min(total+p.Place(a, s), Closed)
		for b, t := range tt[:a] {
			total = min(total+int64(p.Graph.Weight(a, b))*p.Each(s, t)+p.Pair(a, b).Fixed(s, t), Closed)
		}
	}
	for _, load := range p.Loads {
		for slot, limit := range load.Limit {
			for e, t := range tt {
				if t == slot {
					limit -= load.Size[e]
				}
			}
			if limit < 0 && load.Weight == 0 {
				return Closed
			}
			total += int64(max(-limit, 0)) * load.Weight
		}
	}
	return total
}

func TestNoValidTimetableCostsLess(t *testing.T) {
	equal, all := 0, 0
	for seed := range 500 {
		in, goal := testkit.Small(t, seed)
		if !Covers(goal) || in.Rooms != nil {
			continue
		}
		p := Ruled(in, goal)
		for tt := range testkit.Timetables(in) {
			judged := ettp.Evaluate(in, goal, tt)
			if !judged.Valid() {
				continue
			}
			got := cost(p, tt)
			if got > judged.Total {
				t.Fatalf("seed %d: %v costs %d, but %d when relaxed", seed, tt, judged.Total, got)
			}
			if all++; got == judged.Total {
				equal++
			}
		}
	}
	if equal < all*8/10 || all < 1000 {
		t.Errorf("only %d of %d timetables cost the same", equal, all)
	}
}
