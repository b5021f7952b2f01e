package program

import (
	"context"
	"slices"

	"ettp-cg/internal/primitive"
)

// rooms sets y(p,t,r) when party p uses room r in slot t, with q(p,t,r) of its students.
func (p *program) rooms(ctx context.Context) {
	r := p.Rooms
	if r == nil {
		return
	}
	for k := 0; k < len(r.Parties) && ctx.Err() == nil; k++ {
		p.party(k, &r.Parties[k])
	}
	for room := 0; room < len(r.Seats) && ctx.Err() == nil; room++ {
		p.roomSeats(room)
		for t := 0; t < p.Slots && r.Mixed > 0; t++ {
			p.mixedDurations(t, room)
		}
		for k, party := range r.Parties {
			if party.Alone || party.AloneWeight > 0 {
				p.alone(k, room)
			}
			p.exclude(k, room, party.Overruns, nil)
		}
	}
}

// users lists the parties that a room is open to in a slot.
func (p *program) users(t, room int) (parties []int) {
	for k, party := range p.Rooms.Parties {
		if party.Cost[t][room] < primitive.Closed {
			parties = append(parties, k)
		}
	}
	return parties
}

func (p *program) party(k int, party *primitive.Party) {
	r := p.Rooms
	var rooms, groups []entry
	for t, costs := range party.Cost {
		seated, some := []entry{x(party.Vertex, t, -int64(party.Size))}, []entry{x(party.Vertex, t, 1)}
		for room, cost := range costs {
			if cost == primitive.Closed {
				continue
			}
			used, students := name("y", k, t, room), name("q", k, t, room)
			p.declare(used, cost, binary)
			p.declare(students, 0, integer)
			p.atMost(0, entry{used, 1}, x(party.Vertex, t, -1))
			p.atMost(0, entry{students, 1}, entry{used, -int64(party.Size)})
			seated, some, rooms = append(seated, entry{students, 1}), append(some, entry{used, -1}), append(rooms, entry{used, 1})
			if party.Whole || r.Far == 0 {
				continue
			}
			group := entry{name("g", k, r.Near[room]), 1}
			if !slices.Contains(groups, group) {
				p.declare(group.variable, 0, continuous)
				groups = append(groups, group)
			}
			p.atMost(0, entry{used, 1}, entry{group.variable, -1})
		}
		p.emit(constraint{seated, true, 0})
		p.atMost(0, some...)
	}
	if party.Whole && rooms != nil {
		p.atMost(1, rooms...)
		return
	}
	p.beyondOne(rooms, name("s", k), r.Split, continuous, 1)
	p.beyondOne(rooms, name("n", k), party.WholeWeight, binary, int64(len(r.Seats)))
	p.beyondOne(groups, name("z", k), r.Far, continuous, 1)
}

// beyondOne charges a variable for what the entries come to above 1, in steps of the given size.
func (p *program) beyondOne(entries []entry, variable string, cost int64, values domain, step int64) {
	if cost > 0 && len(entries) > 1 {
		p.atMost(1, slices.Concat(entries, p.slack(variable, cost, values, step))...)
	}
}

func (p *program) roomSeats(room int) {
	rows := make([][]entry, p.Rooms.MomentCount())
	for t, moments := range p.Rooms.Moments {
		for _, k := range p.users(t, room) {
			for _, moment := range moments {
				rows[moment] = append(rows[moment], entry{name("q", k, t, room), 1})
			}
		}
	}
	for _, entries := range rows {
		if entries != nil {
			p.atMost(int64(p.Rooms.Seats[room]), entries...)
		}
	}
}

func (p *program) mixedDurations(t, room int) {
	var durations []entry
	for _, k := range p.users(t, room) {
		present := entry{name("d", t, room, p.Rooms.Parties[k].Duration), 1}
		if !slices.Contains(durations, present) {
			p.declare(present.variable, 0, continuous)
			durations = append(durations, present)
		}
		p.atMost(0, entry{name("y", k, t, room), 1}, entry{present.variable, -1})
	}
	p.beyondOne(durations, name("m", t, room), p.Rooms.Mixed, continuous, 1)
}

func (p *program) alone(k, room int) {
	party := &p.Rooms.Parties[k]
	var slack []entry
	if !party.Alone {
		slack = p.slack(name("v", k, room), party.AloneWeight, continuous, 1)
	}
	p.exclude(k, room, p.Rooms.Overlaps, slack)
}

// exclude keeps other parties out of a room in the slots that are listed for the one in which party k has it.
func (p *program) exclude(k, room int, slots [][]int, slack []entry) {
	party := &p.Rooms.Parties[k]
	for t, overlaps := range slots {
		for i := 0; i < len(overlaps) && party.Cost[t][room] < primitive.Closed; i++ {
			for _, other := range p.users(overlaps[i], room) {
				if other != k {
					p.atMost(1, append([]entry{{name("y", k, t, room), 1}, {name("y", other, overlaps[i], room), 1}}, slack...)...)
				}
			}
		}
	}
}
