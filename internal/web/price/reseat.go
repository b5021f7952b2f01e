package price

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/seating"
)

// paper finds the booking of an exam's students who have no need, and their slot.
func (p *Pricer) paper(solution ettp.Solution, exam int) (booking, slot int, found bool) {
	if p.model.Rooms == nil || solution.Timetable[exam] < 0 {
		return 0, 0, false
	}
	booking = slices.IndexFunc(p.model.Rooms.Bookings, func(b primitive.Booking) bool { return !b.Class.Private() && slices.Contains(b.Exams, exam) })
	return booking, solution.Timetable[exam], booking >= 0
}

// Holds lists the rooms that a pin on an exam holds: those of its paper, unless they are closed or too small for it.
func (p *Pricer) Holds(solution ettp.Solution, exam int) (rooms []int) {
	k, slot, found := p.paper(solution, exam)
	if !found {
		return nil
	}
	booking, seats := p.model.Rooms.Bookings[k], 0
	shares, _ := p.lift(solution, exam).sharesOf(booking)
	for _, share := range shares {
		if booking.Cost[slot][share.Room] >= primitive.Closed {
			return nil
		}
		rooms, seats = append(rooms, share.Room), seats+p.in.Rooms[share.Room].Seats
	}
	if seats < booking.Size {
		return nil
	}
	slices.Sort(rooms)
	return rooms
}

// RoomOffer is what putting an exam's paper in one room would do.
type RoomOffer struct {
	Room    int
	Change  int64 // of the total, if it is Allowed
	Allowed bool
	Short   int // seats
}

// RoomOffers prices each room that is open in the exam's slot, and is not for a need.
func (p *Pricer) RoomOffers(solution ettp.Solution, exam int) (offers []RoomOffer) {
	own, slot, found := p.paper(solution, exam)
	if !found {
		return nil
	}
	l, seater, bookings := p.lift(solution, exam), p.rooms.NewSeater(), p.model.Rooms.Bookings
	capacity := seating.Capacity(p.in)
	left := slices.Clone(capacity.PoolSeats)
	for k, booking := range bookings {
		shares, _ := l.sharesOf(booking)
		if at := solution.Timetable[booking.Vertex]; k != own && at >= 0 {
			seater.Enter(k, at, shares)
			for _, share := range shares {
				for _, pool := range capacity.Pools(at, share.Room) {
					left[pool] -= share.Students
				}
			}
		}
	}
	total := ettp.EvaluateSolution(p.in, p.goal, solution).Total
	for room := range p.in.Rooms {
		if seating.OfRoom(p.in, room).Private() || slices.Contains(p.in.Rooms[room].Closed, slot) {
			continue
		}
		offer, shares := RoomOffer{Room: room}, []primitive.Share{{Room: room, Students: bookings[own].Size}}
		for _, pool := range capacity.Pools(slot, room) {
			offer.Short = max(offer.Short, bookings[own].Size-max(left[pool], 0))
		}
		added := seater.Enter(own, slot, shares)
		seater.Leave(own, slot, shares)
		offer.Allowed, offer.Change = offer.Short == 0 && added.Breaches == 0 && added.Cost < primitive.Closed, added.Cost
		offers = append(offers, offer)
	}
	// The rooms that the paper has may be wrong in any way, so one full count says what leaving them saves.
	if k := slices.IndexFunc(offers, func(o RoomOffer) bool { return o.Allowed }); k >= 0 {
		reseated, _ := p.Reseat(solution, exam, offers[k].Room)
		saved := offers[k].Change - (ettp.EvaluateSolution(p.in, p.goal, reseated).Total - total)
		for k := range offers {
			offers[k].Change -= saved
		}
	}
	return offers
}

// Reseat returns the solution that RoomOffers prices for a room.
func (p *Pricer) Reseat(solution ettp.Solution, exam, room int) (reseated ettp.Solution, can bool) {
	k, _, found := p.paper(solution, exam)
	if !found || room < 0 || room >= len(p.in.Rooms) || seating.OfRoom(p.in, room).Private() {
		return solution, false
	}
	booking, rooms := p.model.Rooms.Bookings[k], slices.Clone(solution.Rooms)
	for _, e := range booking.Exams {
		others := slices.DeleteFunc(slices.Clone(rooms[e]), func(share ettp.Share) bool { return seating.OfRoom(p.in, share.Room) == booking.Class })
		rooms[e] = append([]ettp.Share{{Room: room, Students: seating.OfExam(p.in, e)[booking.Class]}}, others...)
	}
	return ettp.Solution{Timetable: solution.Timetable, Rooms: rooms}, true
}
