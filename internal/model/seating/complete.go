package seating

import (
	"cmp"
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
)

// Counting says where the numbers of students in an exam's rooms come from.
type Counting int

// The sources, from the least to the most worth a look.
const (
	AsListed  Counting = iota // they were given, or there was no choice
	SharedOut                 // some were missing
	Recounted                 // they did not add up to the exam's students
)

// group is students of one exam and class who are yet to be shared out.
type group struct {
	students int
	shares   []*ettp.Share
}

// Complete gives a number to each Uncounted share, and new ones where those of an exam do
// not add up. Students who fit in none of their rooms go to the last, which is then too full.
func Complete(in *ettp.Instance, solution ettp.Solution) []Counting {
	countings := make([]Counting, len(in.Exams))
	open := map[int][]group{} // by slot
	for e, shares := range solution.Rooms {
		slot := max(solution.Timetable[e], ettp.Unplaced)
		classes := OfExam(in, e)
		for class, listed := range byClass(in, shares) {
			g, counting := settle(classes[class], listed)
			countings[e] = max(countings[e], counting)
			if g.shares != nil {
				open[slot] = append(open[slot], g)
			}
		}
	}
	if len(open) == 0 {
		return countings
	}
	capacity := Capacity(in)
	left := slices.Clone(capacity.PoolSeats)
	take := func(slot int, share ettp.Share) {
		for k := 0; slot >= 0 && k < len(capacity.Pools(slot, share.Room)); k++ {
			left[capacity.Pools(slot, share.Room)[k]] -= max(share.Students, 0)
		}
	}
	for e, shares := range solution.Rooms {
		for _, share := range shares {
			take(solution.Timetable[e], share)
		}
	}
	for _, slot := range slices.Sorted(maps.Keys(open)) {
		divide(open[slot], freeSeats(in, capacity, left, slot))
		for _, g := range open[slot] {
			for _, share := range g.shares {
				take(slot, *share)
			}
		}
	}
	return countings
}

func byClass(in *ettp.Instance, shares []ettp.Share) map[Class][]*ettp.Share {
	listed := map[Class][]*ettp.Share{}
	for k, share := range shares {
		class := OfRoom(in, share.Room)
		listed[class] = append(listed[class], &shares[k])
	}
	return listed
}

// settle settles what it can of the shares of some students, and returns the rest.
func settle(students int, listed []*ettp.Share) (group, Counting) {
	rest, counting := group{students: students}, SharedOut
	for _, share := range listed {
		if share.Students == Uncounted {
			rest.shares = append(rest.shares, share)
		} else {
			rest.students -= share.Students
		}
	}
	if rest.students < 0 || rest.students > 0 && rest.shares == nil {
		rest, counting = group{students: students, shares: listed}, Recounted
	}
	for _, share := range rest.shares {
		share.Students = 0
	}
	if len(rest.shares) > 1 {
		return rest, counting
	}
	if len(rest.shares) == 1 {
		rest.shares[0].Students = rest.students
	}
	if counting == SharedOut {
		counting = AsListed
	}
	return group{}, counting
}

// freeSeats counts the seats of each room that stay free throughout a slot, which may be none.
func freeSeats(in *ettp.Instance, capacity primitive.Capacity, left []int, slot int) (free []int) {
	for k, room := range in.Rooms {
		free = append(free, room.Seats)
		for i := 0; slot >= 0 && i < len(capacity.Pools(slot, k)); i++ {
			free[k] = max(min(free[k], left[capacity.Pools(slot, k)[i]]), 0)
		}
	}
	return free
}

func divide(groups []group, free []int) {
	sizes, rooms := make([]int, len(groups)), make([][]int, len(groups))
	for k, g := range groups {
		sizes[k] = g.students
		for _, share := range g.shares {
			rooms[k] = append(rooms[k], share.Room)
		}
	}
	divided, _ := primitive.Divide(sizes, rooms, free)
	for k, g := range groups {
		left := g.students
		for i, share := range divided[k] {
			g.shares[i].Students = share.Students
			free[share.Room] -= share.Students
			left -= share.Students
		}
		g.shares[len(g.shares)-1].Students += left
	}
	for _, g := range groups {
		g.useEveryRoom(free)
	}
}

// useEveryRoom moves students to the rooms that were listed but not needed.
func (g group) useEveryRoom(free []int) {
	for _, share := range g.shares {
		if share.Students > 0 {
			continue
		}
		fullest := slices.MaxFunc(g.shares, func(a, b *ettp.Share) int { return cmp.Compare(a.Students, b.Students) })
		moved := min(free[share.Room], fullest.Students/2)
		share.Students += moved
		fullest.Students -= moved
		free[share.Room] -= moved
		free[fullest.Room] += moved
	}
}

// Uncounted stands for the Students of a room that is listed without a number.
const Uncounted = -1
