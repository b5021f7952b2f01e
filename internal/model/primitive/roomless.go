package primitive

import (
	"fmt"
	"slices"

	"ettp-cg/coloring"
)

// WithoutRooms returns a model with the same vertices in which nobody is seated, and the loads that any seating
// must keep: Hall's condition, in seats and in rooms, for each set of rooms that some booking is confined to.
func (m *Model) WithoutRooms() (roomless *Model, needs []Load) {
	roomless = new(*m)
	roomless.Rooms, roomless.Places = nil, nil
	for v, cost := range m.PlaceCosts() { // which closes the slots whose rooms are too small
		if cost != nil {
			roomless.Places = append(roomless.Places, Place{Vertices: []int{v}, Cost: cost})
		}
	}
	const mostSets = 64
	usable, seen := m.Rooms.usable(), map[string]bool{}
	for _, rooms := range usable {
		if key := fmt.Sprint(rooms); !seen[key] && len(seen) < mostSets {
			seen[key], needs = true, append(needs, m.confinedTo(rooms, usable)...)
		}
	}
	return roomless, needs
}

// usable lists the rooms in which each booking could ever sit.
func (r *Rooms) usable() (sets []coloring.Set) {
	for _, booking := range r.Bookings {
		set := coloring.NewSet(len(r.Seats))
		for t, row := range booking.Cost {
			for room := 0; room < len(row) && (t == 0 || &row[0] != &booking.Cost[t-1][0]); room++ {
				if row[room] < Closed && (!booking.Whole || r.Seats[room] >= booking.Size) {
					set.Add(room)
				}
			}
		}
		sets = append(sets, set)
	}
	return sets
}

// confinedTo returns two loads: the seats that the bookings need which can sit nowhere else, and the rooms that those need which cannot share one.
func (m *Model) confinedTo(set coloring.Set, usable []coloring.Set) []Load {
	r, rooms := m.Rooms, slices.Collect(set.All())
	if rooms == nil {
		return nil
	}
	slices.SortFunc(rooms, func(a, b int) int { return r.Seats[b] - r.Seats[a] })
	seats := Load{Size: make([]int, m.Vertices()), Limit: make([]int, m.Slots), Origin: FromSeats}
	whole := Load{Size: make([]int, m.Vertices()), Limit: make([]int, m.Slots), Origin: FromSeats}
	var inside []*Booking
	for k := range r.Bookings {
		b := &r.Bookings[k]
		if usable[k].Common(set) < usable[k].Common(usable[k]) {
			continue
		}
		inside = append(inside, b)
		switch {
		case b.Alone:
			seats.Size[b.Vertex] += max(b.Size, r.Seats[rooms[len(rooms)-1]])
			for i, left := 0, b.Size; left > 0 && i < len(rooms); i++ {
				whole.Size[b.Vertex], left = whole.Size[b.Vertex]+1, left-r.Seats[rooms[i]]
			}
		case b.Whole && 2*b.Size > r.Seats[rooms[0]]:
			whole.Size[b.Vertex]++
			fallthrough
		default:
			seats.Size[b.Vertex] += b.Size
		}
	}
	for t := range m.Slots {
		for _, room := range rooms {
			if slices.ContainsFunc(inside, func(b *Booking) bool { return b.Cost[t][room] < Closed }) {
				seats.Limit[t], whole.Limit[t] = seats.Limit[t]+r.Seats[room], whole.Limit[t]+1
			}
		}
	}
	return []Load{seats, whole}
}

// Fullest is the largest share of a slot's limit that a timetable takes.
func (l Load) Fullest(slots []int) (share float64) {
	sums := make([]int, len(l.Limit))
	for v, t := range slots {
		if sums[t] += l.Size[v]; sums[t] > 0 {
			share = max(share, float64(sums[t])/float64(l.Limit[t]))
		}
	}
	return share
}
