package exhaust

import (
	"slices"

	"ettp-cg/internal/model/primitive"
)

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
