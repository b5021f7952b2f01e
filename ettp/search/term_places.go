package search

import "ettp-cg/coloring"

// placesTerm keeps each exam in the slots open to it.
type placesTerm struct{ open []coloring.Set }

func (t placesTerm) shut(e int, slot int32) int64 { return int64(bit(!t.open[e].Has(int(slot)))) }

func (t placesTerm) start(slots []int32) (s score) {
	for e, slot := range slots {
		s.breaches += t.shut(e, slot)
	}
	return s
}

func (t placesTerm) moved(slots []int32, e int, from int32) score {
	return score{breaches: t.shut(e, slots[e]) - t.shut(e, from)}
}
