package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/rule"
)

// RandomRule draws a rule from its kind's Spec alone, so a new kind is tested as soon as it exists.
// The instance needs at least two exams.
func RandomRule(rng *rand.Rand, in *ettp.Instance, kind rule.Kind, wish bool) ettp.Rule {
	spec := kind.Spec()
	r := ettp.Rule{Kind: ettp.RuleKind(spec.Name), Exams: rng.Perm(len(in.Exams))}
	r.Exams = r.Exams[:min(max(spec.Exams, 1)+rng.IntN(5)/3, len(r.Exams))]
	if wish || spec.Wish {
		r.Weight = []int64{1, 7, 50}[rng.IntN(3)]
	}
	if spec.Exams == 0 && rng.IntN(2) == 0 {
		r.Exams = nil
	}
	if spec.Where && len(in.Rooms) > 0 && rng.IntN(3) > 0 {
		r.Rooms = some(rng, len(in.Rooms))
	}
	hours := in.Dated() && rng.IntN(2) == 0
	switch {
	case spec.When == rule.Slots && (r.Rooms == nil || rng.IntN(2) == 0):
		r.Slots = some(rng, len(in.Slots))
	case spec.When == rule.Limit && hours:
		r.Exams, r.Count, r.Minutes = widened(rng, in, r.Exams), 1+rng.IntN(2), 60*(5+rng.IntN(25))
	case spec.When == rule.Limit:
		r.Exams, r.Count, r.Days = widened(rng, in, r.Exams), 1+rng.IntN(2), 1+rng.IntN(2)
	case spec.When == rule.Gap && rng.IntN(3) > 0:
		if hours {
			r.Minutes = 60 * (1 + rng.IntN(20))
		} else if rng.IntN(2) == 0 {
			r.Gap = 1 + rng.IntN(2)
		} else {
			r.Days = 1 + rng.IntN(2)
		}
		if rng.IntN(2) == 0 {
			r.Exams = nil
		}
	}
	return r
}

// widened names all exams but one in place of a few, which would seldom bind.
func widened(rng *rand.Rand, in *ettp.Instance, exams []int) []int {
	if exams == nil {
		return nil
	}
	return rng.Perm(len(in.Exams))[1:]
}

// some returns up to half of the numbers below n.
func some(rng *rand.Rand, n int) []int { return rng.Perm(n)[:1+rng.IntN((n+1)/2)] }

// AddRules adds n constraints of random kinds, hard and weighted, to an instance of at least two exams.
func AddRules(rng *rand.Rand, in *ettp.Instance, n int) {
	const standing = 6 // the constraints that are no rule
	kinds := rule.Kinds()
	for range n {
		k := rng.IntN(len(kinds) + standing)
		if k >= standing {
			in.Rules = append(in.Rules, RandomRule(rng, in, kinds[k-standing], rng.IntN(3) == 0))
			continue
		}
		exam, slot := &in.Exams[rng.IntN(len(in.Exams))], &in.Slots[rng.IntN(len(in.Slots))]
		switch k {
		case 0:
			for t := range in.Slots {
				in.Slots[t].Seats = max(1, slices.Max(in.Sizes())+rng.IntN(1+in.Enrolments()/4)-1)
			}
		case 1:
			exam.Minutes, slot.Minutes = 180, 120
		case 2:
			slot.Cost = int64(1 + rng.IntN(40))
		case 3:
			exam.Minutes, slot.Minutes = 120, 130
			provide(in, rng.IntN(len(in.Students)), ettp.Provision{ExtraPercent: 25, Away: some(rng, len(in.Slots))[1:]})
		case 4: // with a calendar, the extra time runs into the next slot
			student := rng.IntN(len(in.Students))
			in.Exams[in.Students[student].Exams[0]].Minutes = 0
			provide(in, student, ettp.Provision{ExtraMinutes: 300 + 1000*rng.IntN(2), Need: in.Provisions[student].Need})
			if len(in.Rooms) > 0 && rng.IntN(2) == 0 {
				in.Rooms[0].ClosesAfter = map[int]int{rng.IntN(len(in.Slots)): 200}
			}
		default:
			slot.Minutes = 400 // with a calendar, a morning then overlaps its afternoon
		}
	}
}

