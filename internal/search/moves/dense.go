package moves

import (
	"sort"

	"ettp-cg/coloring"
)

// Dense returns the smallest k-core of the graph within which a timetable pays the given share of
// its energy, and the problem of those vertices alone. Both are nil if the subgraph has more than most
// vertices, or if rules join it to the rest.
func (p *Landscape) Dense(s State, share float64, most int) ([]int, *Landscape) {
	if p.Constraints != nil || !p.Model.Divisible() {
		return nil, nil
	}
	k := sort.Search(p.Vertices(), func(k int) bool {
		dense, _ := coloring.Peel(p.graph, k+1)
		return float64(p.paidWithin(dense, s.Slots)) < share*float64(s.Energy)
	})
	dense, _ := coloring.Peel(p.graph, k)
	if len(dense) == 0 || len(dense) > most {
		return nil, nil
	}
	return dense, NewLandscape(p.Model.Part(dense), p.scale)
}

// paidWithin is the pair and place cost of some vertices, as if there were no others.
func (p *Landscape) paidWithin(vertices []int, slots []int32) (paid int64) {
	within := coloring.NewSet(p.Vertices())
	for _, e := range vertices {
		for k, u := range p.graph.Neighbours(e) {
			if within.Has(int(u)) {
				paid += int64(p.graph.Weights(e)[k]) * p.pair[slots[e]][slots[u]]
			}
		}
		paid += p.Place[slots[e]][e]
		within.Add(e)
	}
	return paid
}
