package search

import "math/bits"

// kick moves an exam into a slot where one neighbour is in the way, and sends that
// neighbour to a third slot. No Kempe chain does this in one move.
func (w *walker) kick() {
	w.moves += 4
	e := w.rng.below(w.exams())
	from := int(w.slot[e])
	to := w.rng.other(w.slots(), from)
	victim := w.onlyNeighbour(e, to)
	if victim < 0 {
		return
	}
	shared := w.shared(e, to)
	enter := w.cost(e, to) - w.cost(e, from) - w.cost(victim, to)
	limit := w.threshold()
	if enter > limit+shared*w.table.At(1) {
		return
	}
	refuge, delta := -1, limit+1
	for t := range w.slots() {
		if t == to || w.shared(victim, t) != 0 {
			continue
		}
		// cost saw each of the two exams against the other's old slot.
		seen := w.between(to, t) + w.between(from, to) - w.between(from, t) - w.table[0]
		if d := enter + w.cost(victim, t) + shared*seen; d < delta {
			refuge, delta = t, d
		}
	}
	if refuge >= 0 {
		w.steps = append(w.steps[:0], step{int32(victim), int32(refuge)}, step{int32(e), int32(to)})
		w.commit(w.steps, delta)
	}
}

// onlyNeighbour returns the neighbour of e in slot t if there is exactly one, or -1.
func (b *board) onlyNeighbour(e, t int) int {
	found := -1
	for _, s := range b.shelves[t] {
		if links := s.links[e]; links != 0 {
			if found >= 0 || links&(links-1) != 0 {
				return -1
			}
			found = int(s.exams[bits.TrailingZeros64(links)&63])
		}
	}
	return found
}
