package coloring

import (
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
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
