package ettp

import (
	"slices"

	"ettp-cg/coloring"
)

// Sitting is a group of exams that hard rules put in one slot, or a lone exam.
type Sitting struct {
	Exams    []int
	Students int          // seats it takes
	Open     coloring.Set // slots that are long enough, large enough and not ruled out
}

// Sittings merges the exams tied by hard Together and SamePaper rules. It returns the groups, ordered
// by their first exam, and the group of each exam.
func (in *Instance) Sittings() (sittings []Sitting, of []int) {
	var ties []coloring.Edge
	for _, rule := range in.Rules {
		if rule.Weight == 0 && rule.spec().Ties {
			for _, e := range rule.Exams[1:] {
				ties = append(ties, coloring.Edge{U: rule.Exams[0], V: e})
			}
		}
	}
	groups := coloring.FromEdges(len(in.Exams), ties).Components()
	slices.SortFunc(groups, func(a, b []int) int { return a[0] - b[0] })
	of = make([]int, len(in.Exams))
	for k, group := range groups {
		sitting, minutes := Sitting{Exams: group, Open: coloring.NewSet(len(in.Slots))}, 0
		for _, e := range group {
			of[e] = k
			sitting.Students += len(in.candidates[e])
			minutes = max(minutes, in.Exams[e].Minutes)
		}
		for t, slot := range in.Slots {
			if within(minutes, in.SlotMinutes(t)) && within(sitting.Students, slot.Seats) {
				sitting.Open.Add(t)
			}
		}
		sittings = append(sittings, sitting)
	}
	for _, rule := range in.Rules {
		if spec := rule.spec(); rule.Weight > 0 || !spec.NamesSlots() || len(rule.Rooms) > 0 && (!spec.Confines || len(rule.Slots) == 0) {
			continue // it closes no slot
		}
		listed := coloring.NewSet(len(in.Slots))
		for _, t := range rule.Slots {
			listed.Add(t)
		}
		for _, e := range rule.Exams {
			if rule.spec().Confines {
				sittings[of[e]].Open.Keep(listed)
			} else {
				sittings[of[e]].Open.Drop(listed)
			}
		}
	}
	return sittings, of
}
