package exhaust

import (
	"slices"

	"ettp-cg/internal/model/primitive"
)

// network is the costs of single vertices and of pairs, laid out for the search. Threads share it.
type network struct {
	*primitive.Model
	order  []int
	places [][]float64 // per vertex and slot, with the loads and rooms it would pay for alone
	alone  [][]int64   // per vertex and slot: that cost of rooms, or 0 unless seatedAlone
	arcs   [][]field   // per depth and slot: what the later vertices then pay
	zero   field
	dolls  []float64 // per depth: at most the least cost of the arcs from there on

	// From this depth on, reversing the slots changes no arc, and no slot from open to closed.
	mirroredFrom int
	seatedAlone  bool
}

// newNetwork returns nil if the work runs out. To seat each vertex alone in each slot only pays if costs matter.
func newNetwork(m *primitive.Model, work *meter, seatAlone bool) *network {
	const entryWork, mostEntries = 4, 1 << 24
	vertices := m.Vertices()
	entries := m.Slots * m.Slots * vertices * (vertices + lanes) / 2
	work.spend(entryWork * entries)
	if entries > mostEntries || work.spent() {
		return nil
	}
	n := &network{Model: m, seatedAlone: seatAlone, dolls: make([]float64, vertices+1)}
	n.setPlaces(work)
	tables := newPairTables(m, work)
	n.setOrder(tables)
	n.orderTwins(tables)
	if work.spent() {
		return nil
	}
	n.zero = n.newField(0)
	for depth := range n.order {
		n.addArcs(depth, tables)
	}
	return n
}

func (n *network) setPlaces(work *meter) {
	empty := newSide(n, work)
	for v, costs := range n.PlaceCosts() {
		places, alone := make([]float64, n.Slots), make([]int64, n.Slots)
		for t := range places {
			if n.Rooms != nil && n.seatedAlone {
				alone[t] = empty.pack(t, 1<<v).cost
			}
			places[t] = asFloat(alone[t])
			if costs != nil {
				places[t] += asFloat(costs[t])
			}
			for _, l := range n.Loads {
				places[t] += float64(l.Weight) * float64(overload(-l.Limit[t], l.Size[v])) // PlaceCosts has the hard ones
			}
		}
		n.places, n.alone = append(n.places, places), append(n.alone, alone)
	}
}

// addArcs lays out the tables between the vertex at a depth and the later ones.
func (n *network) addArcs(depth int, tables *pairTables) {
	u, last := n.order[depth], n.Slots-1
	symmetric := true
	arcs := make([]field, n.Slots)
	for s := range arcs {
		arcs[s] = n.newField(depth + 1)
		symmetric = symmetric && (n.places[u][s] == infinite) == (n.places[u][last-s] == infinite)
		for later := depth + 1; later < len(n.order); later++ {
			v := n.order[later]
			costs := tables.costs[u][v]
			for t := 0; costs != nil && t <= last; t++ {
				cost := costs[s*n.Slots+t]
				*n.entry(arcs[s], later, t) = cost
				symmetric = symmetric && cost == costs[(last-s)*n.Slots+last-t]
			}
		}
	}
	n.arcs = append(n.arcs, arcs)
	if !symmetric {
		n.mirroredFrom = depth + 1
	}
}

// mirrored reports whether a doll, or the whole model, is the same with its slots reversed.
func (n *network) mirrored(first int, whole bool) bool {
	if first < n.mirroredFrom {
		return false
	}
	if !whole {
		return true
	}
	if n.Windows != nil || n.Rooms != nil || n.Clashes != nil || n.BackToBacks != nil || n.Changes != nil {
		return false
	}
	return !slices.ContainsFunc(n.places, func(costs []float64) bool { return !palindrome(costs) }) &&
		!slices.ContainsFunc(n.Loads, func(l primitive.Load) bool { return !palindrome(l.Limit) })
}

func palindrome[T comparable](values []T) bool {
	reversed := slices.Clone(values)
	slices.Reverse(reversed)
	return slices.Equal(values, reversed)
}
