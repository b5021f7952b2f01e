package seating

import (
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
)

// Keep shares out the students of split exams anew over the same rooms: first so that no room is too full, and then so
// that as many as possible stay where the instance's Seating has them. A room that is left empty is dropped.
//
// In each slot that is a flow of least cost, found by cancelling negative cycles one student at a time.
func Keep(in *ettp.Instance, solution ettp.Solution) ettp.Solution {
	if in.Seating == nil || solution.Rooms == nil {
		return solution
	}
	k, rooms, splits := newKeeper(Capacity(in), solution), slices.Clone(solution.Rooms), map[int][]split{}
	for e, slot := range solution.Timetable {
		if slot >= 0 {
			rooms[e] = slices.Clone(rooms[e])
			splits[slot] = append(splits[slot], splitsOf(in, rooms[e], toldRooms(in, e))...)
		}
	}
	for _, slot := range slices.Sorted(maps.Keys(splits)) {
		for k.improve(slot, splits[slot]) {
		}
	}
	for e, shares := range rooms {
		if len(in.Candidates(e)) > 0 && solution.Timetable[e] >= 0 {
			rooms[e] = slices.DeleteFunc(shares, isEmpty)
		}
	}
	return ettp.Solution{Timetable: solution.Timetable, Rooms: rooms}
}

func isEmpty(share ettp.Share) bool { return share.Students == 0 }

// split is the students of one exam and class, in several rooms.
type split struct {
	shares []*ettp.Share
	told   map[int]int // by room: those of them who were told to go there
}

func splitsOf(in *ettp.Instance, shares []ettp.Share, told map[int]int) (splits []split) {
	classes := byClass(in, shares)
	for _, share := range shares {
		if own := classes[OfRoom(in, share.Room)]; len(own) > 1 && own[0].Room == share.Room {
			splits = append(splits, split{shares: own, told: told})
		}
	}
	return splits
}

// toldRooms counts by room the students of an exam who were told to go there, if it is still for them.
func toldRooms(in *ettp.Instance, exam int) map[int]int {
	told := map[int]int{}
	for student, place := range in.Seating[exam] {
		if OfStudent(in, student) == OfRoom(in, place.Room) {
			told[place.Room]++
		}
	}
	return told
}

type keeper struct {
	primitive.Capacity
	left []int // seats, by pool
}

func newKeeper(capacity primitive.Capacity, solution ettp.Solution) *keeper {
	k := &keeper{Capacity: capacity, left: slices.Clone(capacity.PoolSeats)}
	for e, shares := range solution.Rooms {
		for _, share := range shares {
			if slot := solution.Timetable[e]; slot >= 0 {
				k.take(slot, share.Room, share.Students)
			}
		}
	}
	return k
}

func (k *keeper) take(slot, room, students int) {
	for _, pool := range k.Pools(slot, room) {
		k.left[pool] -= students
	}
}

func (k *keeper) free(slot, room int) int {
	free := ettp.MaxEnrolments
	for _, pool := range k.Pools(slot, room) {
		free = min(free, k.left[pool])
	}
	return free
}

// arc takes one student from a share to another. One to or from outside stands for a free seat, and has no shares.
type arc struct {
	from, to, cost int
	leaves, joins  *ettp.Share
}

const outside = -1

func (k *keeper) arcs(slot int, splits []split) (arcs []arc) {
	const overfull = 2 * ettp.MaxRooms // more than any cycle can cost otherwise
	count := func(is bool) int {
		if is {
			return 1
		}
		return 0
	}
	for _, s := range splits {
		for _, a := range s.shares {
			arcs = append(arcs, arc{from: outside, to: a.Room, cost: -overfull * count(k.free(slot, a.Room) < 0)})
			if k.free(slot, a.Room) > 0 {
				arcs = append(arcs, arc{from: a.Room, to: outside})
			}
			for _, b := range s.shares {
				if a != b && a.Students > 0 {
					arcs = append(arcs, arc{a.Room, b.Room, count(a.Students <= s.told[a.Room]) - count(b.Students < s.told[b.Room]), a, b})
				}
			}
		}
	}
	return arcs
}

// improve moves students round one cycle of negative cost, if Bellman and Ford's method finds any.
func (k *keeper) improve(slot int, splits []split) bool {
	arcs := k.arcs(slot, splits)
	if arcs == nil {
		return false
	}
	distance, last := map[int]int{}, map[int]arc{}
	for _, a := range arcs {
		distance[a.from], distance[a.to] = 0, 0
	}
	var node int
	for range len(distance) {
		settled := true
		for _, a := range arcs {
			if distance[a.from]+a.cost < distance[a.to] {
				distance[a.to], last[a.to], node, settled = distance[a.from]+a.cost, a, a.to, false
			}
		}
		if settled {
			return false
		}
	}
	for range len(distance) { // back into the cycle
		node = last[node].from
	}
	for a := last[node]; ; a = last[a.from] {
		if a.leaves != nil {
			a.leaves.Students--
			a.joins.Students++
			k.take(slot, a.from, -1)
			k.take(slot, a.to, 1)
		}
		if a.from == node {
			return true
		}
	}
}
