package search

import (
	"math"
	"math/bits"
)

// loneShare is the share of passes, out of 256, in which exams without a neighbour
// in the other slot may move. They are cheap to accept and dear to apply, and would
// otherwise take most of the time while changing little.
const loneShare = 128

// kempe finds every Kempe chain between two random slots and swaps those that pass
// the Metropolis test.
func (w *walker) kempe() {
	a := w.rng.below(w.slots())
	if w.exams() < w.slots() {
		a = int(w.slot[w.rng.below(w.exams())]) // most slots are empty
	}
	b := w.rng.other(w.slots(), a)
	limit := int64(math.MinInt64)
	if w.rng.next()&255 < loneShare && !w.loose {
		limit = w.threshold()
	}
	if len(w.shelves[a]) == 1 && len(w.shelves[b]) == 1 && w.terms == nil && !w.loose {
		w.kempeWord(a, b, limit)
	} else {
		w.kempeShelves(a, b, limit)
	}
}

// kempeWord is the common case: each slot fits one word, and no slot holds a clash.
func (w *walker) kempeWord(a, b int, loneLimit int64) {
	shelfA, shelfB := w.shelves[a][0], w.shelves[b][0]
	quoteA, quoteB := &w.pair[0], &w.pair[1]
	loneA, cheapA := w.price(shelfA, a, b, loneLimit, quoteA)
	loneB, cheapB := w.price(shelfB, b, a, loneLimit, quoteB)
	w.moves += int64(1 + bits.OnesCount64(shelfA.used) + bits.OnesCount64(shelfB.used))
	swapA, swapB := loneA&cheapA, loneB&cheapB
	for rest := shelfA.used &^ loneA; rest != 0; {
		var delta int64
		var chainB uint64
		chainA := rest & -rest
		for frontA := chainA; frontA != 0; chainA |= frontA {
			var frontB uint64
			for ; frontA != 0; frontA &= frontA - 1 {
				i := bits.TrailingZeros64(frontA) & 63
				delta += quoteA.delta[i]
				frontB |= quoteA.links[i]
			}
			frontB &^= chainB
			for chainB |= frontB; frontB != 0; frontB &= frontB - 1 {
				i := bits.TrailingZeros64(frontB) & 63
				delta += quoteB.delta[i]
				frontA |= quoteB.links[i]
			}
			frontA &^= chainA
		}
		rest &^= chainA
		if delta <= w.threshold() {
			swapA, swapB = swapA|chainA, swapB|chainB
		}
	}
	if swapA|swapB == 0 {
		return
	}
	// Arrivals take free places only, so the marked places still hold the marked exams.
	for swapA|swapB != 0 {
		if swapA != 0 {
			i := bits.TrailingZeros64(swapA) & 63
			swapA &= swapA - 1
			w.total += quoteA.delta[i]
			w.relocate(int(shelfA.exams[i]), b)
		}
		if swapB != 0 {
			i := bits.TrailingZeros64(swapB) & 63
			swapB &= swapB - 1
			w.total += quoteB.delta[i]
			w.relocate(int(shelfB.exams[i]), a)
		}
	}
	w.record()
}

// side is one shelf's part in kempeShelves.
type side struct {
	quote
	links    []uint64
	exams    [64]int32 // a copy, because chains are applied while others wait
	rest     uint64    // exams in no chain yet
	to       int
	from, up int // the range of sides that can hold neighbours
}

// kempeShelves handles slots of any size. With terms, a chain also takes in
// neighbours within its own slot, so that clashes and sittings move as one.
func (w *walker) kempeShelves(a, b int, loneLimit int64) {
	split := len(w.shelves[a])
	count := split + len(w.shelves[b])
	for len(w.sides) < count {
		w.sides = append(w.sides, side{})
	}
	sides := w.sides[:count]
	w.moves++
	for k := range sides {
		s, from, index := &sides[k], a, k
		s.to, s.from, s.up = b, split, count
		if k >= split {
			from, index, s.to, s.from, s.up = b, k-split, a, 0, split
		}
		if w.terms != nil || w.loose {
			s.from, s.up = 0, count
		}
		shelf := w.shelves[from][index]
		w.price(shelf, from, s.to, 0, &s.quote)
		s.links, s.exams, s.rest = shelf.links, shelf.exams, shelf.used
		w.moves += int64(bits.OnesCount64(shelf.used))
	}
	// Without terms the chains are applied together at the end; with terms each is
	// tried as it is found. Either way the bits of waiting exams do not change.
	w.steps = w.steps[:0]
	var accepted int64
	for k := range sides {
		for sides[k].rest != 0 {
			start := len(w.steps)
			delta := w.growChain(sides, k)
			limit := loneLimit
			if len(w.steps) > start+1 {
				limit = w.threshold()
			}
			switch {
			case w.terms != nil:
				w.attempt(w.steps, delta, limit)
				w.steps = w.steps[:0]
			case delta <= limit:
				accepted += delta
			default:
				w.steps = w.steps[:start]
			}
		}
	}
	if len(w.steps) > 0 {
		w.commit(w.steps, accepted)
	}
}

// growChain appends to w.steps the chain of the first waiting exam of sides[k].
func (w *walker) growChain(sides []side, k int) (delta int64) {
	queue := append(w.queue[:0], int32(k<<6|bits.TrailingZeros64(sides[k].rest)))
	sides[k].rest &= sides[k].rest - 1
	steps := w.steps
	for head := 0; head < len(queue); head++ {
		s, i := &sides[queue[head]>>6], queue[head]&63
		e := s.exams[i]
		delta += s.delta[i]
		steps = append(steps, step{exam: e, to: int32(s.to)})
		for j := s.from; j < s.up; j++ {
			other := &sides[j]
			reached := other.links[e] & other.rest
			for other.rest ^= reached; reached != 0; reached &= reached - 1 {
				queue = append(queue, int32(j<<6|bits.TrailingZeros64(reached)))
			}
		}
	}
	w.queue, w.steps = queue, steps
	return delta
}
