package exhaust

import (
	"cmp"
	"slices"

	"ettp-cg/internal/model/primitive"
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

// orderTwins keeps related vertices that could swap slots at no cost in the order of the search.
func (n *network) orderTwins(tables *pairTables) {
	if n.Rooms != nil || n.Clashes != nil || n.Changes != nil {
		return
	}
	var twins [][2]int
	for depth, u := range n.order {
		for _, v := range n.order[depth+1:] {
			if tables.costs[u][v] != nil && n.interchangeable(tables, u, v) {
				twins = append(twins, [2]int{u, v})
			}
		}
	}
	for _, pair := range twins {
		tables.add(pair[0], pair[1], func(s, t int) int64 { return closedIf(s > t) })
	}
}

func (n *network) interchangeable(tables *pairTables, u, v int) bool {
	if !slices.Equal(n.places[u], n.places[v]) || !slices.Equal(tables.costs[u][v], tables.costs[v][u]) {
		return false
	}
	for other := range n.Vertices() {
		if other != u && other != v && !slices.Equal(tables.costs[u][other], tables.costs[v][other]) {
			return false
		}
	}
	tellsApart := func(c primitive.Pattern) bool {
		balance := 0
		for _, member := range c.Vertices {
			switch int(member) {
			case u:
				balance++
			case v:
				balance--
			}
		}
		return balance != 0
	}
	if n.BackToBacks != nil && slices.ContainsFunc(n.BackToBacks.Patterns, tellsApart) {
		return false
	}
	return !slices.ContainsFunc(n.Loads, func(l primitive.Load) bool { return l.Size[u] != l.Size[v] }) &&
		!slices.ContainsFunc(n.Windows, func(w primitive.Window) bool { return slices.ContainsFunc(w.Patterns, tellsApart) })
}
