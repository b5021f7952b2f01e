package price

import (
	"cmp"
	"slices"

	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/search/constraint"
)

// occupancy is the rooms as the exams that stay have them.
type occupancy struct {
	*constraint.Seater
	bookings []primitive.Booking
	moving   []int                     // bookings, the hardest to seat first
	had      map[int][]primitive.Share // their rooms before
}

func (l *lift) occupancy() *occupancy {
	o := &occupancy{Seater: l.rooms.NewSeater(), bookings: l.model.Rooms.Bookings, had: map[int][]primitive.Share{}}
	for k, booking := range o.bookings {
		shares, seated := l.sharesOf(booking)
		slot := l.rest.Timetable[booking.Vertex]
		if l.moves(booking.Vertex) {
			o.moving = append(o.moving, k)
		} else if slot >= 0 {
			o.Enter(k, slot, shares)
		}
		if seated == booking.Size && l.moves(booking.Vertex) {
			o.had[k] = shares
		}
	}
	slices.SortStableFunc(o.moving, func(a, b int) int {
		return cmp.Or(o.choices(a)-o.choices(b), o.bookings[b].Size-o.bookings[a].Size)
	})
	return o
}

// sharesOf gathers those that a booking had before, whether or not they are right, and counts their students.
func (l *lift) sharesOf(booking primitive.Booking) (shares []primitive.Share, seated int) {
	for _, e := range booking.Exams {
		for _, share := range l.before.Rooms[e] {
			if seating.OfRoom(l.in, share.Room) != booking.Class || share.Students == 0 && len(l.in.Candidates(e)) > 0 {
				continue
			}
			k := slices.IndexFunc(shares, func(other primitive.Share) bool { return other.Room == share.Room })
			if k < 0 {
				k, shares = len(shares), append(shares, primitive.Share{Room: share.Room})
			}
			shares[k].Students += share.Students
			seated += share.Students
		}
	}
	return shares, seated
}

// choices counts the rooms that are open to a booking in the first slot, as a measure of how fussy it is.
func (o *occupancy) choices(booking int) int {
	return len(slices.DeleteFunc(slices.Clone(o.bookings[booking].Cost[0]), func(cost int64) bool { return cost == primitive.Closed }))
}

// seat gives each moving booking its cheapest rooms in turn, and leaves the occupancy as it was.
func (o *occupancy) seat(slot int, offer *Offer) {
	offer.shares = map[int][]primitive.Share{}
	for _, booking := range o.moving {
		shares, cost := o.Seat(booking, slot, o.had[booking])
		if shares == nil {
			offer.Unseated += max(o.bookings[booking].Size, 1)
		}
		offer.shares[booking] = shares
		offer.Change += cost
		for _, share := range shares {
			if !slices.Contains(offer.Rooms, share.Room) {
				offer.Rooms = append(offer.Rooms, share.Room)
			}
		}
	}
	for booking, shares := range offer.shares {
		o.Leave(booking, slot, shares)
	}
}
