package moves

import (
	"math"
	"math/bits"

	"ettp-cg/internal/search/constraint"
)

// loneShare is the share of passes, out of 256, in which vertices without a neighbour
// in the other slot may move. They are cheap to accept and dear to apply, and would
// otherwise take most of the time while changing little.
const loneShare = 128

// never is a limit that no move meets.
const never = math.MinInt64

// kempe finds every Kempe chain between two random slots and swaps those that pass
// the Metropolis test.
func (w *Walker) kempe() {
	a := w.Random.Below(w.Slots())
	if w.Vertices() < w.Slots() {
		a = int(w.slot[w.Random.Below(w.Vertices())]) // most slots are empty
	}
	b := w.Random.other(w.Slots(), a)
	limit := int64(never)
	if w.Random.next()&255 < loneShare && !w.penalised {
		limit = w.threshold()
	}
	if len(w.shelves[a]) == 1 && len(w.shelves[b]) == 1 && !w.mayClash() {
		w.kempeWord(a, b, limit)
	} else {
		w.kempeShelves(a, b, limit)
	}
}

func (w *Walker) mayClash() bool { return w.penalised || w.Model.Clashes != nil }

// kempeWord is the common case: each slot fits one word, and no slot holds a clash.
func (w *Walker) kempeWord(a, b int, loneLimit int64) {
	shelfA, shelfB := w.shelves[a][0], w.shelves[b][0]
	pricesA, pricesB := &w.pass[0], &w.pass[1]
	loneA, cheapA := w.price(shelfA, a, b, loneLimit, pricesA)
	loneB, cheapB := w.price(shelfB, b, a, loneLimit, pricesB)
	w.Moves += int64(1 + bits.OnesCount64(shelfA.used) + bits.OnesCount64(shelfB.used))
	swapA, swapB := loneA&cheapA, loneB&cheapB
	if w.tracker != nil {
		swapA, swapB = w.allowedLone(a, b, swapA, swapB, loneLimit)
	}
	for rest := shelfA.used &^ loneA; rest != 0; {
		var delta int64
		var chainB uint64
		chainA := rest & -rest
		for frontA := chainA; frontA != 0; chainA |= frontA {
			var frontB uint64
			for ; frontA != 0; frontA &= frontA - 1 {
				i := bits.TrailingZeros64(frontA) & 63
				delta += pricesA.delta[i]
				frontB |= pricesA.links[i]
			}
			frontB &^= chainB
			for chainB |= frontB; frontB != 0; frontB &= frontB - 1 {
				i := bits.TrailingZeros64(frontB) & 63
				delta += pricesB.delta[i]
				frontA |= pricesB.links[i]
			}
			frontA &^= chainA
		}
		rest &^= chainA
		if limit := w.threshold(); delta <= limit && (w.tracker == nil || w.allowsChain(a, b, chainA, chainB, limit)) {
			swapA, swapB = swapA|chainA, swapB|chainB
		}
	}
	if swapA|swapB == 0 {
		return
	}
	// Arrivals take free places only, so the marked places still hold the marked vertices.
	for swapA|swapB != 0 {
		if swapA != 0 {
			i := bits.TrailingZeros64(swapA) & 63
			swapA &= swapA - 1
			w.total += pricesA.delta[i]
			w.relocate(int(shelfA.exams[i]), b)
		}
		if swapB != 0 {
			i := bits.TrailingZeros64(swapB) & 63
			swapB &= swapB - 1
			w.total += pricesB.delta[i]
			w.relocate(int(shelfB.exams[i]), a)
		}
	}
	w.record()
}

// allowedLone returns those of the marked lone vertices that the tracker lets move.
func (w *Walker) allowedLone(a, b int, cheapA, cheapB uint64, limit int64) (swapA, swapB uint64) {
	for cheapA|cheapB != 0 { // by turns, so that each slot makes room for the other's
		if bit := cheapA & -cheapA; bit != 0 && w.allowsChain(a, b, bit, 0, limit) {
			swapA |= bit
		}
		if bit := cheapB & -cheapB; bit != 0 && w.allowsChain(a, b, 0, bit, limit) {
			swapB |= bit
		}
		cheapA, cheapB = cheapA&(cheapA-1), cheapB&(cheapB-1)
	}
	return swapA, swapB
}

