package master

import (
	"slices"

	"ettp-cg/coloring"
)

// subgraph is a graph of which only some vertices have rows in the colouring LP. The LP of a
// subgraph bounds that of the graph, and a few dense vertices usually decide it.
type subgraph struct {
	conflicts []coloring.Set // of each vertex; a branch replaces rows and never edits one
	rows      []int
	outside   []int     // the vertices without a row
	merged    [][2]int  // pairs whose first vertex stands for the second, in order
	columns   [][]int   // to start the next LP from; they need not be independent any more
	shares    []float64 // of the first columns, in the last optimum
	weights   []int64   // of the rows, likewise
	value     float64
}

// newSubgraph gives rows to the clique and to as many again of its best-connected neighbours.
func newSubgraph(g *coloring.Graph, kernel, clique []int) *subgraph {
	s := &subgraph{}
	members := coloring.NewSet(g.Len())
	for _, v := range clique {
		members.Add(v)
	}
	for v := range g.Len() {
		s.conflicts = append(s.conflicts, g.Row(v))
	}
	others := slices.DeleteFunc(slices.Clone(kernel), members.Has)
	slices.SortStableFunc(others, func(u, v int) int { return members.Common(g.Row(v)) - members.Common(g.Row(u)) })
	taken := min(len(clique), len(others))
	s.rows = slices.Concat(clique, others[:taken])
	s.outside = others[taken:]
	return s
}

// graph is induced by the rows.
func (s *subgraph) graph() *coloring.Graph {
	var edges []coloring.Edge
	for i, u := range s.rows {
		for j, v := range s.rows[:i] {
			if s.conflicts[u].Has(v) {
				edges = append(edges, coloring.Edge{U: i, V: j})
			}
		}
	}
	return coloring.FromEdges(len(s.rows), edges)
}

// vertices names the given rows.
func (s *subgraph) vertices(rows []int32) []int {
	vertices := make([]int, len(rows))
	for k, row := range rows {
		vertices[k] = s.rows[row]
	}
	return vertices
}

// grow gives rows to the first few of some vertices outside.
func (s *subgraph) grow(vertices []int, most int) {
	vertices = vertices[:min(len(vertices), most)]
	s.rows = slices.Concat(s.rows, vertices)
	s.outside = slices.DeleteFunc(slices.Clone(s.outside), func(v int) bool { return slices.Contains(vertices, v) })
}

// apart returns the subgraph in which u and v conflict.
func (s *subgraph) apart(u, v int) *subgraph {
	child := *s
	child.conflicts = slices.Clone(s.conflicts)
	child.join(u, v)
	return &child
}

// together returns the subgraph in which u stands for v too.
func (s *subgraph) together(u, v int) *subgraph {
	child := *s
	child.conflicts = slices.Clone(s.conflicts)
	for w := range s.conflicts[v].All() {
		if !s.conflicts[u].Has(w) {
			child.join(u, w)
		}
	}
	child.rows = slices.DeleteFunc(slices.Clone(s.rows), func(w int) bool { return w == v })
	child.merged = append(slices.Clip(s.merged), [2]int{u, v})
	return &child
}

func (s *subgraph) join(u, v int) {
	s.conflicts[u] = slices.Clone(s.conflicts[u])
	s.conflicts[u].Add(v)
	s.conflicts[v] = slices.Clone(s.conflicts[v])
	s.conflicts[v].Add(u)
}
