package pricing

import (
	"cmp"
	"context"
	"slices"

	"ettp-cg/coloring"
)

// Exact looks for the heaviest set by branch and bound, ignoring sets no heavier
// than floor. It returns the best it found, or nil, and a proven upper bound on the
// weight of any set. The bound is max(floor, the best weight) if the search ended,
// and weaker if ctx or maxNodes cut it short.
//
// Bounds come from weighted clique covers, as in Held, Cook and Sewell (2012).
func Exact(ctx context.Context, g *coloring.Graph, limits Limits, weights []int64, floor int64, maxNodes int) (set []int, upper int64) {
	order := withWeight(g, weights)
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(weights[v], weights[u]) })
	if limits.Plain() {
		smallestLast(g, weights, order)
	}
	s := exactSearch{ctx: ctx, graph: g.Induced(order), heaviest: floor, nodesLeft: maxNodes, chosen: coloring.NewSet(len(order))}
	open := coloring.NewSet(len(order))
	for k, v := range order {
		s.weights = append(s.weights, weights[v])
		s.sizes = append(s.sizes, limits.size(v))
		if s.sizes[k] <= limits.Capacity {
			open.Add(k)
		}
	}
	s.residual = make([]int64, len(order))
	if limits.Capacity > 0 {
		s.byDensity = s.graph.Vertices()
		slices.SortStableFunc(s.byDensity, func(u, v int) int {
			return cmp.Compare(s.weights[v]*int64(s.sizes[u]), s.weights[u]*int64(s.sizes[v]))
		})
	}
	unseen := s.expand(open, 0, limits.Edges, limits.Capacity)
	for k := range s.best.All() {
		set = append(set, order[k])
	}
	return set, max(s.heaviest, unseen)
}

// withWeight lists the vertices that make a set heavier.
func withWeight(g *coloring.Graph, weights []int64) []int {
	return slices.DeleteFunc(g.Vertices(), func(v int) bool { return weights[v] <= 0 })
}

// smallestLast is Matula and Beck's order for independent sets: the vertex that bars the most
// weight goes last, and so is branched on first. On the duals of a colouring LP the search is
// then a hundred times smaller than by weight.
func smallestLast(g *coloring.Graph, weights []int64, order []int) {
	barred := barredWeights(g, weights, order)
	for last := len(order) - 1; last > 0; last-- {
		most := 0
		for k, v := range order[:last+1] {
			if barred[v] > barred[order[most]] {
				most = k
			}
		}
		order[most], order[last] = order[last], order[most]
		for _, u := range g.Neighbours(order[last]) {
			barred[u] -= weights[order[last]]
		}
	}
}

// barredWeights sums, for each vertex, the weights of its neighbours among the given ones.
func barredWeights(g *coloring.Graph, weights []int64, vertices []int) []int64 {
	barred := make([]int64, g.Len())
	for _, v := range vertices {
		for _, u := range g.Neighbours(v) {
			barred[u] += weights[v]
		}
	}
	return barred
}

type exactSearch struct {
	ctx          context.Context
	graph        *coloring.Graph // heaviest vertex first, unless the limits are plain
	weights      []int64
	sizes        []int
	byDensity    []int // nil without a capacity
	residual     []int64
	chosen, best coloring.Set
	heaviest     int64
	nodesLeft    int
}

// branch is a vertex with a bound on the sets among it and the vertices listed before it.
type branch struct {
	vertex int
	bound  int64
}

// expand searches the extensions of the chosen set. It returns 0 when done, and
// otherwise a bound on the sets it has not seen.
func (s *exactSearch) expand(open coloring.Set, weight int64, edgesLeft, room int) int64 {
	if weight > s.heaviest {
		s.best, s.heaviest = slices.Clone(s.chosen), weight
	}
	packed := weight + s.knapsack(open, room)
	if packed <= s.heaviest {
		return 0
	}
	// Dropping one end of each inner edge leaves an independent set.
	base, extras := weight, 0
	for v := range open.All() {
		extras++
		if extras > edgesLeft {
			break
		}
		base += s.weights[v]
	}
	const pollEvery = 64 // nodes
	next := coloring.NewSet(s.graph.Len())
	for _, b := range slices.Backward(s.cover(open)) {
		bound, v := min(base+b.bound, packed), b.vertex
		if bound <= s.heaviest {
			break
		}
		s.nodesLeft--
		if s.nodesLeft < 0 || s.nodesLeft%pollEvery == 0 && s.ctx.Err() != nil {
			return bound
		}
		open.Remove(v)
		left := edgesLeft - s.chosen.Common(s.graph.Row(v))
		s.chosen.Add(v)
		copy(next, open)
		if edgesLeft == 0 {
			next.Drop(s.graph.Row(v))
		}
		if edgesLeft > 0 || s.byDensity != nil {
			for u := range next.All() {
				if s.sizes[u] > room-s.sizes[v] || s.chosen.Common(s.graph.Row(u)) > left {
					next.Remove(u)
				}
			}
		}
		if s.expand(next, weight+s.weights[v], left, room-s.sizes[v]) > 0 {
			return bound
		}
		s.chosen.Remove(v)
	}
	return 0
}

// cover pays for the open vertices with weighted cliques, and lists the vertices
// in the order they are paid off.
func (s *exactSearch) cover(open coloring.Set) []branch {
	for v := range open.All() {
		s.residual[v] = s.weights[v]
	}
	branches := make([]branch, 0, open.Common(open))
	unpaid, candidates := slices.Clone(open), slices.Clone(open)
	var clique []int
	var paid int64
	for unpaid.First() >= 0 {
		copy(candidates, unpaid)
		clique = clique[:0]
		price := s.residual[unpaid.First()]
		for v := candidates.First(); v >= 0; v = candidates.First() {
			clique = append(clique, v)
			price = min(price, s.residual[v])
			candidates.Keep(s.graph.Row(v))
		}
		paid += price
		for _, v := range clique {
			s.residual[v] -= price
			if s.residual[v] == 0 {
				unpaid.Remove(v)
				branches = append(branches, branch{vertex: v, bound: paid})
			}
		}
	}
	return branches
}

// knapsack is Dantzig's bound on the weight that fits in room.
func (s *exactSearch) knapsack(open coloring.Set, room int) (bound int64) {
	if s.byDensity == nil {
		const unlimited = 1 << 62 // with room to add a weight
		return unlimited
	}
	for _, v := range s.byDensity {
		if !open.Has(v) {
			continue
		}
		if s.sizes[v] > room {
			return bound + s.weights[v]*int64(room)/int64(s.sizes[v])
		}
		bound, room = bound+s.weights[v], room-s.sizes[v]
	}
	return bound
}
