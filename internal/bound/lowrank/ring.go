package lowrank

import (
	"slices"

	"ettp-cg/internal/bound/relax"
)

// NewRing lays the slots on a ring on which distance says as much as it can about their costs. A gap keeps
// the two ends out of each other's reach, and the anchor sits in its middle.
//
// The places are the calendar's cells, unless costs go by the clock: two slots then cost more within a day
// than over a night. So the days, which are given for each slot if there are dates, are moved apart.
func NewRing(problem *relax.Relaxation, days []int) relax.Ring {
	best, most := around(problem, problem.Positions, 1)
	if problem.ByDistance() || days == nil || days[len(days)-1] == 0 {
		return best
	}
	perDay := cellsPerDay(problem.Positions, days)
	for night := range perDay {
		places := make([]int, problem.Slots())
		for t, cell := range problem.Positions {
			places[t] = cell + night*days[t]
		}
		ring, seen := around(problem, places, perDay+night)
		// A longer ring is slower and its relaxation weaker, so it must see a good deal more.
		const leastGain, longest = 20, 256
		if night == 0 || seen > most+most/leastGain && ring.Size <= longest {
			best, most = ring, seen
		}
	}
	return best
}

// cellsPerDay is the fewest under which each day's cells lie in one row of the grid.
func cellsPerDay(cells, days []int) int {
	for perDay := 1; perDay <= len(cells); perDay++ {
		first, last := 0, 0
		for t, cell := range cells {
			first, last = min(first, cell-perDay*days[t]), max(last, cell-perDay*days[t])
		}
		if last-first < perDay {
			return perDay
		}
	}
	return 1
}

// around closes the places into a ring, and sums the least cost of each two slots' distance.
func around(problem *relax.Relaxation, places []int, day int) (ring relax.Ring, seen int64) {
	span := places[len(places)-1] + 1
	least := slices.Repeat([]int64{relax.Closed}, span)
	for s := range places {
		for t := range s {
			d := places[s] - places[t]
			least[d] = min(least[d], problem.Each(s, t))
		}
	}
	gap := 1
	for s := range places {
		for t := range s {
			d := places[s] - places[t]
			seen += least[d]
			if least[d] > 0 {
				gap = max(gap, d|1)
			}
		}
	}
	// With whole days on the ring, one frequency can tell day from night.
	for (span+gap)%day != 0 {
		gap++
	}
	return relax.Ring{Size: span + gap, Anchor: span + gap/2, Places: places}, seen
}
