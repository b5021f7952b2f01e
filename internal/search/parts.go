package search

import (
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/internal/model/primitive"
)

// split takes out the vertices that can always be placed for free, and divides the rest into
// parts that no student or rule joins, smallest first. A model in which something involves all
// vertices is one part.
func split(m *primitive.Model) (parts [][]int, free []int) {
	const mostParts = 32 // each has a fixed cost, so beyond this small ones are bundled
	if m.Coupled() {
		return [][]int{m.Graph.Vertices()}, nil
	}
	g := m.Graph
	if m.Links != nil {
		edges := slices.Collect(g.Edges())
		for _, link := range m.Links {
			edges = append(edges, coloring.Edge{U: link.First, V: link.Second})
		}
		g = coloring.FromEdges(g.Len(), edges)
	}
	core, free := peel(m, g)
	components := g.Induced(core).Components()
	for _, component := range components {
		for k, v := range component {
			component[k] = core[v]
		}
		if last := len(parts) - 1; len(components) > mostParts && last >= 0 && len(parts[last])+len(component) <= len(core)/mostParts {
			parts[last] = append(parts[last], component...)
		} else {
			parts = append(parts, component)
		}
	}
	return parts, free
}

// peel finds the free vertices: those that no rule touches, and whose neighbours cannot come
// within reach of all the slots.
func peel(m *primitive.Model, g *coloring.Graph) (core, free []int) {
	ruled := make([]bool, g.Len())
	for _, place := range m.Places {
		for _, v := range place.Vertices {
			ruled[v] = true
		}
	}
	for _, link := range m.Links {
		ruled[link.First], ruled[link.Second] = true, true
	}
	if m.Spacings == nil && m.Windows == nil && m.BackToBacks == nil {
		shadow := 2*m.Reach() + 1
		core, free = coloring.Peel(g, (m.Slots+shadow-1)/shadow)
		if !slices.ContainsFunc(free, func(v int) bool { return ruled[v] }) {
			return core, free
		}
	}
	alone := func(v int) bool { return g.Degree(v) == 0 && !ruled[v] }
	return slices.DeleteFunc(g.Vertices(), alone), slices.DeleteFunc(g.Vertices(), func(v int) bool { return !alone(v) })
}

// Place gives the vertices their cheapest slots, last first, keeping to open slots and avoiding
// clashes where it can. Between equal slots it takes the one with the least size in it.
func Place(m *primitive.Model, sizes, slots, vertices []int) {
	if len(vertices) == 0 {
		return
	}
	for _, v := range vertices {
		slots[v] = coloring.Uncoloured
	}
	seated, clashes, costs := make([]int64, m.Slots), make([]int64, m.Slots), make([]int64, m.Slots)
	for v, t := range slots {
		if t >= 0 {
			seated[t] += int64(sizes[v])
		}
	}
	reach, places := m.Reach(), m.PlaceCosts()
	for _, v := range slices.Backward(vertices) {
		clear(clashes)
		clear(costs)
		copy(costs, places[v])
		for k, u := range m.Graph.Neighbours(v) {
			if t := slots[u]; t >= 0 {
				clashes[t]++
				for s := max(t-reach, 0); s <= min(t+reach, m.Slots-1); s++ {
					costs[s] += int64(m.Graph.Weights(v)[k]) * m.Pair[s][t]
				}
			}
		}
		rank := func(t int) []int64 { return []int64{costs[t] / primitive.Closed, clashes[t], costs[t], seated[t]} }
		best := 0
		for t := range costs {
			if slices.Compare(rank(t), rank(best)) < 0 {
				best = t
			}
		}
		slots[v] = best
		seated[best] += int64(sizes[v])
	}
}
