package search

import "ettp-cg/ettp"

// seatsTerm keeps the seats of each slot.
type seatsTerm struct {
	in     *ettp.Instance
	seated []int
}

// overflow counts a breach for every few students too many, so that a crowded slot
// does not outweigh all other rules.
func (t *seatsTerm) overflow(slot int32) int64 {
	seats := t.in.Slots[slot].Seats
	if seats == 0 || t.seated[slot] <= seats {
		return 0
	}
	return int64(1 + (t.seated[slot]-seats)/(1+seats/64))
}

func (t *seatsTerm) start(slots []int32) (s score) {
	t.seated = make([]int, len(t.in.Slots))
	for e, slot := range slots {
		t.seated[slot] += len(t.in.Candidates(e))
	}
	for slot := range t.seated {
		s.breaches += t.overflow(int32(slot))
	}
	return s
}

func (t *seatsTerm) moved(slots []int32, e int, from int32) score {
	to, size := slots[e], len(t.in.Candidates(e))
	before := t.overflow(from) + t.overflow(to)
	t.seated[from] -= size
	t.seated[to] += size
	return score{breaches: t.overflow(from) + t.overflow(to) - before}
}
