package exhaust

import (
	"slices"

	"ettp-cg/internal/model/primitive"
)

// pairTables is all that two vertices have to do with each other.
type pairTables struct {
	*primitive.Model
	work *meter
	// costs[u][v] is nil, or lists by the slot of u and then that of v.
	costs [][][]float64
}

// newPairTables leaves them incomplete if the work runs out.
func newPairTables(m *primitive.Model, work *meter) *pairTables {
	p := &pairTables{Model: m, work: work}
	for range m.Vertices() {
		p.costs = append(p.costs, make([][]float64, m.Vertices()))
	}
	for e := range m.Graph.Edges() {
		p.add(e.U, e.V, func(s, t int) int64 {
			if s == t && e.Weight > 0 && m.Clashes == nil {
				return closed
			}
			return int64(e.Weight) * m.Pair[s][t]
		})
	}
	for _, link := range append(m.SpacingLinks(), m.Links...) {
		p.add(link.First, link.Second, func(s, t int) int64 {
			if link.Broken(s, t) {
				return primitive.Price(link.Weight)
			}
			return 0
		})
	}
	p.addImplied()
	return p
}

func (p *pairTables) add(u, v int, cost func(s, t int) int64) {
	const entryWork = 6
	slots := p.Slots
	p.work.spend(entryWork * slots * slots)
	if p.work.spent() {
		return
	}
	if p.costs[u][v] == nil {
		p.costs[u][v], p.costs[v][u] = make([]float64, slots*slots), make([]float64, slots*slots)
	}
	for s := range slots {
		for t := range slots {
			amount := asFloat(cost(s, t))
			p.costs[u][v][s*slots+t] += amount
			p.costs[v][u][t*slots+s] += amount
		}
	}
}

// addImplied closes what hard windows and loads forbid to two vertices alone, so that the dolls
// and the order know of it.
func (p *pairTables) addImplied() {
	for _, window := range p.Windows {
		if window.Weight == 0 && window.Count == 1 {
			together := inOneSet(window.Sets, p.Slots)
			for _, pair := range pairsOf(window.Patterns, p.Vertices()) {
				p.add(pair[0], pair[1], func(s, t int) int64 { return closedIf(together[s*p.Slots+t]) })
			}
		}
	}
	for _, l := range p.Loads {
		for u := 0; l.Weight == 0 && u < len(l.Size); u++ {
			for v := range u {
				size := l.Size[u] + l.Size[v]
				if size > slices.Min(l.Limit) {
					p.add(u, v, func(s, t int) int64 { return closedIf(s == t && size > l.Limit[t]) })
				}
			}
		}
	}
}

func closedIf(broken bool) int64 {
	if broken {
		return closed
	}
	return 0
}

// inOneSet tells, as a table does, which pairs of slots share a set.
func inOneSet(sets [][]int, slots int) []bool {
	together := make([]bool, slots*slots)
	for _, set := range sets {
		for _, s := range set {
			for _, t := range set {
				together[s*slots+t] = true
			}
		}
	}
	return together
}

// pairsOf lists the pairs of vertices that share a pattern.
func pairsOf(patterns []primitive.Pattern, vertices int) (pairs [][2]int) {
	seen := make([]uint64, vertices)
	for _, pattern := range patterns {
		for _, u := range pattern.Vertices {
			for _, v := range pattern.Vertices {
				if u < v && seen[u]&(1<<v) == 0 {
					seen[u] |= 1 << v
					pairs = append(pairs, [2]int{int(u), int(v)})
				}
			}
		}
	}
	return pairs
}
