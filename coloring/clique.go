package coloring

import (
	"context"
	"slices"
)

// MaxClique returns the largest clique it finds, sorted, and whether it is proven
// largest. It is a bitset branch and bound with greedy-colouring bounds, after San
// Segundo's BBMC. A cancelled call, or one that passes maxNodes, keeps its best.
func MaxClique(ctx context.Context, g *Graph, maxNodes int) (clique []int, exact bool) {
	clique = greedyClique(g)
	order, _ := Peel(g, len(clique))
	slices.SortStableFunc(order, func(u, v int) int { return g.Degree(v) - g.Degree(u) })
	s := cliqueSearch{ctx: ctx, graph: g.Induced(order), size: len(clique), nodesLeft: maxNodes}
	exact = s.expand(setOf(len(order), s.graph.Vertices()))
	if s.best != nil {
		clique = clique[:0]
		for _, v := range s.best {
			clique = append(clique, order[v])
		}
	}
	slices.Sort(clique)
	return clique, exact
}

// greedyClique grows a clique from each of the best-connected vertices.
func greedyClique(g *Graph) []int {
	const starts = 32
	order := g.Vertices()
	slices.SortStableFunc(order, func(u, v int) int { return g.Degree(v) - g.Degree(u) })
	var best []int
	for _, start := range order[:min(starts, len(order))] {
		clique, open := []int{start}, slices.Clone(g.Row(start))
		for _, v := range order {
			if open.Has(v) {
				clique = append(clique, v)
				open.Keep(g.Row(v))
			}
		}
		if len(clique) > len(best) {
			best = clique
		}
	}
	return best
}

type cliqueSearch struct {
	ctx           context.Context
	graph         *Graph
	current, best []int
	size          int
	nodesLeft     int
}

// expand searches the extensions of the current clique and reports whether it saw them all.
func (s *cliqueSearch) expand(open Set) bool {
	if len(s.current) > s.size {
		s.best, s.size = slices.Clone(s.current), len(s.current)
	}
	s.nodesLeft--
	if s.nodesLeft < 0 || s.nodesLeft%64 == 0 && s.ctx.Err() != nil {
		return false
	}
	type branch struct{ vertex, colour int }
	var branches []branch
	rest, class := slices.Clone(open), slices.Clone(open)
	for colour := 1; rest.First() >= 0; colour++ {
		copy(class, rest)
		for v := class.First(); v >= 0; v = class.First() {
			class.Remove(v)
			class.Drop(s.graph.Row(v))
			rest.Remove(v)
			if len(s.current)+colour > s.size {
				branches = append(branches, branch{v, colour})
			}
		}
	}
	for _, b := range slices.Backward(branches) {
		if len(s.current)+b.colour <= s.size {
			break
		}
		copy(class, open)
		class.Keep(s.graph.Row(b.vertex))
		s.current = append(s.current, b.vertex)
		if !s.expand(class) {
			return false
		}
		s.current = s.current[:len(s.current)-1]
		open.Remove(b.vertex)
	}
	return true
}
