package search

import "ettp-cg/ettp"

// studentsTerm charges for each student with at least one back-to-back.
type studentsTerm struct {
	in        *ettp.Instance
	positions []int
	price     int64
	pairs     []int32 // back-to-backs per student
}

func (t *studentsTerm) adjacent(a, b int32) int32 {
	d := t.positions[a] - t.positions[b]
	return int32(bit(d*d == 1))
}

func (t *studentsTerm) start(slots []int32) (s score) {
	t.positions, t.pairs = t.in.Positions(), make([]int32, len(t.in.Students))
	for k, student := range t.in.Students {
		for i, a := range student.Exams {
			for _, b := range student.Exams[:i] {
				t.pairs[k] += t.adjacent(slots[a], slots[b])
			}
		}
		s.cost += t.price * int64(min(t.pairs[k], 1))
	}
	return s
}

func (t *studentsTerm) moved(slots []int32, e int, from int32) score {
	var change int32
	for _, k := range t.in.Candidates(e) {
		pairs := t.pairs[k]
		for _, other := range t.in.Students[k].Exams {
			if int(other) != e {
				pairs += t.adjacent(slots[e], slots[other]) - t.adjacent(from, slots[other])
			}
		}
		change += min(pairs, 1) - min(t.pairs[k], 1)
		t.pairs[k] = pairs
	}
	return score{cost: t.price * int64(change)}
}
