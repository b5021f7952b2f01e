package primitive

import (
	"slices"

	"ettp-cg/coloring"
)

// Groups returns the sets of vertices that ties join, ordered by their first vertex,
// and the group of each vertex.
func (m *Model) Groups() (groups [][]int, of []int) {
	var edges []coloring.Edge
	for _, tie := range m.Ties {
		for _, v := range tie.Vertices[1:] {
			edges = append(edges, coloring.Edge{U: tie.Vertices[0], V: v})
		}
	}
	groups = coloring.FromEdges(m.Vertices(), edges).Components()
	slices.SortFunc(groups, func(a, b []int) int { return a[0] - b[0] })
	of = make([]int, m.Vertices())
	for k, group := range groups {
		for _, v := range group {
			of[v] = k
		}
	}
	return groups, of
}

// Merge makes one vertex of each group, and returns the new vertex of each old one. A clash
// within a group goes unseen in the result. Bookings keep their order.
func (m *Model) Merge() (merged *Model, of []int) {
	if m.Ties == nil {
		return m, m.Graph.Vertices()
	}
	groups, of := m.Groups()
	var edges []coloring.Edge
	for e := range m.Graph.Edges() {
		edges = append(edges, coloring.Edge{U: of[e.U], V: of[e.V], Weight: e.Weight})
	}
	return m.project(coloring.FromEdges(len(groups), edges), of), of
}

// Untie returns a model without ties, and the new vertex of each old one. It merges, unless
// clashes are allowed: those are counted between exams, so there the ties become links.
func (m *Model) Untie() (untied *Model, of []int) {
	if m.Clashes == nil {
		return m.Merge()
	}
	untied = new(*m)
	untied.Ties, untied.Links = nil, slices.Clip(m.Links)
	parted := NewRelation(m.Slots, func(first, second int) bool { return first != second })
	for _, tie := range m.Ties {
		for _, v := range tie.Vertices[1:] {
			untied.Links = append(untied.Links, Link{First: tie.Vertices[0], Second: v, Relation: parted, Origin: tie.Origin})
		}
	}
	return untied, m.Graph.Vertices()
}

// Coupled reports whether some primitive involves all vertices at once.
func (m *Model) Coupled() bool {
	return m.Loads != nil || m.Rooms != nil || m.Clashes != nil || m.Changes != nil
}

// Divisible reports whether Part may be given any vertices at all.
func (m *Model) Divisible() bool { return !m.Coupled() && m.Links == nil && m.Windows == nil }

// Part returns the model of some vertices, in which vertex k is vertices[k]. The model must
// have no ties and not be Coupled, and no link or pattern may reach out of the part.
func (m *Model) Part(vertices []int) *Model {
	of := slices.Repeat([]int{-1}, m.Vertices())
	for k, v := range vertices {
		of[v] = k
	}
	part := m.project(m.Graph.Induced(vertices), of)
	part.Constant = 0
	return part
}

// project renames each vertex v to of[v], or leaves it out where that is negative.
func (m *Model) project(graph *coloring.Graph, of []int) *Model {
	p := &Model{Slots: m.Slots, Graph: graph, Pair: m.Pair, Constant: m.Constant, Spacings: m.Spacings, Clashes: m.Clashes, ClashPrice: m.ClashPrice}
	for _, place := range m.Places {
		place.Vertices = renamed(place.Vertices, of)
		if place.Vertices != nil {
			p.Places = append(p.Places, place)
		}
	}
	for _, link := range m.Links {
		link.First, link.Second = of[link.First], of[link.Second]
		switch {
		case link.First < 0:
		case link.First == link.Second:
			p.Places = append(p.Places, link.asPlace(m.Slots))
		default:
			p.Links = append(p.Links, link)
		}
	}
	for _, load := range m.Loads {
		size := make([]int, graph.Len())
		for v, s := range load.Size {
			size[of[v]] += s
		}
		load.Size = size
		p.Loads = append(p.Loads, load)
	}
	for _, window := range m.Windows {
		window.Patterns = renamedPatterns(window.Patterns, of)
		if window.Patterns != nil {
			p.Windows = append(p.Windows, window)
		}
	}
	if m.BackToBacks != nil {
		p.BackToBacks = new(*m.BackToBacks)
		p.BackToBacks.Patterns = renamedPatterns(m.BackToBacks.Patterns, of)
	}
	if m.Rooms != nil {
		p.Rooms = new(*m.Rooms)
		p.Rooms.Bookings = slices.Clone(m.Rooms.Bookings)
		for k, booking := range m.Rooms.Bookings {
			p.Rooms.Bookings[k].Vertex = of[booking.Vertex]
		}
	}
	if m.Changes != nil {
		p.Changes = new(*m.Changes)
		p.Changes.Homes = make([][]Home, graph.Len())
		for v, homes := range m.Changes.Homes {
			p.Changes.Homes[of[v]] = append(p.Changes.Homes[of[v]], homes...)
		}
	}
	return p
}

// asPlace is what is left of a link whose two ends are one vertex.
func (l Link) asPlace(slots int) Place {
	cost := make([]int64, slots)
	for t := range cost {
		if l.Broken(t, t) {
			cost[t] = Price(l.Weight)
		}
	}
	return Place{[]int{l.First}, cost, l.Origin}
}

// Price is the cost of breaking a rule of the given weight once.
func Price(weight int64) int64 {
	if weight == 0 {
		return Closed
	}
	return weight
}

func renamed[V int | int32](vertices []V, of []int) (kept []V) {
	for _, v := range vertices {
		if of[v] >= 0 {
			kept = append(kept, V(of[v]))
		}
	}
	return kept
}

func renamedPatterns(patterns []Pattern, of []int) (kept []Pattern) {
	for _, pattern := range patterns {
		pattern.Vertices = renamed(pattern.Vertices, of)
		if pattern.Vertices != nil {
			kept = append(kept, pattern)
		}
	}
	return kept
}
