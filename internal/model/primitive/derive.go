package primitive

import (
	"slices"

	"ettp-cg/coloring"
)

// PlaceCosts sums the places of each vertex, and closes the slots that it would overfill
// alone. The row of a vertex is nil if every slot is free to it.
func (m *Model) PlaceCosts() [][]int64 {
	costs := make([][]int64, m.Vertices())
	add := func(v, slot int, cost int64) {
		if costs[v] == nil {
			costs[v] = make([]int64, m.Slots)
		}
		costs[v][slot] = min(costs[v][slot]+cost, Closed)
	}
	for _, place := range m.Places {
		for t, cost := range place.Cost {
			for k := 0; k < len(place.Vertices) && cost > 0; k++ {
				add(place.Vertices[k], t, cost)
			}
		}
	}
	for _, load := range m.Loads {
		for t, limit := range load.Limit {
			for v, size := range load.Size {
				if load.Weight == 0 && size > limit {
					add(v, t, Closed)
				}
			}
		}
	}
	for k := 0; m.Rooms != nil && k < len(m.Rooms.Bookings); k++ {
		booking := &m.Rooms.Bookings[k]
		fits := false
		for t, row := range booking.Cost {
			if t == 0 || &row[0] != &booking.Cost[t-1][0] {
				fits = m.Rooms.Fits(booking, t)
			}
			if !fits {
				add(booking.Vertex, t, Closed)
			}
		}
	}
	return costs
}

// OpenSlots returns the slots that PlaceCosts leaves open to each vertex.
func (m *Model) OpenSlots() []coloring.Set {
	open := make([]coloring.Set, m.Vertices())
	for v, costs := range m.PlaceCosts() {
		open[v] = coloring.NewSet(m.Slots)
		for t := range m.Slots {
			if costs == nil || costs[t] < Closed {
				open[v].Add(t)
			}
		}
	}
	return open
}

// Separation returns Graph with an edge of no weight for each hard link that keeps its ends
// out of one slot, and the links that ask for more than that.
func (m *Model) Separation() (graph *coloring.Graph, rest []Link) {
	type verdict struct{ separates, only bool }
	verdicts := map[*Relation]verdict{}
	var edges []coloring.Edge
	for _, link := range m.Links {
		v, known := verdicts[link.Relation]
		if !known {
			v.separates, v.only = link.Separates()
			verdicts[link.Relation] = v
		}
		if link.Weight == 0 && v.separates {
			edges = append(edges, coloring.Edge{U: link.First, V: link.Second})
		}
		if link.Weight != 0 || !v.only {
			rest = append(rest, link)
		}
	}
	if edges == nil {
		return m.Graph, rest
	}
	return coloring.FromEdges(m.Vertices(), slices.AppendSeq(edges, m.Graph.Edges())), rest
}

// SpacingLinks writes out the spacings, one link for each edge.
func (m *Model) SpacingLinks() (links []Link) {
	for _, spacing := range m.Spacings {
		for e := range m.Graph.Edges() {
			links = append(links, Link{First: e.U, Second: e.V, Relation: spacing.Relation, Origin: spacing.Origin})
		}
	}
	return links
}

// Patterns gathers students with the same exams, leaving out those with fewer than least.
// It is given each student's exams, in increasing order.
func Patterns(students [][]int32, least int) (patterns []Pattern) {
	for k, exams := range students {
		if len(exams) >= least {
			patterns = append(patterns, Pattern{exams, 1, k})
		}
	}
	slices.SortStableFunc(patterns, func(a, b Pattern) int { return slices.Compare(a.Vertices, b.Vertices) })
	distinct := patterns[:0]
	for _, pattern := range patterns {
		if last := len(distinct) - 1; last >= 0 && slices.Equal(distinct[last].Vertices, pattern.Vertices) {
			distinct[last].Students++
		} else {
			distinct = append(distinct, pattern)
		}
	}
	return distinct
}

// Reach is the largest distance, in slots, at which a shared student costs anything.
func (m *Model) Reach() (reach int) {
	for s, row := range m.Pair {
		for t, cost := range row {
			if cost > 0 {
				reach = max(reach, t-s)
			}
		}
	}
	return reach
}
