package moves

import "math"

// tradeNoise is the share by which sizes may differ and still count as equal.
const tradeNoise = 0.1

// trade is for a move of a penalty walk that the tracker has refused, most likely for want of seats. It tries again,
// with a vertex of about the same size going the other way. Where rooms are full, little else can move.
func (w *Walker) trade(t *PenaltyWalk, e, to int, delta, limit int64) {
	from, sizes := int(t.slot[e]), w.Constraints.Sizes
	partner, nearest, both := -1, math.Inf(1), delta
	for _, member := range w.tracker.Members[to] {
		u := int(member)
		sum := delta + t.cost(u, from) - t.cost(u, to)
		if sum > limit+w.saving[e]+w.saving[u] || sum > shut/2 || t.graph.Adjacent(e, u) { // neighbours are for exchange
			continue
		}
		if unlike := math.Abs(float64(sizes[e]-sizes[u]))/float64(sizes[e]+sizes[u]+1) + tradeNoise*w.Random.Unit(); unlike < nearest {
			partner, nearest, both = u, unlike, sum
		}
	}
	w.steps = append(w.steps[:0], step(e, to), step(partner, from))
	if partner >= 0 && w.allows(w.steps, both, limit) {
		t.total += both
		t.shift(e, to)
		t.shift(partner, from)
	}
}
