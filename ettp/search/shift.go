package search

// walkWithTerms adds the moves that only make sense with terms, because they can
// make or mend a clash.
func (w *walker) walkWithTerms(moves int64) {
	for end := w.moves + moves; w.moves < end; {
		w.shift()
	}
	if !w.repairing {
		w.adapt()
	}
}

// shift moves one sitting to another slot. Some of the time a sitting there moves
// too, to the slot just left or to a third one.
func (w *walker) shift() {
	w.moves += 2
	e := w.rng.below(w.exams())
	from := int(w.slot[e])
	to := w.rng.other(w.slots(), from)
	if w.anchor != nil && w.anchor[e] >= 0 && w.anchor[e] != w.slot[e] && w.rng.below(2) == 0 {
		to = int(w.anchor[e]) // changes are scarce, so offer to give this one back
	}
	w.steps = w.steps[:0]
	w.send(e, to)
	if kind := w.rng.below(8); kind < 2 {
		partner := w.onlyNeighbour(e, to)
		if partner < 0 {
			partner = w.rng.below(w.exams())
		}
		if kind == 1 {
			from = w.rng.other(w.slots(), int(w.slot[partner]))
		}
		if w.sitting[partner][0] != w.sitting[e][0] {
			w.send(partner, from)
		}
	}
	w.attempt(w.steps, w.deltaOf(w.steps), w.threshold())
}

func (w *walker) send(e, to int) {
	for _, member := range w.sitting[e] {
		if int(w.slot[member]) != to {
			w.steps = append(w.steps, step{int32(member), int32(to)})
		}
	}
}

// deltaOf prices any move of a few different exams.
func (b *board) deltaOf(steps []step) (delta int64) {
	for k, s := range steps {
		e, from, to := int(s.exam), int(b.slot[s.exam]), int(s.to)
		delta += b.cost(e, to) - b.cost(e, from)
		for _, r := range steps[:k] {
			if shared := int64(b.graph.Weight(e, int(r.exam))); shared != 0 {
				was, now := int(b.slot[r.exam]), int(r.to)
				delta += shared * (b.between(to, now) - b.between(to, was) - b.between(from, now) + b.between(from, was))
			}
		}
	}
	return delta
}
