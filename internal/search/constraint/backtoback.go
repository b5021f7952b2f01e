package constraint

import "ettp-cg/internal/model/primitive"

// backToBacks charges for each student with at least one back-to-back.
type backToBacks struct {
	view
	*primitive.BackToBacks
	of    [][]int32 // per vertex: its patterns, once for each time it is in them
	pairs []int32   // per pattern
}

func (s *Set) addBackToBacks(b *primitive.BackToBacks) {
	if b == nil {
		return
	}
	of := make([][]int32, len(s.touching))
	for c, pattern := range b.Patterns {
		for _, v := range pattern.Vertices {
			of[v] = append(of[v], int32(c))
		}
	}
	maker := func() term { return &backToBacks{BackToBacks: b, of: of, pairs: make([]int32, len(b.Patterns))} }
	s.add(maker, func(v int) bool { return of[v] != nil }, 0, 0)
}

func (b *backToBacks) adjacent(s, t int32) int32 {
	d := b.Positions[s] - b.Positions[t]
	return int32(count(d*d == 1))
}

func (b *backToBacks) cost(pattern int32) int64 {
	return b.Weight * int64(b.Patterns[pattern].Students) * int64(min(b.pairs[pattern], 1))
}

func (b *backToBacks) recount() (s Score) {
	clear(b.pairs)
	for c, pattern := range b.Patterns {
		for i, u := range pattern.Vertices {
			for _, v := range pattern.Vertices[:i] {
				b.pairs[c] += b.adjacent(b.slots[u], b.slots[v])
			}
		}
		s.Cost += b.cost(int32(c))
	}
	return s
}

func (b *backToBacks) move(v int, from int32) (s Score) {
	for _, c := range b.of[v] {
		s.Cost -= b.cost(c)
		for _, other := range b.Patterns[c].Vertices {
			if int(other) != v {
				b.pairs[c] += b.adjacent(b.slots[v], b.slots[other]) - b.adjacent(from, b.slots[other])
			}
		}
		s.Cost += b.cost(c)
	}
	return s
}

func (b *backToBacks) undo(v int, from int32) { b.move(v, from) }

func (b *backToBacks) blame(v int, _ visitor) (cost int64) {
	for _, c := range b.of[v] {
		cost += b.cost(c)
	}
	return cost
}
