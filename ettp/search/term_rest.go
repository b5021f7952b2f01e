package search

import (
	"ettp-cg/coloring"
	"ettp-cg/ettp"
)

// restTerm keeps the Advanced rest rule, seen from each exam: one with a neighbour
// in an adjacent cell must have none in the rest after that pair. It counts the
// fewer of the two groups, which is how many would have to move.
type restTerm struct {
	graph      *coloring.Graph
	positions  []int
	span, rest int
	near       []int16 // per exam and cell: its neighbours there
	breaches   []int16 // per exam
}

func newRestTerm(in *ettp.Instance, goal ettp.Goal) *restTerm {
	n := len(in.Exams)
	return &restTerm{in.Conflicts(), in.Positions(), in.Span(), goal.RestSlots, make([]int16, n*in.Span()), make([]int16, n)}
}

// recount returns the change in the breaches of e, which sits in the given cell.
func (r *restTerm) recount(e, cell int) int64 {
	near := r.near[e*r.span:][:r.span]
	var count int16
	if cell+1+r.rest < len(near) && near[cell+1] > 0 {
		count += min(near[cell+1], sum(near[cell+2:cell+2+r.rest]))
	}
	if cell > 0 && cell+r.rest < len(near) && near[cell-1] > 0 {
		count += min(near[cell-1], sum(near[cell+1:cell+1+r.rest]))
	}
	change := count - r.breaches[e]
	r.breaches[e] = count
	return int64(change)
}

func sum(counts []int16) (total int16) {
	for _, count := range counts {
		total += count
	}
	return total
}

func (r *restTerm) start(slots []int32) (s score) {
	for e, t := range slots {
		for _, u := range r.graph.Neighbours(e) {
			r.near[e*r.span+r.positions[slots[u]]]++
		}
		s.breaches += r.recount(e, r.positions[t])
	}
	return s
}

func (r *restTerm) moved(slots []int32, e int, from int32) score {
	left, entered := r.positions[from], r.positions[slots[e]]
	change := r.recount(e, entered)
	for _, u := range r.graph.Neighbours(e) {
		r.near[int(u)*r.span+left]--
		r.near[int(u)*r.span+entered]++
		change += r.recount(int(u), r.positions[slots[u]])
	}
	return score{breaches: change}
}
