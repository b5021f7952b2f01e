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

// newCore gives rows to the clique and to as many again of its best-connected neighbours.
func newCore(g *coloring.Graph, kernel, clique []int) *subgraph {
	c := &subgraph{}
	members := coloring.NewSet(g.Len())
	for _, v := range clique {
		members.Add(v)
	}
	for v := range g.Len() {
		c.conflicts = append(c.conflicts, g.Row(v))
	}
	others := slices.DeleteFunc(slices.Clone(kernel), members.Has)
	slices.SortStableFunc(others, func(u, v int) int { return members.Common(g.Row(v)) - members.Common(g.Row(u)) })
	taken := min(len(clique), len(others))
	c.rows = slices.Concat(clique, others[:taken])
	c.outside = others[taken:]
	return c
}

// graph is induced by the rows.
func (c *subgraph) graph() *coloring.Graph {
	var edges []coloring.Edge
	for i, u := range c.rows {
		for j, v := range c.rows[:i] {
			if c.conflicts[u].Has(v) {
				edges = append(edges, coloring.Edge{U: i, V: j})
			}
		}
	}
	return coloring.FromEdges(len(c.rows), edges)
}

// vertices names the given rows.
func (c *subgraph) vertices(rows []int32) []int {
	vertices := make([]int, len(rows))
	for k, row := range rows {
		vertices[k] = c.rows[row]
	}
	return vertices
}

// leaf lists the rows that have weight.
func (c *subgraph) leaf(weights []int64) (leaf Node) {
	for k, w := range weights {
		if w > 0 {
			leaf.Vertices = append(leaf.Vertices, c.rows[k])
			leaf.Weights = append(leaf.Weights, w)
		}
	}
	return leaf
}

// grow gives rows to the first few of some vertices outside.
func (c *subgraph) grow(vertices []int, most int) {
	vertices = vertices[:min(len(vertices), most)]
	c.rows = slices.Concat(c.rows, vertices)
	c.outside = slices.DeleteFunc(slices.Clone(c.outside), func(v int) bool { return slices.Contains(vertices, v) })
}

// apart returns the core in which u and v conflict.
func (c *subgraph) apart(u, v int) *subgraph {
	child := *c
	child.conflicts = slices.Clone(c.conflicts)
	child.join(u, v)
	return &child
}

// together returns the core in which u stands for v too.
func (c *subgraph) together(u, v int) *subgraph {
	child := *c
	child.conflicts = slices.Clone(c.conflicts)
	for w := range c.conflicts[v].All() {
		if !c.conflicts[u].Has(w) {
			child.join(u, w)
		}
	}
	child.rows = slices.DeleteFunc(slices.Clone(c.rows), func(w int) bool { return w == v })
	child.merged = append(slices.Clip(c.merged), [2]int{u, v})
	return &child
}

func (c *subgraph) join(u, v int) {
	c.conflicts[u] = slices.Clone(c.conflicts[u])
	c.conflicts[u].Add(v)
	c.conflicts[v] = slices.Clone(c.conflicts[v])
	c.conflicts[v].Add(u)
}