// allowsChain is allows for the marked vertices of kempeWord. It puts their savings back into their prices.
func (w *Walker) allowsChain(a, b int, chainA, chainB uint64, limit int64) bool {
	var delta int64
	w.steps = w.steps[:0]
	gather := func(q *prices, chain uint64, from, to int) {
		for ; chain != 0; chain &= chain - 1 {
			i := bits.TrailingZeros64(chain) & 63
			e := w.shelves[from][0].exams[i]
			q.delta[i] += w.saving[e]
			delta += q.delta[i]
			w.steps = append(w.steps, constraint.Step{Vertex: e, To: int32(to)})
		}
	}
	gather(&w.pass[0], chainA, a, b)
	gather(&w.pass[1], chainB, b, a)
	return w.allows(w.steps, delta, limit)
}

// side is one shelf's part in kempeShelves.
type side struct {
	prices
	*shelf
	rest     uint64 // vertices in no chain yet
	to       int
	from, up int // the range of sides that can hold neighbours
}

// kempeShelves handles slots of any size. Where there may be clashes, a chain also takes in
// neighbours within its own slot, so that they move as one.
func (w *Walker) kempeShelves(a, b int, loneLimit int64) {
	split := len(w.shelves[a])
	count := split + len(w.shelves[b])
	for len(w.sides) < count {
		w.sides = append(w.sides, side{})
	}
	sides := w.sides[:count]
	w.Moves++
	for k := range sides {
		s, from, index := &sides[k], a, k
		s.to, s.from, s.up = b, split, count
		if k >= split {
			from, index, s.to, s.from, s.up = b, k-split, a, 0, split
		}
		if w.mayClash() {
			s.from, s.up = 0, count
		}
		s.shelf = w.shelves[from][index]
		w.price(s.shelf, from, s.to, 0, &s.prices)
		s.rest = s.used
		w.Moves += int64(bits.OnesCount64(s.used))
	}
	// The chains are applied together at the end, so the bits of waiting vertices do not change.
	w.steps = w.steps[:0]
	var accepted int64
	for k := range sides {
		for sides[k].rest != 0 {
			start := len(w.steps)
			delta := w.growChain(sides, k)
			chain, limit := w.steps[start:], loneLimit
			if len(chain) > 1 {
				limit = w.threshold()
			}
			passes := delta <= limit
			if passes && w.tracker != nil {
				for _, s := range chain {
					delta += w.saving[s.Vertex]
				}
				passes = w.allows(chain, delta, limit)
			}
			if passes {
				accepted += delta
			} else {
				w.steps = w.steps[:start]
			}
		}
	}
	if len(w.steps) > 0 {
		w.commit(w.steps, accepted)
	}
}

// growChain appends to w.steps the chain of the first waiting vertex of sides[k].
func (w *Walker) growChain(sides []side, k int) (delta int64) {
	queue := append(w.queue[:0], int32(k<<6|bits.TrailingZeros64(sides[k].rest)))
	sides[k].rest &= sides[k].rest - 1
	steps, barred := w.steps, false
	for head := 0; head < len(queue); head++ {
		s, i := &sides[queue[head]>>6], queue[head]&63
		e := s.exams[i]
		delta += s.delta[i]
		barred = barred || s.delta[i] > Closed/2 // the sum of many such would overflow
		steps = append(steps, constraint.Step{Vertex: e, To: int32(s.to)})
		for j := s.from; j < s.up; j++ {
			other := &sides[j]
			reached := other.shelf.links[e] & other.rest
			for other.rest ^= reached; reached != 0; reached &= reached - 1 {
				queue = append(queue, int32(j<<6|bits.TrailingZeros64(reached)))
			}
		}
	}
	w.queue, w.steps = queue, steps
	if barred {
		return Closed
	}
	return delta
}
