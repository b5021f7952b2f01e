package price

import (
	"cmp"
	"slices"

	"ettp-cg/internal/primitive"
)

// occupancy is the rooms as the exams that stay have them.
type occupancy struct {
	*primitive.Rooms
	moving []int         // parties, the hardest to seat first
	had    map[int][]int // their rooms before
	taken  [][]int       // seats, by moment and room
	users  [][][]int     // parties, by slot and room
}

func (l *lift) occupancy() *occupancy {
	o := &occupancy{Rooms: l.model.Rooms, had: map[int][]int{}}
	for range o.MomentCount() {
		o.taken = append(o.taken, make([]int, len(o.Seats)))
	}
	for range l.offers {
		o.users = append(o.users, make([][]int, len(o.Seats)))
	}
	for e, shares := range l.before.Rooms {
		slot := l.rest.Timetable[e]
		for _, share := range shares {
			k := slices.IndexFunc(l.parties[e], func(party int) bool { return o.Parties[party].Need == l.in.Rooms[share.Room].For })
			switch {
			case k < 0 || share.Students == 0 && len(l.in.Candidates(e)) > 0:
			case l.moves(e):
				o.had[l.parties[e][k]] = append(o.had[l.parties[e][k]], share.Room)
			case slot >= 0:
				o.enter(l.parties[e][k], slot, primitive.Share(share))
			}
		}
	}
	for _, e := range l.group {
		o.moving = append(o.moving, l.parties[e]...)
	}
	slices.Sort(o.moving)
	o.moving = slices.Compact(o.moving)
	slices.SortStableFunc(o.moving, func(a, b int) int {
		return cmp.Or(o.choices(a)-o.choices(b), o.Parties[b].Size-o.Parties[a].Size)
	})
	return o
}

// choices counts the rooms that are open to a party in the first slot, as a measure of how fussy it is.
func (o *occupancy) choices(party int) (open int) {
	for _, cost := range o.Parties[party].Cost[0] {
		if cost < primitive.Closed {
			open++
		}
	}
	return open
}

func (o *occupancy) enter(party, slot int, share primitive.Share) {
	for _, moment := range o.Moments[slot] {
		o.taken[moment][share.Room] += share.Students
	}
	if !slices.Contains(o.users[slot][share.Room], party) {
		o.users[slot][share.Room] = append(o.users[slot][share.Room], party)
	}
}

// leave undoes enter, for the last party to have entered.
func (o *occupancy) leave(slot int, share primitive.Share) {
	for _, moment := range o.Moments[slot] {
		o.taken[moment][share.Room] -= share.Students
	}
	users := o.users[slot][share.Room]
	o.users[slot][share.Room] = users[:len(users)-1]
}

// seat gives each moving party its cheapest rooms in turn, and leaves the occupancy as it was.
func (o *occupancy) seat(slot int, offer *Offer) {
	offer.shares = map[int][]primitive.Share{}
	for _, party := range o.moving {
		shares, cost := o.cheapest(party, slot)
		if shares == nil {
			offer.Unseated += max(o.Parties[party].Size, 1)
		}
		offer.shares[party] = shares
		offer.Change += cost
		for _, share := range shares {
			o.enter(party, slot, share)
			if !slices.Contains(offer.Rooms, share.Room) {
				offer.Rooms = append(offer.Rooms, share.Room)
			}
		}
	}
	for _, party := range slices.Backward(o.moving) {
		for _, share := range offer.shares[party] {
			o.leave(slot, share)
		}
	}
}

// vacancy is a room that a party may use.
type vacancy struct {
	room, free int
	sharing    int64 // what it costs beside the parties that are there
}

// cheapest tries each room alone, then each set of near rooms, then all. Among equals it
// keeps the room that the party had, or else takes the tightest. It returns nil if nothing fits.
func (o *occupancy) cheapest(party, slot int) (best []primitive.Share, bestCost int64) {
	p, vacancies := &o.Parties[party], o.vacancies(party, slot)
	try := func(rooms []vacancy) {
		var shares []primitive.Share
		var cost int64
		left := p.Size
		for k := 0; k < len(rooms) && (left > 0 || k == 0); k++ {
			shares = append(shares, primitive.Share{Room: rooms[k].room, Students: min(left, rooms[k].free)})
			left -= shares[k].Students
			cost += rooms[k].sharing
		}
		cost += o.OwnCost(p, slot, shares)
		if left > 0 || shares == nil || p.Whole && len(shares) > 1 {
			return
		}
		if best == nil || cost < bestCost || cost == bestCost && len(shares) == 1 && slices.Contains(o.had[party], shares[0].Room) {
			best, bestCost = shares, cost
		}
	}
	for _, v := range slices.Backward(vacancies) {
		try([]vacancy{v})
	}
	near := make([][]vacancy, len(o.Seats))
	for _, v := range vacancies {
		near[o.Near[v.room]] = append(near[o.Near[v.room]], v)
	}
	for _, rooms := range append(near, vacancies) {
		try(rooms)
	}
	return best, bestCost
}

// vacancies lists them with the most free seats first.
func (o *occupancy) vacancies(party, slot int) (list []vacancy) {
	p := &o.Parties[party]
	for room, seats := range o.Seats {
		v := vacancy{room: room, free: seats}
		for _, moment := range o.Moments[slot] {
			v.free = max(min(v.free, seats-o.taken[moment][room]), 0)
		}
		v.sharing = o.sharingCost(p, slot, room)
		if p.Cost[slot][room] < primitive.Closed && v.sharing < primitive.Closed {
			list = append(list, v)
		}
	}
	slices.SortStableFunc(list, func(a, b vacancy) int { return b.free - a.free })
	return list
}

// sharingCost is for mixed durations and for parties that should be alone. It is Closed if one must be.
func (o *occupancy) sharingCost(p *primitive.Party, slot, room int) (cost int64) {
	here := o.users[slot][room]
	if len(here) > 0 && !slices.ContainsFunc(here, func(other int) bool { return o.Parties[other].Duration == p.Duration }) {
		cost += o.Mixed
	}
	for t, users := range o.users {
		for _, other := range users[room] {
			if slices.Contains(p.RunsInto(slot), t) || slices.Contains(o.Parties[other].RunsInto(t), slot) {
				return primitive.Closed
			}
		}
	}
	for _, during := range o.Overlaps[slot] {
		for _, other := range o.users[during][room] {
			if p.Alone || o.Parties[other].Alone {
				return primitive.Closed
			}
			if o.crowd(during, room) == 1 {
				cost += o.Parties[other].AloneWeight
			}
		}
	}
	if o.crowd(slot, room) > 0 {
		cost += p.AloneWeight
	}
	return cost
}

// crowd counts the parties that are in a room at some time during a slot.
func (o *occupancy) crowd(slot, room int) (parties int) {
	for _, during := range o.Overlaps[slot] {
		parties += len(o.users[during][room])
	}
	return parties
}
