package constraint

import "ettp-cg/internal/model/primitive"

// seatFine is the first fine of one student too many. It is below 1, and so low that a full slot
// or room is a soft wall: exams can then change places through it, one at a time.
func seatFine(students, items int) float32 {
	const perItem = 0.5 // of mean size
	return perItem / float32(max(students/max(items, 1), 1))
}

// over is the breaches of a limit that is exceeded by so much, which may be negative.
func over[N int | int32](excess N) int64 { return int64(max(excess, 0)) }

// load follows the summed sizes in each slot.
type load struct {
	view
	primitive.Load
	excess []int // per slot; negative while there is room
}

func (s *Set) addLoad(l primitive.Load) {
	students := 0
	for _, size := range l.Size {
		students += size
	}
	s.addSizes(l.Size)
	maker := func() term { return &load{Load: l, excess: make([]int, len(l.Limit))} }
	s.add(maker, func(v int) bool { return l.Size[v] > 0 }, len(l.Limit), seatFine(students, len(l.Size)))
}

func (s *Set) addSizes(sizes []int) {
	if s.Sizes == nil {
		s.Sizes = make([]int, len(sizes))
	}
	for v, size := range sizes {
		s.Sizes[v] = max(s.Sizes[v], size)
	}
}

// fill adds to a slot.
func (l *load) fill(s *Score, slot int32, size int) {
	before := l.excess[slot]
	after := before + size
	l.excess[slot] = after
	switch {
	case before <= 0 && after <= 0:
	case l.Weight == 0:
		s.breach(over(after)-over(before), l.fines[slot])
	default:
		s.Cost += l.Weight * (over(after) - over(before))
	}
}

func (l *load) recount() (s Score) {
	for t, limit := range l.Limit {
		l.excess[t] = -limit
	}
	for v, slot := range l.slots {
		l.fill(&s, slot, l.Size[v])
	}
	return s
}

func (l *load) move(v int, from int32) (s Score) {
	l.fill(&s, from, -l.Size[v])
	l.fill(&s, l.slots[v], l.Size[v])
	return s
}

func (l *load) undo(v int, from int32) {
	l.excess[from] -= l.Size[v]
	l.excess[l.slots[v]] += l.Size[v]
}

func (l *load) blame(v int, visit visitor) (cost int64) {
	excess := over(l.excess[l.slots[v]])
	caused := min(excess, int64(l.Size[v]))
	if excess > 0 && l.Weight == 0 {
		visit(int(l.slots[v]), excess, caused)
	}
	return l.Weight * caused
}
