package moves

import (
	"slices"

	"ettp-cg/internal/search/constraint"
)

// shift moves one vertex to another slot. Some of the time a vertex there moves too, to the
// slot just left or to a third one. It can make and repair clashes, where those are allowed.
func (w *Walker) shift() {
	const kinds, swap, eject = 8, 0, 1 // the other kinds move one vertex alone
	w.Moves += 2
	e := w.Random.Below(w.Vertices())
	from := int(w.slot[e])
	to := w.Random.other(w.Slots(), from)
	if home := w.home(e); home >= 0 && home != from && w.Random.Below(2) == 0 {
		to = home // changes are scarce, so offer to give this one back
	}
	w.steps = append(w.steps[:0], step(e, to))
	if kind := w.Random.Below(kinds); kind == swap || kind == eject {
		partner := w.onlyNeighbour(e, to)
		if partner < 0 {
			partner = w.Random.Below(w.Vertices())
		}
		if kind == eject {
			from = w.Random.other(w.Slots(), int(w.slot[partner]))
		}
		if partner != e {
			w.steps = append(w.steps, step(partner, from))
		}
	}
	w.attemptFree(w.steps, w.threshold())
}

// home is the slot that a limit on changes would like e in, or a negative number.
func (p *Landscape) home(e int) int {
	if p.Model.Changes == nil || p.Model.Changes.Homes[e] == nil {
		return -1
	}
	return p.Model.Changes.Homes[e][0].Slot
}

// drag moves one end of a hard link, and the other end to some slot that keeps the link.
func (w *Walker) drag() {
	w.Moves += 4
	l := &w.links[w.Random.Below(len(w.links))]
	to := w.Random.other(w.Slots(), int(w.slot[l.First]))
	first := w.Random.Below(w.Slots())
	for k := range w.Slots() {
		if t := (first + k) % w.Slots(); !l.Broken(to, t) {
			w.steps = append(w.steps[:0], step(l.First, to), step(l.Second, t))
			w.attemptFree(w.steps, w.threshold())
			return
		}
	}
}

// attemptFree is attempt for any move of a few different vertices.
func (w *Walker) attemptFree(steps []constraint.Step, limit int64) {
	if w.Model.Clashes != nil || !w.clashes(steps) {
		w.attempt(steps, w.deltaOf(steps), limit)
	}
}

// clashes reports whether a move would put neighbours in one slot.
func (b *board) clashes(steps []constraint.Step) bool {
	for _, s := range steps {
		for k, shelf := range b.shelves[s.To] {
			staying := shelf.links[s.Vertex]
			for _, r := range steps {
				if b.slot[r.Vertex] == s.To && int(b.position[r.Vertex]>>6) == k {
					staying &^= 1 << (b.position[r.Vertex] & 63)
				}
			}
			if staying != 0 {
				return true
			}
		}
		if slices.ContainsFunc(steps, func(r constraint.Step) bool { return r.To == s.To && b.graph.Adjacent(int(r.Vertex), int(s.Vertex)) }) {
			return true
		}
	}
	return false
}

// deltaOf is the change in pair and place cost.
func (b *board) deltaOf(steps []constraint.Step) (delta int64) {
	for k, s := range steps {
		e, from, to := int(s.Vertex), b.slot[s.Vertex], s.To
		delta += b.cost(e, int(to)) - b.cost(e, int(from))
		for _, r := range steps[:k] {
			if shared := int64(b.graph.Weight(e, int(r.Vertex))); shared != 0 {
				was, now := b.slot[r.Vertex], r.To
				delta += shared * (b.pair[to][now] - b.pair[to][was] - b.pair[from][now] + b.pair[from][was])
			}
		}
	}
	return delta
}
