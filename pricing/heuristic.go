package pricing

import (
	"context"
	"math/rand/v2"
	"slices"

	"ettp-cg/coloring"
)

// Heuristic finds heavy sets by iterated local search.
type Heuristic struct {
	graph  *coloring.Graph
	limits Limits
	rng    *rand.Rand
	order  []int

	// The current set.
	weights     []int64
	members     coloring.Set
	blockers    []int32 // per vertex: its neighbours in the set
	blockWeight []int64 // and their weight
	weight      int64
	edges, size int
}

// NewHeuristic prepares a search on g.
func NewHeuristic(g *coloring.Graph, limits Limits, rng *rand.Rand) *Heuristic {
	return &Heuristic{
		graph:       g,
		limits:      limits,
		rng:         rng,
		order:       g.Vertices(),
		weights:     make([]int64, g.Len()),
		members:     coloring.NewSet(g.Len()),
		blockers:    make([]int32, g.Len()),
		blockWeight: make([]int64, g.Len()),
	}
}

func (h *Heuristic) reset(weights []int64) {
	h.weights, h.weight, h.edges, h.size = weights, 0, 0, 0
	clear(h.members)
	clear(h.blockers)
	clear(h.blockWeight)
}

// toggle adds v for sign 1 and removes it for sign -1.
func (h *Heuristic) toggle(v, sign int) {
	if sign > 0 {
		h.members.Add(v)
	} else {
		h.members.Remove(v)
	}
	w := int64(sign) * h.weights[v]
	h.weight += w
	h.edges += sign * int(h.blockers[v])
	h.size += sign * h.limits.size(v)
	for _, u := range h.graph.Neighbours(v) {
		h.blockers[u] += int32(sign)
		h.blockWeight[u] += w
	}
}

func (h *Heuristic) fits(v int) bool {
	return h.edges+int(h.blockers[v]) <= h.limits.Edges && h.size+h.limits.size(v) <= h.limits.Capacity
}

// force adds v after removing its neighbours.
func (h *Heuristic) force(v int) {
	for _, u := range h.graph.Neighbours(v) {
		if h.members.Has(int(u)) {
			h.toggle(int(u), -1)
		}
	}
	h.toggle(v, 1)
}

// climb adds vertices that fit, and swaps in those heavier than their neighbours in the set.
func (h *Heuristic) climb(candidates []int) {
	for improved := true; improved; {
		improved = false
		for _, v := range candidates {
			switch {
			case h.members.Has(v):
			case h.fits(v):
				h.toggle(v, 1)
				improved = true
			case h.weights[v] > h.blockWeight[v] && h.size+h.limits.size(v) <= h.limits.Capacity:
				h.force(v)
				improved = true
			}
		}
	}
}

func (h *Heuristic) shuffle(vertices []int) {
	h.rng.Shuffle(len(vertices), func(i, j int) { vertices[i], vertices[j] = vertices[j], vertices[i] })
}

// maximal fills the set up and lists it: a larger column covers more rows for free.
func (h *Heuristic) maximal() []int32 {
	h.shuffle(h.order)
	for _, v := range h.order {
		if !h.members.Has(v) && h.fits(v) {
			h.toggle(v, 1)
		}
	}
	var set []int32
	for v := range h.members.All() {
		set = append(set, int32(v))
	}
	return set
}

// Extend returns a maximal set that holds the given one, which must be within the limits.
func (h *Heuristic) Extend(set []int) []int32 {
	h.reset(h.weights)
	for _, v := range set {
		h.toggle(v, 1)
	}
	return h.maximal()
}

// Partition splits the vertices into sets within the limits, first fit in the given order.
func (h *Heuristic) Partition(order []int) [][]int {
	var sets [][]int
	for rest := slices.Clone(order); len(rest) > 0; {
		h.reset(h.weights)
		var set []int
		rest = slices.DeleteFunc(rest, func(v int) bool {
			if len(set) > 0 && !h.fits(v) {
				return false
			}
			h.toggle(v, 1)
			set = append(set, v)
			return true
		})
		sets = append(sets, set)
	}
	return sets
}

// Find returns the maximal sets heavier than floor that the given number of tries turn up.
func (h *Heuristic) Find(ctx context.Context, weights []int64, floor int64, tries int) [][]int32 {
	const perturbations = 24 // in each try
	candidates := withWeight(h.graph, weights)
	var found [][]int32
	for try := 0; try < tries && len(candidates) > 0 && ctx.Err() == nil; try++ {
		h.reset(weights)
		h.shuffle(candidates)
		h.climb(candidates)
		best, heaviest := slices.Clone(h.members), h.weight
		for range perturbations {
			v := candidates[h.rng.IntN(len(candidates))]
			if h.members.Has(v) {
				continue
			}
			h.force(v)
			for h.size > h.limits.Capacity {
				u := candidates[h.rng.IntN(len(candidates))]
				if h.members.Has(u) {
					h.toggle(u, -1)
				}
			}
			h.climb(candidates)
			if h.weight > heaviest {
				copy(best, h.members)
				heaviest = h.weight
			}
		}
		if heaviest > floor {
			found = append(found, h.Extend(slices.Collect(best.All())))
		}
	}
	return found
}
