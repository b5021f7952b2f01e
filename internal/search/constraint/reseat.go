package constraint

import (
	"math/bits"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// Bookings is their number, which is 0 without rooms.
func (s *Set) Bookings() int {
	if s.rooms == nil {
		return 0
	}
	return len(s.rooms.bookings)
}

// dice deals small random numbers from one word.
type dice uint64

func (d *dice) below(n int) int {
	hi, lo := bits.Mul64(uint64(*d), uint64(n))
	*d = dice(lo)
	return int(hi)
}

// Reseat changes rooms within one slot, if that costs at most limit. A random booking takes a
// random room and some who are there find others; or a few bookings all choose again.
// It returns the booking's vertex, or -1 if nothing was changed.
func (t *Tracker) Reseat(random uint64, limit float64) int {
	s, d := t.seating, dice(random)
	k := int32(d.below(len(s.bookings)))
	q, slot := &s.bookings[k], s.where[k]
	var total Score
	t.beginReseat()
	if q.smallest < len(q.rooms) && d.below(4) > 0 {
		room := q.rooms[q.smallest+d.below(len(q.rooms)-q.smallest)]
		own := s.seats.of(q)
		if q.Cost[slot][room] == primitive.Closed || len(own) == 1 && own[0].room == room {
			return -1
		}
		s.unseat(&total, k)
		s.waiting = s.waiting[:0]
		s.evict(&total, q, slot, room, &d, t.Stiffness)
		s.seats.set(q, []share{{room, int32(q.Size)}})
		s.enter(&total, k, slot)
	} else {
		s.unseat(&total, k)
		for others := d.below(4); others > 0 && len(s.members[slot]) > 0; others-- {
			s.unseat(&total, s.members[slot][d.below(len(s.members[slot]))])
		}
	}
	if !t.endReseat(total, limit) {
		return -1
	}
	return q.Vertex
}

// evict unseats bookings from a room, starting at a random one, until q fits. Half of the
// time it goes on until q would disturb nobody.
func (s *seating) evict(total *Score, q *booking, slot, room int32, d *dice, stiffness float64) {
	thorough := d.below(2) == 0
	for s.free(slot, room) < int32(q.Size) || thorough && s.intrusion(q, slot, room, stiffness) > 0 {
		members, victim := s.members[slot], int32(-1)
		for i, first := 0, d.below(len(members)); i < len(members) && victim < 0; i++ {
			k := members[(first+i)%len(members)]
			if slices.ContainsFunc(s.seats.of(&s.bookings[k]), func(held share) bool { return held.room == room }) {
				victim = k
			}
		}
		if victim < 0 {
			return
		}
		s.unseat(total, victim)
	}
}

// Restore gives each booking whose vertex is in its home slot the shares it has in home, if that costs
// at most limit. Those in the way find other rooms, unless they are at home themselves.
func (t *Tracker) Restore(slots []int32, home Seats, limit float64) {
	s := t.seating
	away := func(k int32) bool {
		now, then := s.seats.of(&s.bookings[k]), home.of(&s.bookings[k])
		return s.where[k] != slots[s.bookings[k].Vertex] || len(now) != len(then) || slices.ContainsFunc(now, func(held share) bool { return !slices.Contains(then, held) })
	}
	for changed := true; changed; {
		changed = false
		for k := range int32(len(s.bookings)) {
			q := &s.bookings[k]
			if s.where[k] != slots[q.Vertex] || len(home.of(q)) == 0 || !away(k) {
				continue
			}
			var total Score
			t.beginReseat()
			slot := s.where[k]
			for _, other := range slices.DeleteFunc(slices.Clone(s.members[slot]), func(other int32) bool { return !away(other) }) {
				s.unseat(&total, other)
			}
			s.waiting = slices.DeleteFunc(s.waiting, func(other int32) bool { return other == k })
			s.seats.set(q, home.of(q))
			s.enter(&total, k, slot)
			s.carry(&total, t.Stiffness)
			changed = t.endReseat(total, limit) || changed
		}
	}
}

func (t *Tracker) beginReseat() {
	t.undone, t.changes = t.undone[:0], t.changes[:0]
	t.seating.begin()
}

// endReseat seats those who wait, and keeps the whole change if it costs at most limit.
func (t *Tracker) endReseat(total Score, limit float64) bool {
	t.seating.seatWaiting(&total, limit, t.Stiffness)
	return t.settle(t.note(len(t.terms), total), t.Price(total) <= limit)
}
