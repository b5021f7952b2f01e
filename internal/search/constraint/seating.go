package constraint

import (
	"math"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// seating follows who is in which room. Unlike a term it has choices to make, so it keeps
// a journal to take them back by. Its constraints are the seats of each pool,
// and then being alone, and clear of extra time, in each slot and room.
type seating struct {
	view
	*roomPlan
	seats Seats

	excess []int32  // per pool; negative while there is room
	cells  []cell   // per slot and room
	mix    []uint16 // per slot, room and duration: the bookings

	members [][]int32 // per slot: its bookings
	places  []int32   // per booking: its place among those
	where   []int32   // per booking: its slot, or -1 while it is unseated

	journal []entry
	saved   []share // the shares that the journal refers to
	waiting []int32
	trial   []share
	chosen  []share
}

// cell is a room during a slot.
type cell struct {
	wishes    int64 // the summed weights of the slot's bookings here that wish to be alone
	company   int32 // the bookings here in this slot and those that overlap it
	alone     int16 // the slot's bookings here that must be alone
	durations int16
	// lingering counts the bookings of earlier slots whose extra time goes on here, and sitting the slot's own.
	lingering, sitting int32
}

// entry is where a booking was before the move on trial.
type entry struct{ booking, slot, from, to int32 }

func newSeating(p *roomPlan) *seating {
	slots := len(p.Overlaps)
	return &seating{
		roomPlan: p, seats: make(Seats, p.shares), excess: make([]int32, len(p.PoolSeats)),
		cells: make([]cell, slots*p.rooms), mix: make([]uint16, slots*p.rooms*p.durations),
		members: make([][]int32, slots), places: make([]int32, len(p.bookings)), where: make([]int32, len(p.bookings)),
	}
}

func (s *seating) start(seats Seats) { copy(s.seats, seats) }

func (s *seating) clear() {
	for k, seats := range s.PoolSeats {
		s.excess[k] = int32(-seats)
	}
	clear(s.cells)
	clear(s.mix)
}

func (s *seating) recount() (total Score) {
	s.clear()
	for t := range s.members {
		s.members[t] = s.members[t][:0]
	}
	s.waiting = s.waiting[:0]
	for k := range s.bookings {
		q := &s.bookings[k]
		if len(s.seats.of(q)) == 0 {
			s.waiting = append(s.waiting, int32(k))
		} else {
			s.enter(&total, int32(k), s.slots[q.Vertex])
		}
	}
	s.seatWaiting(&total, unlimited, overriding)
	return total
}

// enter puts a booking in the slot, in the shares it has.
func (s *seating) enter(total *Score, k, slot int32) {
	s.where[k], s.places[k] = slot, int32(len(s.members[slot]))
	s.members[slot] = append(s.members[slot], k)
	s.occupy(total, &s.bookings[k], slot, s.seats.of(&s.bookings[k]), 1)
}

// leave is the reverse.
func (s *seating) leave(total *Score, k int32) {
	slot := s.where[k]
	members := s.members[slot]
	last := members[len(members)-1]
	members[s.places[k]], s.places[last] = last, s.places[k]
	s.members[slot], s.where[k] = members[:len(members)-1], -1
	s.occupy(total, &s.bookings[k], slot, s.seats.of(&s.bookings[k]), -1)
}

// occupy adds a booking's shares to the tables, or with a sign of -1, takes them off.
func (s *seating) occupy(total *Score, q *booking, slot int32, shares []share, sign int32) {
	total.Cost += int64(sign) * s.ownCost(q, slot, shares)
	for _, held := range shares {
		for _, k := range s.Pools(int(slot), int(held.room)) {
			before := s.excess[k]
			after := before + sign*held.students
			s.excess[k] = after
			if before > 0 || after > 0 {
				total.breach(over(after)-over(before), s.fines[k])
			}
		}
		k := int(slot)*s.rooms + int(held.room)
		if s.durations > 0 {
			s.mixIn(total, k, q.Duration, sign)
		}
		if s.anyAlone {
			s.accompany(total, q, slot, held.room, sign)
		}
		if s.anyOverrun {
			s.linger(total, q, slot, held.room, sign)
		}
	}
}

func (s *seating) mixIn(total *Score, k, duration int, sign int32) {
	bookings := &s.mix[k*s.durations+duration]
	before := *bookings
	*bookings += uint16(sign)
	if before != 0 && *bookings != 0 {
		return
	}
	c := &s.cells[k]
	total.Cost += s.Mixed * int64(max(c.durations+int16(sign), 1)-max(c.durations, 1))
	c.durations += int16(sign)
}

func (s *seating) accompany(total *Score, q *booking, slot, room, sign int32) {
	for _, other := range s.Overlaps[slot] {
		k := other*s.rooms + int(room)
		c := &s.cells[k]
		s.chargeCompany(total, k, -1)
		c.company += sign
		if other == int(slot) {
			c.alone += int16(sign) * int16(count(q.Alone))
			c.wishes += int64(sign) * q.AloneWeight
		}
		s.chargeCompany(total, k, 1)
	}
}

// linger counts a breach for each booking that is still in a room when another's slot starts there.
func (s *seating) linger(total *Score, q *booking, slot, room, sign int32) {
	k := int(slot)*s.rooms + int(room)
	s.cells[k].sitting += sign
	total.breach(int64(sign*s.cells[k].lingering), s.fines[len(s.excess)+k])
	for _, later := range q.RunsInto(int(slot)) {
		k := later*s.rooms + int(room)
		s.cells[k].lingering += sign
		total.breach(int64(sign*s.cells[k].sitting), s.fines[len(s.excess)+k])
	}
}

// breaches counts all that are fined in a cell.
func (c *cell) breaches() int64 { return max(c.intrusions(), 0) + int64(c.lingering*c.sitting) }

func (s *seating) chargeCompany(total *Score, k int, sign int64) {
	c := &s.cells[k]
	if c.company <= 1 {
		return
	}
	total.Cost += sign * c.wishes
	if c.alone > 0 {
		total.breach(sign*c.intrusions(), s.fines[len(s.excess)+k])
	}
}

// intrusions grows with the company, so that sending any one away is progress.
func (c *cell) intrusions() int64 { return int64(c.alone) * int64(c.company-1) }

// ownCost is what a booking's shares cost whoever else is in the rooms.
func (s *seating) ownCost(q *booking, slot int32, shares []share) int64 {
	row := q.Cost[slot]
	cost := row[shares[0].room]
	if len(shares) == 1 {
		return cost
	}
	for k, held := range shares[1:] {
		cost += row[held.room] + s.Split
		if !slices.ContainsFunc(shares[:k+1], func(other share) bool { return s.Near[other.room] == s.Near[held.room] }) {
			cost += s.Far
		}
	}
	return cost + q.WholeWeight
}

// unseat takes a booking out of its rooms, to be seated again by seatWaiting.
func (s *seating) unseat(total *Score, k int32) {
	from := int32(len(s.saved))
	s.saved = append(s.saved, s.seats.of(&s.bookings[k])...)
	s.journal = append(s.journal, entry{k, s.where[k], from, int32(len(s.saved))})
	s.leave(total, k)
	s.waiting = append(s.waiting, k)
}

func (s *seating) begin() { s.journal, s.saved, s.waiting = s.journal[:0], s.saved[:0], s.waiting[:0] }

// follow finds rooms for the bookings of vertices that have moved. It gives up once the
// price has passed limit, as seating more can only raise it.
func (s *seating) follow(moved []Step, limit, stiffness float64) (total Score) {
	s.begin()
	for _, step := range moved {
		for _, k := range s.of[step.Vertex] {
			s.unseat(&total, k)
		}
	}
	if len(moved) >= carryFrom {
		s.carry(&total, stiffness)
	}
	s.seatWaiting(&total, limit, stiffness)
	return total
}

// carryFrom is the length from which a move is much like exchanging whole slots, whose
// packings are better kept than made afresh.
const carryFrom = 8

// carry gives waiting bookings their old rooms in their new slot, where those are open and free.
func (s *seating) carry(total *Score, stiffness float64) {
	s.waiting = slices.DeleteFunc(s.waiting, func(k int32) bool {
		q := &s.bookings[k]
		slot := s.slots[q.Vertex]
		for _, held := range s.seats.of(q) {
			if q.Cost[slot][held.room] == primitive.Closed || s.free(slot, held.room) < held.students || s.intrusion(q, slot, held.room, stiffness) > 0 {
				return false
			}
		}
		s.enter(total, k, slot)
		return true
	})
}

// seatWaiting gives each waiting booking its cheapest rooms, the largest booking first.
func (s *seating) seatWaiting(total *Score, limit, stiffness float64) {
	if len(s.waiting) > 1 {
		slices.SortFunc(s.waiting, func(a, b int32) int { return s.bookings[b].Size - s.bookings[a].Size })
	}
	for _, k := range s.waiting {
		q := &s.bookings[k]
		room := limit - float64(total.Cost) - stiffness*total.Fines
		slot := s.slots[q.Vertex]
		if !s.choose(q, slot, room, stiffness) {
			total.Fines = math.Inf(1)
			return
		}
		s.seats.set(q, s.chosen)
		s.enter(total, k, slot)
	}
}

// revert takes back all that the journal holds.
func (s *seating) revert() {
	var ignored Score
	for _, e := range s.journal {
		if s.where[e.booking] >= 0 {
			s.leave(&ignored, e.booking)
		}
		s.seats.set(&s.bookings[e.booking], s.saved[e.from:e.to])
		s.enter(&ignored, e.booking, e.slot)
	}
	s.begin()
}

func (s *seating) blame(v int, visit visitor) (cost int64) {
	for _, k := range s.of[v] {
		cost += s.blameBooking(k, visit)
	}
	return cost
}

func (s *seating) blameBooking(k int32, visit visitor) int64 {
	q, slot := &s.bookings[k], s.where[k]
	shares := s.seats.of(q)
	cost := max(s.ownCost(q, slot, shares)-q.floor, 0)
	for _, held := range shares {
		for _, at := range s.Pools(int(slot), int(held.room)) {
			if excess := s.excess[at]; excess > 0 && held.students > 0 {
				visit(int(at), int64(excess), int64(min(excess, held.students)))
			}
		}
		if at := int(slot)*s.rooms + int(held.room); s.cells[at].durations > 1 && s.mix[at*s.durations+q.Duration] == 1 {
			cost += s.Mixed
		}
		for i := 0; s.anyAlone && i < len(s.Overlaps[slot]); i++ {
			at := s.Overlaps[slot][i]*s.rooms + int(held.room)
			if c := &s.cells[at]; c.company > 1 {
				cost += c.wishes
				if c.alone > 0 {
					visit(len(s.excess)+at, c.breaches(), c.intrusions())
				}
			}
		}
		if at := int(slot)*s.rooms + int(held.room); s.cells[at].lingering > 0 {
			visit(len(s.excess)+at, s.cells[at].breaches(), int64(s.cells[at].lingering))
		}
		for _, later := range q.RunsInto(int(slot)) {
			if at := later*s.rooms + int(held.room); s.cells[at].sitting > 0 {
				visit(len(s.excess)+at, s.cells[at].breaches(), int64(s.cells[at].sitting))
			}
		}
	}
	return cost
}
