package coloring

import (
	"context"
	"slices"
)

// Peel repeatedly removes vertices with fewer than k neighbours left. It returns
// the k-core and the removed vertices in order of removal.
func Peel(g *Graph, k int) (core, peeled []int) {
	degree := make([]int, g.Len())
	for v := range degree {
		degree[v] = g.Degree(v)
		if degree[v] < k {
			peeled = append(peeled, v)
		}
	}
	for head := 0; head < len(peeled); head++ {
		for _, u := range g.Neighbours(peeled[head]) {
			degree[u]--
			if degree[u] == k-1 {
				peeled = append(peeled, int(u))
			}
		}
	}
	for v, d := range degree {
		if d >= k {
			core = append(core, v)
		}
	}
	return core, peeled
}

// Kernel returns vertices whose subgraph needs as many colours as g does, given
// that g needs at least k. It removes vertices of degree below k, and dominated
// ones: those whose neighbours all neighbour some other, non-adjacent vertex.
func Kernel(ctx context.Context, g *Graph, k int) []int {
	kept, _ := Peel(g, k)
	alive, dominators := setOf(g.Len(), kept), NewSet(g.Len())
	for changed := true; changed && ctx.Err() == nil; {
		changed = false
		for _, v := range kept {
			if alive.Has(v) && (alive.Common(g.Row(v)) < k || dominated(g, v, alive, dominators)) {
				alive.Remove(v)
				changed = true
			}
		}
	}
	return slices.AppendSeq(kept[:0], alive.All())
}

func dominated(g *Graph, v int, alive, dominators Set) bool {
	copy(dominators, alive)
	dominators.Remove(v)
	for _, u := range g.Neighbours(v) {
		if alive.Has(int(u)) {
			dominators.Keep(g.Row(int(u)))
			if dominators.First() < 0 {
				return false
			}
		}
	}
	return dominators.First() >= 0
}

// Components returns the connected components, each sorted, smallest first. It floods
// by bitset rows: gonum's topo looks up every edge in a map, which takes seconds at
// ten million edges.
func (g *Graph) Components() (components [][]int) {
	unseen, reached := setOf(g.Len(), g.Vertices()), NewSet(g.Len())
	for start := unseen.First(); start >= 0; start = unseen.First() {
		unseen.Remove(start)
		component := []int{start}
		for head := 0; head < len(component); head++ {
			copy(reached, g.Row(component[head]))
			reached.Keep(unseen)
			unseen.Drop(reached)
			component = slices.AppendSeq(component, reached.All())
		}
		slices.Sort(component)
		components = append(components, component)
	}
	slices.SortStableFunc(components, func(a, b []int) int { return len(a) - len(b) })
	return components
}
