package search

import (
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
)

// pricing is what a stage minimises: the objective times one factor, plus the
// penalty times another. With both 0, only breaches count.
type pricing struct{ objective, penalty int64 }

// tieBreak makes the objective outweigh any difference in penalty, as far as 64 bits allow.
func tieBreak(in *ettp.Instance, goal ettp.Goal) pricing {
	var weight int64
	for e := range in.Conflicts().Edges() {
		weight += int64(e.Weight)
	}
	dearest := 1 + weight*max(slices.Max(goal.Table()), 1) + goal.MaxBonus(in)
	return pricing{max(min(1+weight*slices.Max(goal.PenaltyTable()), 1<<60/dearest), 1), 1}
}

// tables returns the pair costs, and the part that temperatures are measured against.
func (p pricing) tables(goal ettp.Goal) (table, scale ettp.Table) {
	objective, penalty := goal.Table(), goal.PenaltyTable()
	scale = append(ettp.Table{0}, objective[1:]...)
	if p.penalty > 0 {
		scale = penalty
	}
	if goal.Objective == ettp.BackToBackStudents {
		objective = objective[:1] // the rest is a term
	}
	for d := range max(len(objective), len(penalty)) {
		table = append(table, p.objective*objective.At(d)+p.penalty*penalty.At(d))
	}
	for len(table) > 1 && table[len(table)-1] == 0 {
		table = table[:len(table)-1]
	}
	return table, scale
}

// withTerms compiles the whole instance, with a term for everything beyond pair costs.
func (s *searcher) withTerms(prices pricing) *problem {
	in, goal := s.in, s.goal
	graph, relations := in.Conflicts(), relationsOf(in)
	if relations != nil {
		// Edges of no weight make Kempe chains keep exams together, and apart.
		edges := slices.Collect(graph.Edges())
		for _, r := range relations {
			if r.kind == ettp.Together || r.kind == ettp.Apart {
				edges = append(edges, coloring.Edge{U: r.first, V: r.second})
			}
		}
		graph = coloring.FromEdges(graph.Len(), edges)
	}
	table, scale := prices.tables(goal)
	p := newProblem(graph, table, in.Positions())
	p.scale, p.repairing = scale, prices == pricing{}
	sittings, of := in.Sittings()
	for _, k := range of {
		if p.sitting = append(p.sitting, sittings[k].Exams); in.Ruled() {
			p.open = append(p.open, sittings[k].Open)
		}
	}
	if s.Anchor != nil {
		p.anchor = narrowed(s.Anchor)
	}
	p.newTerms = func() []term {
		terms := []term{newClashTerm(in, goal, prices.objective*goal.WindowBonus(in))}
		add := func(needed bool, t term) {
			if needed {
				terms = append(terms, t)
			}
		}
		if goal.Model == ettp.Advanced {
			add(true, newRestTerm(in, goal))
		}
		add(goal.Objective == ettp.BackToBackStudents && !p.repairing, &studentsTerm{in: in, price: prices.objective})
		add(p.open != nil, placesTerm{p.open})
		add(slices.ContainsFunc(in.Slots, func(slot ettp.Slot) bool { return slot.Seats > 0 }), &seatsTerm{in: in})
		add(relations != nil, newRelationsTerm(in, relations))
		add(p.anchor != nil, &changesTerm{anchor: p.anchor, limit: s.MaxChanges})
		for _, rule := range in.Rules {
			add(rule.Kind == ettp.AtMost, &workloadTerm{in: in, rule: rule})
		}
		return terms
	}
	return p
}

func narrowed(tt ettp.Timetable) []int32 {
	slots := make([]int32, len(tt))
	for e, t := range tt {
		slots[e] = int32(t)
	}
	return slots
}

func widened(slots []int32) ettp.Timetable {
	tt := make(ettp.Timetable, len(slots))
	for e, t := range slots {
		tt[e] = int(t)
	}
	return tt
}
