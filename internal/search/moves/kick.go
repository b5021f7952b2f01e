package moves

import "math/bits"

// kick moves an exam into a slot where one neighbour is in the way, and sends that
// neighbour to a third slot. No Kempe chain does this in one move.
func (w *Walker) kick() {
	w.Moves += 4
	e := w.Random.Below(w.Vertices())
	from := int(w.slot[e])
	to := w.Random.other(w.Slots(), from)
	victim := w.onlyNeighbour(e, to)
	if victim < 0 {
		return
	}
	shared := w.shared(e, to)
	enter := w.cost(e, to) - w.cost(e, from) - w.cost(victim, to)
	limit := w.threshold()
	if enter > limit+shared*w.pair[to][w.beside(to)] {
		return
	}
	refuge, delta := -1, limit+1
	for t := range w.Slots() {
		if t == to || w.shared(victim, t) != 0 || w.graph != w.Model.Graph && w.blocked(victim, t) {
			continue
		}
		// cost saw each of the two exams against the other's old slot.
		seen := w.pair[to][t] + w.pair[from][to] - w.pair[from][t] - w.pair[to][to]
		if d := enter + w.cost(victim, t) + shared*seen; d < delta {
			refuge, delta = t, d
		}
	}
	if refuge >= 0 {
		w.steps = append(w.steps[:0], step(victim, refuge), step(e, to))
		w.attempt(w.steps, delta, limit)
	}
}

// beside is a slot next to t.
func (p *Landscape) beside(t int) int {
	if t == 0 {
		return 1
	}
	return t - 1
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