func provide(in *ettp.Instance, student int, p ettp.Provision) {
	if in.Provisions == nil {
		in.Provisions = map[int]ettp.Provision{}
	}
	in.Provisions[student] = p
}

// AddRooms adds rooms of up to the given seats, with costs, closures, durations to mix, and sometimes a need.
func AddRooms(rng *rand.Rand, in *ettp.Instance, rooms, seats int) {
	for k := range rooms {
		room := ettp.Room{Name: fmt.Sprint("R", k+1), Seats: 1 + rng.IntN(seats), Cost: int64(rng.IntN(3) * rng.IntN(6)), Near: []string{"", "hall"}[rng.IntN(2)]}
		if rng.IntN(4) == 0 {
			room.Closed = some(rng, len(in.Slots))
		}
		in.Rooms = append(in.Rooms, room)
	}
	for e := range in.Exams {
		in.Exams[e].Minutes = 60 + 30*rng.IntN(2)
	}
	in.CostWeights = map[string]int64{rule.Split: int64(rng.IntN(3) * 5), rule.SplitFar: int64(rng.IntN(2) * 4), rule.MixedDurations: int64(rng.IntN(2) * 3)}
	if rng.IntN(4) == 0 {
		in.Rooms = append(in.Rooms, ettp.Room{Name: "Quiet", Seats: 1 + rng.IntN(2), For: "quiet"})
		provide(in, rng.IntN(len(in.Students)), ettp.Provision{Need: "quiet"})
	}
}

// Small returns problem number seed, which brute force solves quickly. Successive seeds go
// through every kind of rule, hard and then weighted; further rules, the goal, a calendar and
// rooms are random. One problem in eight has no rule at all.
func Small(t testing.TB, seed int) (*ettp.Instance, ettp.Goal) {
	t.Helper()
	rng, kinds, goals := rand.New(rand.NewPCG(uint64(seed), 0)), rule.Kinds(), Goals()
	kind := kinds[seed%len(kinds)]
	exams := 4 + rng.IntN(2)
	in := Random(t, rng, exams, 2+rng.IntN(9-exams), 3+rng.IntN(6), 4)
	roomy := kind.Spec().InRooms || rng.IntN(4) == 0
	if roomy {
		var students [][]int32
		for range 3 + rng.IntN(3) {
			students = append(students, []int32{rng.Int32N(3), rng.Int32N(4)}[:1+rng.IntN(3)/2])
		}
		in = Build(t, 4, min(1+rng.IntN(5), 3), students...)
	}
	goal := goals[rng.IntN(len(goals))]
	if rng.IntN(2) == 0 {
		goal = goals[0]
		goal.FewestClashes = seed%5 == 0
	}
	if rng.IntN(3) > 0 {
		AddCalendar(rng, in)
		if rng.IntN(3) == 0 {
			goal.Objective = []ettp.Objective{ettp.Clock, ettp.ITC2007}[rng.IntN(2)]
		}
	}
	if roomy {
		AddRooms(rng, in, 2+rng.IntN(2), 4)
	}
	if goal.Objective == ettp.ITC2007 {
		in.PeriodSpread, in.CostWeights = rng.IntN(4), map[string]int64{rule.TwoInARow: 7, rule.MixedDurations: 2}
	}
	if rng.IntN(8) > 0 {
		in.Rules = append(in.Rules, RandomRule(rng, in, kind, seed/len(kinds)%2 == 1))
		AddRules(rng, in, rng.IntN(3))
	}
	if err := in.Validate(); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return in, goal
}
