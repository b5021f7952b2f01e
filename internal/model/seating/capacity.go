package seating

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
)

// Moments lists for each slot the instants at which its seats are counted, and the slots that overlap it, itself
// included. The instants are the starts of the slots during which no further one starts, as rooms are fullest then.
func Moments(in *ettp.Instance) (moments, overlaps [][]int) {
	moments, overlaps = make([][]int, len(in.Slots)), make([][]int, len(in.Slots))
	count := 0
	for t := range in.Slots {
		for other := range in.Slots {
			if in.Overlap(t, other) {
				overlaps[t] = append(overlaps[t], other)
			}
		}
		running := overlaps[t][:slices.Index(overlaps[t], t)+1]
		if t+1 < len(in.Slots) && !slices.ContainsFunc(running, func(s int) bool { return !in.Overlap(s, t+1) }) {
			continue // all of them are still running at the next start
		}
		for _, s := range running {
			moments[s] = append(moments[s], count)
		}
		count++
	}
	return moments, overlaps
}

// Capacity gives each room a pool of seats for each moment.
func Capacity(in *ettp.Instance) (c primitive.Capacity) {
	moments, _ := Moments(in)
	c.Rooms = len(in.Rooms)
	for _, own := range moments {
		for len(c.PoolSeats) <= slices.Max(own)*c.Rooms {
			for _, room := range in.Rooms {
				c.PoolSeats = append(c.PoolSeats, room.Seats)
			}
		}
		for room := range in.Rooms {
			var pools []int32
			for _, moment := range own {
				pools = append(pools, int32(moment*c.Rooms+room))
			}
			c.Add(pools)
		}
	}
	return c
}
