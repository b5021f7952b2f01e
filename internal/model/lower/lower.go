// Package lower turns an instance and a goal into primitives, and the solver's answers
// back into solutions.
package lower

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/rule"
)

// Model lowers a valid instance and goal. Its vertices are the exams, and for any
// solution it has the total and the validity that ettp.EvaluateSolution gives. Under
// FewestClashes it also charges ClashPrice for each student with a clash.
func Model(in *ettp.Instance, goal ettp.Goal) *primitive.Model {
	goal = goal.For(in)
	setting := rule.NewSetting(in, in.Rules)
	m := &primitive.Model{Slots: len(in.Slots), Graph: in.Conflicts(), Pair: pairCosts(in, goal, setting)}
	if goal.Objective == ettp.BackToBackStudents {
		m.BackToBacks = &primitive.BackToBacks{Patterns: primitive.Patterns(slices.Collect(in.Enrolled()), 2), Positions: in.Positions(), Weight: 1}
	}
	if goal.AllowsClashes() {
		m.Constant = -goal.MaxBonus(in)
		m.Clashes = &primitive.Clashes{
			Positions: in.Positions(), PerSlot: goal.MaxClashes, Run: goal.MaxRun, RestAfter: goal.RestAfter, RestSlots: goal.RestSlots,
			RestAfterPairs: goal.Model == ettp.Advanced, Bonus: goal.WindowBonus(in), BonusWindow: goal.BonusWindow,
		}
	}
	addCalendar(m, in)
	addDurations(m, in)
	addAbsences(m, in)
	target := rule.Target{Model: m}
	if len(in.Rooms) > 0 {
		m.Rooms, target.Booking = rooms(in, setting.Paper)
	}
	if extra := newOverruns(in); extra != nil {
		extra.addLinks(m)
		if m.Rooms != nil {
			extra.addRooms(m.Rooms)
		}
	}
	target.Lower(setting)
	if goal.FewestClashes {
		priceClashes(m, in)
	}
	for t := 0; t < m.Slots && m.Clashes == nil; t++ {
		m.Pair[t][t] = 0 // a penalty walk has its own price for a clash
	}
	return m
}

// Penalty is the pair costs of the goal's penalty, which break ties under the equity objectives.
func Penalty(in *ettp.Instance, goal ettp.Goal) [][]int64 {
	return Pairs(in, ettp.Goal{Objective: ettp.Penalty, Weights: goal.Weights})
}

// Pairs is the pair costs of a goal, without those of rules.
func Pairs(in *ettp.Instance, goal ettp.Goal) [][]int64 {
	return pairCosts(in, goal.For(in), rule.NewSetting(in, in.Rules))
}

func pairCosts(in *ettp.Instance, goal ettp.Goal, setting *rule.Setting) [][]int64 {
	table, pair := goal.Table(), make([][]int64, len(in.Slots))
	for a := range pair {
		pair[a] = make([]int64, len(in.Slots))
		for b := range pair[a] {
			charge := func(_ string, cost int64) { pair[a][b] += cost }
			switch {
			case a == b:
				pair[a][b] = table[0]
			case goal.Objective == ettp.Clock:
				setting.Clock(a, b, charge)
			case goal.Objective == ettp.ITC2007:
				setting.Competition(a, b, in.PeriodSpread, charge)
			case goal.Objective != ettp.BackToBackStudents:
				pair[a][b] = table.At(in.Slots[a].Position - in.Slots[b].Position)
			}
		}
	}
	return pair
}

// addCalendar adds the slots' seats, costs and overlaps.
func addCalendar(m *primitive.Model, in *ettp.Instance) {
	var limits []int
	var costs []int64
	overlapping := false
	for t, slot := range in.Slots {
		limit := primitive.NoLimit
		if slot.Seats > 0 {
			limit = min(slot.Seats, limit)
		}
		limits, costs = append(limits, limit), append(costs, slot.Cost)
		overlapping = overlapping || t > 0 && in.Overlap(t-1, t)
	}
	if slices.Min(limits) < in.Enrolments() {
		m.Loads = append(m.Loads, primitive.Load{Size: in.Sizes(), Limit: limits, Origin: primitive.FromSeats})
	}
	if slices.Max(costs) > 0 {
		m.Places = append(m.Places, primitive.Place{Vertices: m.Graph.Vertices(), Cost: costs, Origin: primitive.FromCalendar})
	}
	if overlapping {
		overlap := primitive.NewRelation(m.Slots, func(a, b int) bool { return a != b && in.Overlap(a, b) })
		m.Spacings = append(m.Spacings, primitive.Spacing{Relation: overlap, Origin: primitive.FromCalendar})
	}
}

// Minutes is how long each exam takes its slowest student.
func Minutes(in *ettp.Instance) []int {
	minutes := make([]int, len(in.Exams))
	for e, exam := range in.Exams {
		minutes[e] = exam.Minutes
		for k := 0; k < len(in.Candidates(e)) && len(in.Provisions) > 0; k++ {
			minutes[e] = max(minutes[e], in.Provisions[int(in.Candidates(e)[k])].Minutes(exam.Minutes))
		}
	}
	return minutes
}

func addDurations(m *primitive.Model, in *ettp.Instance) {
	minutes := Minutes(in)
	for _, length := range slices.Compact(slices.Sorted(slices.Values(minutes))) {
		exams := slices.DeleteFunc(m.Graph.Vertices(), func(e int) bool { return minutes[e] != length })
		closeSlots(m, exams, primitive.FromDurations, func(t int) bool { return in.SlotMinutes(t) > 0 && in.SlotMinutes(t) < length })
	}
}

func addAbsences(m *primitive.Model, in *ettp.Instance) {
	for k := 0; k < len(in.Students) && len(in.Provisions) > 0; k++ {
		away := in.Provisions[k].Away
		if len(away) == 0 {
			continue
		}
		var exams []int
		for _, e := range in.Students[k].Exams {
			exams = append(exams, int(e))
		}
		closeSlots(m, exams, primitive.FromAbsences, func(t int) bool { return slices.Contains(away, t) })
	}
}

func closeSlots(m *primitive.Model, exams []int, origin primitive.Origin, closed func(slot int) bool) {
	cost := make([]int64, m.Slots)
	for t := range cost {
		if closed(t) {
			cost[t] = primitive.Closed
		}
	}
	if len(exams) > 0 && slices.Max(cost) > 0 {
		m.Places = append(m.Places, primitive.Place{Vertices: exams, Cost: cost, Origin: origin})
	}
}
