package coloring

import (
	"math/bits"
	"slices"
)

// EdgeIndex numbers the edges in the order Graph.Edges yields them, and finds a
// number in constant time by ranking within the bitset rows.
type EdgeIndex struct {
	rows  Set
	base  []int32 // per word of rows
	words int
}

// NewEdgeIndex indexes g.
func NewEdgeIndex(g *Graph) *EdgeIndex {
	x := &EdgeIndex{rows: g.rows, base: make([]int32, len(g.rows)), words: g.words}
	next := 0
	for u := range g.Len() {
		// Lower neighbours are ranked with the rest, so start that many early.
		lower, _ := slices.BinarySearch(g.Neighbours(u), int32(u))
		next -= lower
		for k, word := range g.Row(u) {
			x.base[u*g.words+k] = int32(next)
			next += bits.OnesCount64(word)
		}
	}
	return x
}

// Of returns the number of the edge between u and v, which must be adjacent.
func (x *EdgeIndex) Of(u, v int32) int32 {
	u, v = min(u, v), max(u, v)
	k := int(u)*x.words + int(v>>6)
	return x.base[k] + int32(bits.OnesCount64(x.rows[k]&(1<<(v&63)-1)))
}

// Within lists the numbers of the edges of a clique.
func (x *EdgeIndex) Within(clique []int32) []int32 {
	edges := make([]int32, 0, len(clique)*(len(clique)-1)/2)
	for k, u := range clique {
		for _, v := range clique[k+1:] {
			edges = append(edges, x.Of(u, v))
		}
	}
	return edges
}
