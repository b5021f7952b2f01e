package constraint

import "ettp-cg/internal/model/primitive"

// links follows the rules between two vertices. It keeps nothing of its own.
type links struct {
	view
	ends [][]end // per vertex
}

// end is a link seen from one of its vertices.
type end struct {
	*primitive.Relation
	weight       int64
	other, index int32
	second       bool
}

func (s *Set) addLinks(all []primitive.Link) {
	if len(all) == 0 {
		return
	}
	ends := make([][]end, len(s.touching))
	for k, l := range all {
		ends[l.First] = append(ends[l.First], end{l.Relation, l.Weight, int32(l.Second), int32(k), false})
		ends[l.Second] = append(ends[l.Second], end{l.Relation, l.Weight, int32(l.First), int32(k), true})
	}
	s.add(func() term { return &links{ends: ends} }, func(v int) bool { return ends[v] != nil }, len(all), 1)
}

func (l *links) broken(e *end, slot int32) bool {
	if e.second {
		return e.Broken(int(l.slots[e.other]), int(slot))
	}
	return e.Broken(int(slot), int(l.slots[e.other]))
}

func (l *links) charge(s *Score, e *end, times int64) {
	if e.weight == 0 {
		s.breach(times, l.fines[e.index])
	} else {
		s.Cost += times * e.weight
	}
}

func (l *links) recount() (s Score) {
	for v, ends := range l.ends {
		for k := range ends {
			if e := &ends[k]; e.second && l.broken(e, l.slots[v]) {
				l.charge(&s, e, 1)
			}
		}
	}
	return s
}

func (l *links) move(v int, from int32) (s Score) {
	for k := range l.ends[v] {
		e := &l.ends[v][k]
		if times := count(l.broken(e, l.slots[v])) - count(l.broken(e, from)); times != 0 {
			l.charge(&s, e, times)
		}
	}
	return s
}

func (*links) undo(int, int32) {}

func (l *links) blame(v int, visit visitor) (cost int64) {
	for k := range l.ends[v] {
		e := &l.ends[v][k]
		if !l.broken(e, l.slots[v]) {
			continue
		}
		cost += e.weight
		if e.weight == 0 {
			visit(int(e.index), 1, 1)
		}
	}
	return cost
}

func count(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
