package moves

import "math/bits"

// prices are those of the vertices of one shelf, for a Kempe swap with another slot.
type prices struct {
	delta [64]int64  // each one's share of its chain's change in cost, less its saving
	links [64]uint64 // its neighbours on the first shelf of the other slot
}

// price fills q for shelf s of slot from, against slot to. It returns the vertices
// without a neighbour on the first shelf of to, and those whose delta is at most limit.
func (b *board) price(s *shelf, from, to int, limit int64, q *prices) (lone, cheap uint64) {
	opposite := b.shelves[to][0].links
	if b.vector {
		left, entered, width := b.first[from], b.first[to], b.blocks*Block
		return priceKernel(s.used, &s.exams, &b.load16[left], &b.load16[entered], b.stride,
			&b.taps[from*width], &b.taps[to*width], to-left, from-entered, b.blocks,
			&opposite[0], &b.Place[to][0], &b.refund[0], limit, q)
	}
	// Neighbours in the two slots move with the chain, so their cost is given back.
	kept := b.pair[from][to] - b.pair[from][from]
	for rest := s.used; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest) & 63
		e := int(s.exams[i])
		q.delta[i] = b.cost(e, to) - b.cost(e, from) + kept*(b.shared(e, to)-b.shared(e, from)) - b.saving[e]
		q.links[i] = opposite[e]
		if q.links[i] == 0 {
			lone |= 1 << i
		}
		if q.delta[i] <= limit {
			cheap |= 1 << i
		}
	}
	return lone, cheap
}
