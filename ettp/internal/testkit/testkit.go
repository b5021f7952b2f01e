// Package testkit makes small seeded problems and solves them by brute force, as
// independent truth for the tests of the other packages.
package testkit

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"ettp-cg/ettp"
)

// Build makes an instance whose students take the given exams, named 1, 2, ….
func Build(t testing.TB, exams, slots int, students ...[]int32) *ettp.Instance {
	t.Helper()
	list := make([]ettp.Exam, exams)
	for e := range list {
		list[e].ID = fmt.Sprint(e + 1)
	}
	var enrolled []ettp.Student
	for k, taken := range students {
		enrolled = append(enrolled, ettp.Student{ID: fmt.Sprint("s", k+1), Exams: slices.Clone(taken)})
	}
	in, err := ettp.NewInstance(t.Context(), "small", list, enrolled, ettp.PlainSlots(slots))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// Random makes an instance from the given number of groups of students. A group
// takes up to most exams, and some groups are large, so pairs are heavy and light.
func Random(t testing.TB, rng *rand.Rand, exams, slots, groups, most int) *ettp.Instance {
	t.Helper()
	var students [][]int32
	for range groups {
		var taken []int32
		for _, e := range rng.Perm(exams)[:1+rng.IntN(min(most, exams))] {
			taken = append(taken, int32(e))
		}
		students = append(students, slices.Repeat([][]int32{taken}, []int{1, 1, 1, 2, 9}[rng.IntN(5)])...)
	}
	return Build(t, exams, slots, students...)
}

// AddCalendar spreads the slots over days of two sittings, some of them closed.
func AddCalendar(rng *rand.Rand, in *ettp.Instance) {
	cell := 0
	for t := range in.Slots {
		in.Slots[t].Start = time.Date(2027, 1, 4+cell/2, 9+5*(cell%2), 0, 0, 0, time.UTC)
		cell += 1 + rng.IntN(5)/4
	}
	in.Slots = ettp.Calendar(in.Slots)
}

// AddRules adds n constraints of random kinds, to an instance of at least two exams.
func AddRules(rng *rand.Rand, in *ettp.Instance, n int) {
	kinds := []ettp.RuleKind{ettp.Only, ettp.Never, ettp.Together, ettp.Apart, ettp.Before, ettp.Followed, ettp.AtMost, "seats", "duration"}
	for range n {
		exams, slots := rng.Perm(len(in.Exams)), rng.Perm(len(in.Slots))
		rule := ettp.Rule{Kind: kinds[rng.IntN(len(kinds))], Exams: exams[:min(2+rng.IntN(5)/4, len(exams))]}
		switch rule.Kind {
		case "seats":
			for t := range in.Slots {
				in.Slots[t].Seats = max(1, slices.Max(in.Sizes())+rng.IntN(1+in.Enrolments()/4)-1)
			}
			continue
		case "duration":
			in.Exams[exams[0]].Minutes, in.Slots[slots[0]].Minutes = 180, 120
			continue
		case ettp.Only, ettp.Never:
			rule.Exams, rule.Slots = exams[:1+rng.IntN(2)], slots[:1+rng.IntN((len(slots)+1)/2)]
		case ettp.AtMost:
			rule.Exams, rule.Count, rule.Days = nil, 1+rng.IntN(2), 1+rng.IntN(2)
		}
		in.Rules = append(in.Rules, rule)
	}
}

// Goals lists each objective under each model, with and without a bonus, with numbers
// small enough to bind in a handful of slots.
func Goals() (goals []ettp.Goal) {
	for _, objective := range []ettp.Objective{ettp.Penalty, ettp.BackToBack, ettp.BackToBackStudents} {
		goals = append(goals, ettp.NewGoal(objective, ettp.Base))
		for _, model := range []ettp.Model{ettp.Capped, ettp.Advanced} {
			plain, tight := ettp.NewGoal(objective, model), ettp.NewGoal(objective, model)
			tight.Bonus, tight.BonusWindow, tight.MaxClashes, tight.MaxRun, tight.RestSlots = 2.5, 3, 1, 2, 2
			goals = append(goals, plain, tight)
		}
	}
	weighted := ettp.NewGoal(ettp.Penalty, ettp.Base)
	weighted.Weights = []int64{3, 7, 0, 2}
	return append(goals, weighted)
}

// Timetables yields every timetable. The slice is reused.
func Timetables(in *ettp.Instance) iter.Seq[ettp.Timetable] {
	return func(yield func(ettp.Timetable) bool) {
		tt := make(ettp.Timetable, len(in.Exams))
		for yield(tt) {
			e := 0
			for ; e < len(tt) && tt[e] == len(in.Slots)-1; e++ {
				tt[e] = 0
			}
			if e == len(tt) {
				return
			}
			tt[e]++
		}
	}
}

// Optimum evaluates every timetable and returns the best, or nil if none is valid.
func Optimum(in *ettp.Instance, goal ettp.Goal) (best *ettp.Evaluation) {
	pairs := slices.Collect(in.Conflicts().Edges())
	for tt := range Timetables(in) {
		clashes := false
		for k := 0; k < len(pairs) && !clashes && !goal.AllowsClashes(); k++ {
			clashes = tt[pairs[k].U] == tt[pairs[k].V] // a shortcut for speed only
		}
		if clashes {
			continue
		}
		if ev := ettp.Evaluate(in, goal, tt); ev.Valid() && (best == nil || ev.Better(best)) {
			best = ev
		}
	}
	return best
}
