package coloring

import (
	"iter"
	"math/bits"
)

// Set is a fixed-size bitset of vertices. Operands must have the same size.
type Set []uint64

// NewSet returns an empty set with room for vertices 0..n-1.
func NewSet(n int) Set { return make(Set, (n+63)/64) }

// setOf returns the set of the given vertices, with room for 0..n-1.
func setOf(n int, vertices []int) Set {
	s := NewSet(n)
	for _, v := range vertices {
		s.Add(v)
	}
	return s
}

// Has reports whether v is in the set.
func (s Set) Has(v int) bool { return s[v>>6]>>(v&63)&1 != 0 }

// Add puts v in the set.
func (s Set) Add(v int) { s[v>>6] |= 1 << (v & 63) }

// Remove takes v out of the set.
func (s Set) Remove(v int) { s[v>>6] &^= 1 << (v & 63) }

// Keep removes every vertex that is not in t.
func (s Set) Keep(t Set) {
	for k, word := range t[:len(s)] {
		s[k] &= word
	}
}

// Drop removes every vertex that is in t.
func (s Set) Drop(t Set) {
	for k, word := range t[:len(s)] {
		s[k] &^= word
	}
}

// Common counts the vertices in both sets.
func (s Set) Common(t Set) int {
	count := 0
	for k, word := range t[:len(s)] {
		count += bits.OnesCount64(s[k] & word)
	}
	return count
}

// First returns the lowest vertex, or -1 for the empty set.
func (s Set) First() int {
	for k, word := range s {
		if word != 0 {
			return k<<6 | bits.TrailingZeros64(word)
		}
	}
	return -1
}

// All yields the vertices in increasing order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(k<<6 | bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
