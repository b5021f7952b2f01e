package coloring

import (
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

var _ graph.Undirected = (*Graph)(nil)

func (g *Graph) holds(id int64) bool { return id >= 0 && id < int64(g.Len()) }

// Node implements gonum's graph.Graph.
func (g *Graph) Node(id int64) graph.Node {
	if !g.holds(id) {
		return nil
	}
	return simple.Node(id)
}

// Nodes implements gonum's graph.Graph.
func (g *Graph) Nodes() graph.Nodes {
	if g.Len() == 0 {
		return graph.Empty
	}
	return iterator.NewImplicitNodes(0, g.Len(), func(id int) graph.Node { return simple.Node(id) })
}

// From implements gonum's graph.Graph.
func (g *Graph) From(id int64) graph.Nodes {
	if !g.holds(id) || g.Degree(int(id)) == 0 {
		return graph.Empty
	}
	neighbours := g.neighbours[id]
	return iterator.NewImplicitNodes(0, len(neighbours), func(k int) graph.Node { return simple.Node(neighbours[k]) })
}

// HasEdgeBetween implements gonum's graph.Graph.
func (g *Graph) HasEdgeBetween(u, v int64) bool {
	return g.holds(u) && g.holds(v) && g.Adjacent(int(u), int(v))
}

// Edge implements gonum's graph.Graph.
func (g *Graph) Edge(u, v int64) graph.Edge {
	if !g.HasEdgeBetween(u, v) {
		return nil
	}
	return simple.Edge{F: simple.Node(u), T: simple.Node(v)}
}

// EdgeBetween implements gonum's graph.Undirected.
func (g *Graph) EdgeBetween(u, v int64) graph.Edge { return g.Edge(u, v) }

// Components returns the connected components, each sorted, smallest first.
func (g *Graph) Components() [][]int {
	var components [][]int
	for _, nodes := range topo.ConnectedComponents(g) {
		component := make([]int, len(nodes))
		for k, node := range nodes {
			component[k] = int(node.ID())
		}
		slices.Sort(component)
		components = append(components, component)
	}
	slices.SortFunc(components, func(a, b []int) int {
		if len(a) != len(b) {
			return len(a) - len(b)
		}
		return a[0] - b[0]
	})
	return components
}
