package lower

import (
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/seating"
)

// priceClashes allows any clash, and charges each student with one more than all else can cost.
func priceClashes(m *primitive.Model, in *ettp.Instance) {
	m.Spacings = slices.DeleteFunc(m.Spacings, func(s primitive.Spacing) bool { return s.Origin == primitive.FromCalendar })
	m.Clashes = &primitive.Clashes{Positions: in.Positions(), PerSlot: m.Graph.EdgeCount(), Run: in.Span(), RestAfter: in.Span() + 1, BonusWindow: 1}
	m.ClashPrice = 1 + m.Ceiling()
	window := primitive.Window{Patterns: primitive.Patterns(slices.Collect(in.Enrolled()), 2), Count: 1, Weight: m.ClashPrice, Origin: primitive.FromCalendar}
	covered, _ := seating.Moments(in)
	for t, own := range covered {
		for _, moment := range own {
			for len(window.Sets) <= moment {
				window.Sets = append(window.Sets, nil)
			}
			window.Sets[moment] = append(window.Sets[moment], t)
		}
	}
	m.Windows = append(m.Windows, window)
}

// Strict returns the problem without FewestClashes.
func (p *Lowered) Strict() *Lowered {
	goal := p.Goal
	goal.FewestClashes = false
	return New(p.In, goal, p.Limit)
}

// Excuse returns the strict problem in which only the clashes of a timetable are allowed. Exams
// that clash in one slot are tied, and those in overlapping slots no longer conflict.
func (p *Lowered) Excuse(tt ettp.Timetable) *Lowered {
	strict := p.Strict()
	m := strict.Exams
	var edges []coloring.Edge
	for e := range m.Graph.Edges() {
		if tt[e.U] == tt[e.V] {
			m.Ties = append(m.Ties, primitive.Tie{Vertices: []int{e.U, e.V}, Origin: primitive.FromCalendar})
		} else if !p.In.Overlap(tt[e.U], tt[e.V]) {
			edges = append(edges, e)
		}
	}
	m.Graph = coloring.FromEdges(m.Vertices(), edges)
	strict.Model, strict.Of = m.Untie()
	strict.Goal = p.Goal
	return strict
}
