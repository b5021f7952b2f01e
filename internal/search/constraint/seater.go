package constraint

import "ettp-cg/internal/model/primitive"

// Seater is the seating of the search on its own, for those who seat bookings one by one: the page and exhaustive
// search. So rooms are chosen, and their sharing is priced, in one place.
type Seater struct {
	seating *seating
	given   []share
}

// NewSeater starts with empty rooms.
func (s *Set) NewSeater() *Seater {
	seater := &Seater{seating: newSeating(s.rooms)}
	seater.seating.see(nil, s.fines[s.offsets[len(s.offsets)-2]:])
	seater.seating.clear()
	return seater
}

// CompileRooms is Compile for the rooms of a model alone.
func CompileRooms(m *primitive.Model) *Set {
	return Compile(&primitive.Model{Slots: m.Slots, Graph: m.Graph, Rooms: m.Rooms}, nil)
}

// Enter puts a booking in some rooms, and returns what that adds.
func (s *Seater) Enter(booking, slot int, shares []primitive.Share) Score {
	return s.occupy(booking, slot, shares, 1)
}

// Leave undoes Enter.
func (s *Seater) Leave(booking, slot int, shares []primitive.Share) {
	s.occupy(booking, slot, shares, -1)
}

func (s *Seater) occupy(booking, slot int, shares []primitive.Share, sign int32) (total Score) {
	s.given = s.given[:0]
	for _, held := range shares {
		s.given = append(s.given, share{int32(held.Room), int32(held.Students)})
	}
	if len(shares) > 0 {
		s.seating.occupy(&total, &s.seating.bookings[booking], int32(slot), s.given, sign)
	}
	return total
}

// Seat enters a booking in the cheapest rooms that it finds, or in those it prefers if they cost no more.
// It returns nil, and enters nothing, if none are free.
func (s *Seater) Seat(booking, slot int, preferred []primitive.Share) (best []primitive.Share, cost int64) {
	q := &s.seating.bookings[booking]
	var chosen []primitive.Share
	if s.seating.choose(q, int32(slot), unlimited, overriding) {
		chosen = unpack(s.seating.chosen)
	}
	for _, shares := range [][]primitive.Share{preferred, chosen} {
		added := s.Enter(booking, slot, shares)
		s.Leave(booking, slot, shares)
		allowed := added.Breaches == 0 && added.Cost < primitive.Closed && (len(shares) == 1 || len(shares) > 1 && !q.Whole)
		if allowed && (best == nil || added.Cost < cost) {
			best, cost = shares, added.Cost
		}
	}
	s.Enter(booking, slot, best)
	return best, cost
}
