// Package pricing finds columns for the masters: heavy independent sets (plain,
// with a few edges allowed inside, or limited in size) and cheap cliques.
package pricing

// Limits says which vertex sets are columns. The zero value means independent sets.
type Limits struct {
	Edges    int   // edges allowed inside a set
	Size     []int // of each vertex; read only with a Capacity
	Capacity int   // on the summed sizes; 0 is unlimited
}

// Plain reports whether the columns are ordinary independent sets.
func (l Limits) Plain() bool { return l.Edges == 0 && l.Capacity == 0 }

// PerClique is how many vertices of one clique a set can hold.
func (l Limits) PerClique() int {
	m := 1
	for m*(m+1)/2 <= l.Edges {
		m++
	}
	return m
}

func (l Limits) size(v int) int {
	if l.Capacity == 0 {
		return 0
	}
	return l.Size[v]
}
