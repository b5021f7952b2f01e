package coloring

import "slices"

// Components returns the connected components, each sorted, smallest first. It floods
// by bitset rows: gonum's topo looks up every edge in a map, which takes seconds at
// ten million edges.
func (g *Graph) Components() (components [][]int) {
	unseen, reached := NewSet(g.Len()), NewSet(g.Len())
	for v := range g.Len() {
		unseen.Add(v)
	}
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
