package ettp

import (
	"slices"

	"ettp-cg/internal/model/rule"
)

// Cost is one named part of a total. docs/models.md lists the names.
type Cost struct {
	Name  string
	Total int64
}

// CostWeight is the weight of a named cost: the one in CostWeights, or else its default.
func (in *Instance) CostWeight(name string) int64 {
	if weight, set := in.CostWeights[name]; set {
		return weight
	}
	return rule.DefaultWeights[name]
}

// pairPrices returns what a dated objective charges a student with exams in two different slots.
func (in *Instance) pairPrices(goal Goal, s *rule.Setting) func(a, b int, charge func(name string, cost int64)) {
	if goal.Objective == Clock {
		return s.Clock
	}
	return func(a, b int, charge func(string, int64)) { s.Competition(a, b, in.PeriodSpread, charge) }
}

// charge adds to a named cost, which is listed from then on even if it is 0.
func (j *judge) charge(name string, amount int64) {
	k := slices.IndexFunc(j.Costs, func(c Cost) bool { return c.Name == name })
	if k < 0 {
		k, j.Costs = len(j.Costs), append(j.Costs, Cost{Name: name})
	}
	j.Costs[k].Total += amount
	j.Total += amount
}

func (j *judge) list(names ...string) {
	for _, name := range names {
		j.charge(name, 0)
	}
}

func (j *judge) chargeObjective() {
	switch j.goal.Objective {
	case BackToBack:
		j.charge("b2b", j.BackToBacks)
	case BackToBackStudents:
		j.charge("b2b_students", int64(j.BackToBackStudents))
	case Clock:
		j.list(rule.ClockCosts...)
		j.chargePairs()
	case ITC2007:
		j.list(rule.CompetitionCosts...)
		j.list(rule.MixedDurations, rule.FrontLoad, rule.RoomPenalty, rule.PeriodPenalty)
		j.chargePairs()
	default:
		j.charge("penalty", j.Penalty)
	}
	if j.goal.AllowsClashes() {
		j.charge("clashes", j.goal.ClashWeight*j.ClashLoad)
	}
	if j.goal.Bonus > 0 {
		j.charge("bonus", -j.goal.WindowBonus(j.in)*int64(j.BonusWindows))
	}
}

func (j *judge) chargePairs() {
	price := j.in.pairPrices(j.goal, j.setting)
	var students int64
	charge := func(name string, cost int64) { j.charge(name, students*cost) }
	for pair := range j.in.conflicts.Edges() {
		a, b := j.tt[pair.U], j.tt[pair.V]
		if a != b && a != Unplaced && b != Unplaced {
			students = int64(pair.Weight)
			price(a, b, charge)
		}
	}
}
