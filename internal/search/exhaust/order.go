package exhaust

import (
	"cmp"
	"slices"
)

// setOrder puts next the vertex most tied to those before it, so that costs show early.
// One with few open slots comes sooner.
func (n *network) setOrder(tables *pairTables) {
	const tiedOverAll = 4 // what a tie to an earlier vertex counts for, against any tie
	ties := tables.ties()
	waiting, score, narrowness := n.Graph.Vertices(), make([]float64, n.Vertices()), make([]float64, n.Vertices())
	for v := range score {
		open := 0
		for _, cost := range n.places[v] {
			if cost < infinite {
				open++
			}
		}
		narrowness[v] = float64(n.Slots) / float64(max(open, 1))
		score[v] = 1
		for _, tie := range ties[v] {
			score[v] += tie
		}
	}
	for len(waiting) > 0 {
		v := slices.MaxFunc(waiting, func(a, b int) int { return cmp.Compare(score[a]*narrowness[a], score[b]*narrowness[b]) })
		n.order, waiting = append(n.order, v), slices.DeleteFunc(waiting, func(u int) bool { return u == v })
		for u, tie := range ties[v] {
			score[u] += tiedOverAll * tie
		}
	}
}

// ties is the sum of each table, in which a closed entry counts as a dear one, and of
// what the two vertices cost together under weighted loads.
func (p *pairTables) ties() [][]float64 {
	const closedOverMean = 4
	dear := closedOverMean * p.meanCost()
	ties := make([][]float64, p.Vertices())
	for u := range ties {
		ties[u] = make([]float64, p.Vertices())
		for v := range u {
			var tie float64
			for _, cost := range p.costs[u][v] {
				if cost == infinite {
					cost = dear
				}
				tie += cost
			}
			for _, l := range p.Loads {
				for _, limit := range l.Limit {
					tie += float64(l.Weight) * float64(overload(l.Size[u]-limit, l.Size[v])-overload(-limit, l.Size[v]))
				}
			}
			ties[u][v], ties[v][u] = tie, tie
		}
	}
	return ties
}

// meanCost is that of the entries that are neither free nor closed, or 1 without any.
func (p *pairTables) meanCost() float64 {
	sum, count := 1.0, 1.0
	for u, tables := range p.costs {
		for _, table := range tables[:u] {
			for _, cost := range table {
				if cost > 0 && cost < infinite {
					sum += cost
					count++
				}
			}
		}
	}
	return sum / count
}
