package primitive

// Rooms seats bookings. A booking sits in its vertex's slot, in one room or split over several.
type Rooms struct {
	Seats []int // per room
	Near  []int // per room: a number it shares with the rooms near it

	Classes []Class // per room
	Capacity
	// Overlaps lists, per slot, the slots that run at the same time as it, itself included.
	Overlaps [][]int

	Bookings []Booking

	Split int64 // for each room of a booking after the first
	Far   int64 // for each group of near rooms after the first
	Mixed int64 // for each duration after the first, in one room and slot
}

// Class is a seating class: a student sits only in rooms of their own. The zero Class is the ordinary one.
type Class struct{ Need string }

// Private reports whether the class tells of a need. No public output shows its rooms, and rules about rooms leave them aside.
func (c Class) Private() bool { return c.Need != "" }

// Capacity is pools of seats. A student in a room and slot takes a seat from each of its pools. So slots that
// overlap share a room's seats by sharing a pool, and so can rooms that are parts of one hall.
type Capacity struct {
	Rooms     int
	PoolSeats []int

	pools, ends []int32
}

// Add gives the pools of the next room, going through the rooms of each slot in turn.
func (c *Capacity) Add(pools []int32) {
	if c.ends == nil {
		c.ends = []int32{0}
	}
	c.pools = append(c.pools, pools...)
	c.ends = append(c.ends, int32(len(c.pools)))
}

// Pools are those of a room in a slot.
func (c *Capacity) Pools(slot, room int) []int32 {
	k := slot*c.Rooms + room
	return c.pools[c.ends[k]:c.ends[k+1]]
}

// Booking is the students of one paper who can sit in the same rooms.
type Booking struct {
	Vertex   int
	Exams    []int // of the instance, for messages and outputs
	Class    Class
	Size     int
	Duration int       // a class, counted from 0
	Cost     [][]int64 // per slot and room, for using the room at all; may be Closed. Rows are shared
	// Overruns lists, per slot, the later ones in which no other booking may have its rooms, as extra time goes on. It may be nil.
	Overruns [][]int

	Whole, Alone             bool  // hard: one room only; no other booking in its rooms
	WholeWeight, AloneWeight int64 // the same as wishes
}

// RunsInto is Overruns for one slot.
func (p *Booking) RunsInto(slot int) []int {
	if p.Overruns == nil {
		return nil
	}
	return p.Overruns[slot]
}

// Share is some of a booking's students in one room.
type Share struct{ Room, Students int }

// Fits reports whether the booking could sit in the slot if it were the only one there.
func (r *Rooms) Fits(p *Booking, slot int) bool {
	largest, sum := -1, 0
	for room, seats := range r.Seats {
		if p.Cost[slot][room] < Closed {
			largest = max(largest, seats)
			sum += seats
		}
	}
	return largest >= p.Size || largest >= 0 && !p.Whole && sum >= p.Size
}
