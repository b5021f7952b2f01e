package constraint

import (
	"math"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// free is the seats that a room has left throughout a slot. It is negative if there are too few.
func (s *seating) free(slot, room int32) int32 {
	if s.ownPools {
		return -s.excess[int(slot)*s.rooms+int(room)]
	}
	excess := int32(math.MinInt32)
	for _, pool := range s.Pools(int(slot), int(room)) {
		excess = max(excess, s.excess[pool])
	}
	return -excess
}

// intrusion prices a booking's joining whoever is in a room: mixed durations, not being alone, and extra time.
func (s *seating) intrusion(q *booking, slot, room int32, stiffness float64) (price float64) {
	k := int(slot)*s.rooms + int(room)
	if s.cells[k].durations > 0 && s.mix[k*s.durations+q.Duration] == 0 {
		price = float64(s.Mixed)
	}
	if s.anyOverrun {
		price += stiffness * float64(s.fines[len(s.excess)+k]) * float64(s.cells[k].lingering)
		for _, later := range q.RunsInto(int(slot)) {
			k := later*s.rooms + int(room)
			price += stiffness * float64(s.fines[len(s.excess)+k]) * float64(s.cells[k].sitting)
		}
	}
	if s.cells[k].company == 0 {
		return price
	}
	price += float64(q.AloneWeight)
	if q.Alone {
		price += stiffness * float64(s.fines[len(s.excess)+k]) * float64(s.cells[k].company)
	}
	for _, other := range s.Overlaps[slot] {
		k := other*s.rooms + int(room)
		c := &s.cells[k]
		if c.company == 1 {
			price += float64(c.wishes)
		}
		if c.alone > 0 {
			price += stiffness * float64(s.fines[len(s.excess)+k]) * float64(c.alone)
		}
	}
	return price
}

// crowding prices the seats that more students in a room would lack.
func (s *seating) crowding(slot, room, students int32, stiffness float64) (price float64) {
	if s.ownPools && s.free(slot, room) >= students {
		return 0
	}
	for _, k := range s.Pools(int(slot), int(room)) {
		if excess := s.excess[k] + students; excess > 0 {
			price += stiffness * float64(s.fines[k]) * float64(min(excess, students))
		}
	}
	return price
}

// choose leaves in s.chosen the cheapest shares it finds for a booking, and reports whether
// they cost at most limit. Of equally cheap rooms it takes the smallest.
func (s *seating) choose(q *booking, slot int32, limit, stiffness float64) bool {
	floor := float64(q.floor)
	if limit < floor {
		return false
	}
	row, best, found := q.Cost[slot], math.Nextafter(limit, math.Inf(1)), int32(noRoom)
	for _, room := range q.rooms[q.smallest:] {
		price := float64(row[room])
		if price >= best || row[room] == primitive.Closed {
			continue
		}
		price += s.crowding(slot, room, int32(q.Size), stiffness)
		if price >= best {
			continue
		}
		price += s.intrusion(q, slot, room, stiffness)
		if price < best {
			best, found = price, room
			if best <= floor {
				break
			}
		}
	}
	s.chosen = s.chosen[:0]
	if found != noRoom {
		s.chosen = append(s.chosen, share{found, int32(q.Size)})
	}
	least := float64(s.Split + q.WholeWeight)
	for k := 0; k < len(q.groups) && best > least; k++ {
		best = s.split(q, slot, q.groups[k], best, stiffness)
	}
	if q.to-q.from > 1 && best > least+float64(s.Far) {
		s.split(q, slot, q.rooms, best, stiffness)
	}
	return len(s.chosen) > 0
}

// split fills some of the given rooms, greedily by price per seat. If that costs less than
// best it becomes s.chosen. It returns the lower of the two prices.
func (s *seating) split(q *booking, slot int32, rooms []int32, best, stiffness float64) float64 {
	row, left, extra := q.Cost[slot], int32(q.Size), 0.0
	s.trial = s.trial[:0]
	for left > 0 && len(s.trial) < q.to-q.from {
		found, cheapest := share{room: noRoom}, math.Inf(1)
		for _, room := range rooms {
			if row[room] == primitive.Closed {
				continue
			}
			students := min(s.free(slot, room), left)
			if students <= 0 || slices.ContainsFunc(s.trial, func(held share) bool { return held.room == room }) {
				continue
			}
			price := float64(1+row[room]+s.Split) + s.intrusion(q, slot, room, stiffness)
			if students < left {
				price += float64(s.Split) // it brings on another room
			}
			price /= float64(students)
			if price < cheapest {
				found, cheapest = share{room, students}, price
			}
		}
		if found.room == noRoom {
			break
		}
		s.trial, left = append(s.trial, found), left-found.students
		extra += s.intrusion(q, slot, found.room, stiffness)
	}
	if len(s.trial) == 0 { // all are full, but the booking must go somewhere
		k := slices.IndexFunc(rooms, func(room int32) bool { return row[room] < primitive.Closed })
		if k < 0 {
			return best
		}
		s.trial, extra = append(s.trial, share{room: rooms[k]}), s.intrusion(q, slot, rooms[k], stiffness)
	}
	if left > 0 {
		s.trial[0].students += left
		extra += s.crowding(slot, s.trial[0].room, s.trial[0].students, stiffness)
	}
	price := extra + float64(s.ownCost(q, slot, s.trial))
	if price >= best {
		return best
	}
	s.chosen = append(s.chosen[:0], s.trial...)
	return price
}
