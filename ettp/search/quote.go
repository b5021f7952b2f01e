package search

import "math/bits"

// quote prices the exams of one shelf for a Kempe swap with another slot.
type quote struct {
	delta [64]int64  // each exam's share of its chain's change in cost
	links [64]uint64 // its neighbours on the first shelf of the other slot
}

// price fills q for shelf s of slot from, against slot to. It returns the exams
// without a neighbour on the first shelf of to, and those whose delta is at most limit.
func (b *board) price(s *shelf, from, to int, limit int64, q *quote) (lone, cheap uint64) {
	opposite := b.shelves[to][0].links
	if b.vector {
		left, entered := b.column[from], b.column[to]
		return priceKernel(s.used, &s.exams, &b.load16[left-windowBefore], &b.load16[entered-windowBefore], b.stride,
			&b.kernels[window+min(max(entered-left, -window), window)], &opposite[0], limit, q)
	}
	// Neighbours in the two slots move with the chain, so their cost is given back.
	refund := b.between(from, to) - b.table[0]
	for rest := s.used; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest) & 63
		e := int(s.exams[i])
		q.delta[i] = b.cost(e, to) - b.cost(e, from) + refund*(b.shared(e, to)-b.shared(e, from))
		if q.links[i] = opposite[e]; q.links[i] == 0 {
			lone |= 1 << i
		}
		if q.delta[i] <= limit {
			cheap |= 1 << i
		}
	}
	return lone, cheap
}
