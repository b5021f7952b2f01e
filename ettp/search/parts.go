package search

import (
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
)

// split takes out the exams that can always be placed for free, and divides the rest
// into parts that share no student, smallest first. An exam is free if its
// neighbours' windows cannot cover all the slots.
func split(g *coloring.Graph, slots int, table ettp.Table) (parts [][]int, free []int) {
	const mostParts = 32 // each has a fixed cost, so beyond this small ones are bundled
	shadow := 2*table.Reach() + 1
	core, free := coloring.Peel(g, (slots+shadow-1)/shadow)
	components := g.Induced(core).Components()
	for _, component := range components {
		for k, v := range component {
			component[k] = core[v]
		}
		if last := len(parts) - 1; len(components) > mostParts && last >= 0 && len(parts[last])+len(component) <= len(core)/mostParts {
			parts[last] = append(parts[last], component...)
		} else {
			parts = append(parts, component)
		}
	}
	return parts, free
}

// place gives the exams their cheapest slots, last first, avoiding clashes where it
// can. Between equal slots it takes the emptiest.
func place(in *ettp.Instance, table ettp.Table, tt ettp.Timetable, exams []int) {
	g := in.Conflicts()
	for _, e := range exams {
		tt[e] = ettp.Unplaced
	}
	seated, clashes, costs := make([]int64, len(in.Slots)), make([]int64, len(in.Slots)), make([]int64, len(in.Slots))
	for e, t := range tt {
		if t != ettp.Unplaced {
			seated[t] += int64(len(in.Candidates(e)))
		}
	}
	for _, e := range slices.Backward(exams) {
		clear(clashes)
		clear(costs)
		for k, u := range g.Neighbours(e) {
			if t := tt[u]; t != ettp.Unplaced {
				clashes[t]++
				for s := max(t-table.Reach(), 0); s <= min(t+table.Reach(), len(costs)-1); s++ {
					costs[s] += int64(g.Weights(e)[k]) * table.At(in.Slots[s].Position-in.Slots[t].Position)
				}
			}
		}
		best := 0
		for t := range costs {
			if slices.Compare([]int64{clashes[t], costs[t], seated[t]}, []int64{clashes[best], costs[best], seated[best]}) < 0 {
				best = t
			}
		}
		tt[e] = best
		seated[best] += int64(len(in.Candidates(e)))
	}
}
