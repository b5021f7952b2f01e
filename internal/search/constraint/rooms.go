package constraint

import (
	"cmp"
	"maps"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// Seats holds the shares of all bookings, each booking's in a stretch of its own. A stretch
// ends early at a share without a room.
type Seats []share

type share struct{ room, students int32 }

const noRoom = -1

// roomPlan is what the seatings of one model share.
type roomPlan struct {
	*primitive.Rooms
	bookings   []booking
	of         [][]int32 // per vertex: its bookings
	bySeats    []int32   // the rooms, smallest first
	rooms      int
	durations  int  // 0 if mixing them is free
	anyAlone   bool // whether company matters
	anyOverrun bool
	ownPools   bool // each slot and room has one pool, in that order, which spares looking it up
	shares     int  // the length of Seats
}

type booking struct {
	*primitive.Booking
	from, to int       // its stretch of Seats
	rooms    []int32   // those ever open to it, smallest first
	groups   [][]int32 // the sets of several near ones that could hold it
	smallest int       // the first place among its rooms of one that could hold it whole
	floor    int64     // the least it can cost
}

func (s *Set) addRooms(m *primitive.Model) {
	r := m.Rooms
	if r == nil {
		return
	}
	p := &roomPlan{Rooms: r, of: make([][]int32, m.Vertices()), rooms: len(r.Seats)}
	p.ownPools = true
	for cell := range m.Slots * p.rooms {
		p.ownPools = p.ownPools && slices.Equal(r.Pools(cell/p.rooms, cell%p.rooms), []int32{int32(cell)})
	}
	for room := range int32(p.rooms) {
		p.bySeats = append(p.bySeats, room)
	}
	slices.SortStableFunc(p.bySeats, func(a, b int32) int { return r.Seats[a] - r.Seats[b] })
	students, sizes := 0, make([]int, m.Vertices())
	for k := range r.Bookings {
		students += r.Bookings[k].Size
		sizes[r.Bookings[k].Vertex] += r.Bookings[k].Size
		p.addBooking(&r.Bookings[k])
	}
	s.addSizes(sizes)
	fine := seatFine(students, len(r.Bookings))
	s.rooms, s.offsets = p, append(s.offsets, len(s.fines))
	s.fines = slices.Concat(s.fines, slices.Repeat([]float32{fine}, len(r.PoolSeats)), slices.Repeat([]float32{1}, m.Slots*p.rooms))
}

func (p *roomPlan) addBooking(given *primitive.Booking) {
	const spareShares = 6 // beyond twice the fewest rooms a booking needs, for when only scraps are free
	q := booking{Booking: given, from: p.shares, floor: primitive.Closed}
	rows := slices.CompactFunc(slices.Clone(q.Cost), func(a, b []int64) bool { return &a[0] == &b[0] })
	for _, room := range p.bySeats {
		cost := slices.MinFunc(rows, func(a, b []int64) int { return cmp.Compare(a[room], b[room]) })[room]
		if cost == primitive.Closed {
			continue
		}
		q.rooms = append(q.rooms, room)
		if p.Seats[room] >= q.Size {
			q.floor = min(q.floor, cost)
			continue
		}
		q.smallest++
		if !q.Whole {
			q.floor = min(q.floor, cost+p.Split+q.WholeWeight)
		}
	}
	q.to = q.from + 1
	if !q.Whole {
		q.to = q.from + max(min(2*p.roomsNeeded(&q, rows)+spareShares, len(q.rooms), q.Size), 1)
	}
	if q.to-q.from > 1 {
		q.groups = p.nearGroups(&q)
	}
	if p.Mixed > 0 {
		p.durations = max(p.durations, q.Duration+1)
	}
	p.anyAlone = p.anyAlone || q.Alone || q.AloneWeight > 0
	p.anyOverrun = p.anyOverrun || q.Overruns != nil
	p.of[q.Vertex] = append(p.of[q.Vertex], int32(len(p.bookings)))
	p.bookings, p.shares = append(p.bookings, q), q.to
}

// roomsNeeded is the fewest that can hold a booking, under the worst of the given rows of costs.
func (p *roomPlan) roomsNeeded(q *booking, rows [][]int64) (most int) {
	for _, row := range rows {
		rooms, seats := 0, 0
		for _, room := range slices.Backward(q.rooms) {
			if seats < q.Size && row[room] < primitive.Closed {
				rooms, seats = rooms+1, seats+p.Seats[room]
			}
		}
		most = max(most, rooms)
	}
	return most
}

func (p *roomPlan) nearGroups(q *booking) (groups [][]int32) {
	members, seats := map[int][]int32{}, map[int]int{}
	for _, room := range q.rooms {
		members[p.Near[room]] = append(members[p.Near[room]], room)
		seats[p.Near[room]] += p.Seats[room]
	}
	for _, near := range slices.Sorted(maps.Keys(members)) {
		if len(members[near]) > 1 && seats[near] >= q.Size {
			groups = append(groups, members[near])
		}
	}
	return groups
}

// of returns the shares that a booking has.
func (s Seats) of(q *booking) []share {
	end := q.from
	for end < q.to && s[end].room != noRoom {
		end++
	}
	return s[q.from:end]
}

func (s Seats) set(q *booking, shares []share) {
	if end := q.from + copy(s[q.from:q.to], shares); end < q.to {
		s[end].room = noRoom
	}
}

// Pack lays out shares for a tracker. A booking with too many is left without.
func (s *Set) Pack(shares [][]primitive.Share) Seats {
	if s == nil || s.rooms == nil {
		return nil
	}
	seats := slices.Repeat(Seats{{room: noRoom}}, s.rooms.shares)
	for k, given := range shares {
		q := &s.rooms.bookings[k]
		for i := 0; i < len(given) && len(given) <= q.to-q.from; i++ {
			seats[q.from+i] = share{int32(given[i].Room), int32(given[i].Students)}
		}
	}
	return seats
}

// Unpack is the reverse of Pack, with each booking's rooms in order.
func (s *Set) Unpack(seats Seats) (shares [][]primitive.Share) {
	for k := 0; len(seats) > 0 && k < len(s.rooms.bookings); k++ {
		shares = append(shares, unpack(seats.of(&s.rooms.bookings[k])))
	}
	return shares
}

func unpack(own []share) (shares []primitive.Share) {
	for _, held := range own {
		shares = append(shares, primitive.Share{Room: int(held.room), Students: int(held.students)})
	}
	slices.SortFunc(shares, func(a, b primitive.Share) int { return a.Room - b.Room })
	return shares
}
