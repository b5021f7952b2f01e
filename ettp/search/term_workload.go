package search

import "ettp-cg/ettp"

// workloadTerm keeps one AtMost rule.
type workloadTerm struct {
	in     *ettp.Instance
	rule   ettp.Rule
	days   []int   // per slot
	excess []int32 // per student
}

// recount returns the change in a student's excess, summed over the windows that
// open on the day of one of the exams.
func (t *workloadTerm) recount(slots []int32, student int32) int64 {
	exams := t.in.Students[student].Exams
	if len(exams) <= t.rule.Count {
		return 0
	}
	var excess int32
	for _, first := range exams {
		opens, inside := t.days[slots[first]], 0
		for _, e := range exams {
			inside += bit(uint(t.days[slots[e]]-opens) < uint(t.rule.Days))
		}
		excess += int32(max(inside-t.rule.Count, 0))
	}
	change := excess - t.excess[student]
	t.excess[student] = excess
	return int64(change)
}

func (t *workloadTerm) start(slots []int32) (s score) {
	for slot := range t.in.Slots {
		t.days = append(t.days, t.in.Day(slot))
	}
	t.excess = make([]int32, len(t.in.Students))
	for k := range t.excess {
		s.breaches += t.recount(slots, int32(k))
	}
	return s
}

func (t *workloadTerm) moved(slots []int32, e int, from int32) (s score) {
	if t.days[from] != t.days[slots[e]] {
		for _, k := range t.in.Candidates(e) {
			s.breaches += t.recount(slots, k)
		}
	}
	return s
}
