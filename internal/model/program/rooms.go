package program

import (
	"context"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// rooms sets y(p,t,r) when booking p uses room r in slot t, with q(p,t,r) of its students.
func (p *program) rooms(ctx context.Context) {
	r := p.Rooms
	if r == nil {
		return
	}
	for k := 0; k < len(r.Bookings) && ctx.Err() == nil; k++ {
		p.booking(k, &r.Bookings[k])
	}
	p.pools()
	for room := 0; room < len(r.Seats) && ctx.Err() == nil; room++ {
		for t := 0; t < p.Slots && r.Mixed > 0; t++ {
			p.mixedDurations(t, room)
		}
		for k, booking := range r.Bookings {
			if booking.Alone || booking.AloneWeight > 0 {
				p.alone(k, room)
			}
			p.exclude(k, room, booking.Overruns, nil)
		}
	}
}

// users lists the bookings that a room is open to in a slot.
func (p *program) users(t, room int) (bookings []int) {
	for k, booking := range p.Rooms.Bookings {
		if booking.Cost[t][room] < primitive.Closed {
			bookings = append(bookings, k)
		}
	}
	return bookings
}

func (p *program) booking(k int, booking *primitive.Booking) {
	r := p.Rooms
	var rooms, groups []entry
	for t, costs := range booking.Cost {
		seated, some := []entry{x(booking.Vertex, t, -int64(booking.Size))}, []entry{x(booking.Vertex, t, 1)}
		for room, cost := range costs {
			if cost == primitive.Closed {
				continue
			}
			used, students := name("y", k, t, room), name("q", k, t, room)
			p.declare(used, cost, binary)
			p.declare(students, 0, integer)
			p.atMost(0, entry{used, 1}, x(booking.Vertex, t, -1))
			p.atMost(0, entry{students, 1}, entry{used, -int64(booking.Size)})
			seated, some, rooms = append(seated, entry{students, 1}), append(some, entry{used, -1}), append(rooms, entry{used, 1})
			if !booking.Whole && r.Far != 0 {
				groups = p.mark(groups, name("g", k, r.Near[room]), used)
			}
		}
		p.emit(constraint{seated, true, 0})
		p.atMost(0, some...)
	}
	if booking.Whole && rooms != nil {
		p.atMost(1, rooms...)
		return
	}
	p.beyondOne(rooms, name("s", k), r.Split, continuous, 1)
	p.beyondOne(rooms, name("n", k), booking.WholeWeight, binary, int64(len(r.Seats)))
	p.beyondOne(groups, name("z", k), r.Far, continuous, 1)
}

// mark raises a variable to 1 when used is. It declares the variable and adds it to the marks, unless they have it.
func (p *program) mark(marks []entry, variable, used string) []entry {
	if !slices.Contains(marks, entry{variable, 1}) {
		p.declare(variable, 0, continuous)
		marks = append(marks, entry{variable, 1})
	}
	p.atMost(0, entry{used, 1}, entry{variable, -1})
	return marks
}

// beyondOne charges a variable for what the entries come to above 1, in steps of the given size.
func (p *program) beyondOne(entries []entry, variable string, cost int64, values domain, step int64) {
	if cost > 0 && len(entries) > 1 {
		p.atMost(1, slices.Concat(entries, p.slack(variable, cost, values, step))...)
	}
}

func (p *program) pools() {
	rows := make([][]entry, len(p.Rooms.PoolSeats))
	for t := range p.Slots {
		for room := range p.Rooms.Seats {
			for _, k := range p.users(t, room) {
				for _, pool := range p.Rooms.Pools(t, room) {
					rows[pool] = append(rows[pool], entry{name("q", k, t, room), 1})
				}
			}
		}
	}
	for pool, entries := range rows {
		if entries != nil {
			p.atMost(int64(p.Rooms.PoolSeats[pool]), entries...)
		}
	}
}

func (p *program) mixedDurations(t, room int) {
	var durations []entry
	for _, k := range p.users(t, room) {
		durations = p.mark(durations, name("d", t, room, p.Rooms.Bookings[k].Duration), name("y", k, t, room))
	}
	p.beyondOne(durations, name("m", t, room), p.Rooms.Mixed, continuous, 1)
}

func (p *program) alone(k, room int) {
	booking := &p.Rooms.Bookings[k]
	var slack []entry
	if !booking.Alone {
		slack = p.slack(name("v", k, room), booking.AloneWeight, continuous, 1)
	}
	p.exclude(k, room, p.Rooms.Overlaps, slack)
}

// exclude keeps other bookings out of a room in the slots that are listed for the one in which booking k has it.
func (p *program) exclude(k, room int, slots [][]int, slack []entry) {
	booking := &p.Rooms.Bookings[k]
	for t, overlaps := range slots {
		for i := 0; i < len(overlaps) && booking.Cost[t][room] < primitive.Closed; i++ {
			for _, other := range p.users(overlaps[i], room) {
				if other != k {
					p.atMost(1, append([]entry{{name("y", k, t, room), 1}, {name("y", other, overlaps[i], room), 1}}, slack...)...)
				}
			}
		}
	}
}
