package exhaust

import "ettp-cg/internal/model/primitive"

// load is a slot and the vertices in it.
type load struct {
	slot     int
	vertices uint64
}

// packing is the cheapest way to seat one load.
type packing struct {
	*side
	slot     int
	bookings []int
	cost     int64
	best     [][]primitive.Share

	sizes []int
	rooms [][]int // per booking, so far
}

// seatingCost is the cost of pack, remembered.
func (s *side) seatingCost(slot int, vertices uint64) int64 {
	const lookupWork = 30
	s.spend(lookupWork)
	key := load{slot, vertices}
	cost, known := s.seatings[key]
	if !known {
		cost = s.pack(slot, vertices).cost
		s.seatings[key] = cost
	}
	return cost
}

// pack seats the bookings of some vertices in a slot.
func (s *side) pack(slot int, vertices uint64) *packing {
	p := &packing{side: s, slot: slot, cost: closed}
	for k, booking := range s.Rooms.Bookings {
		if vertices&(1<<booking.Vertex) != 0 {
			p.bookings, p.sizes = append(p.bookings, k), append(p.sizes, booking.Size)
		}
	}
	p.rooms = make([][]int, len(p.bookings))
	p.seat(0)
	return p
}

// shares returns those of every booking under a complete assignment. The side must be empty.
func (s *side) shares(slots []int) [][]primitive.Share {
	if s.Rooms == nil {
		return nil
	}
	shares := make([][]primitive.Share, len(s.Rooms.Bookings))
	for v, slot := range slots {
		s.enter(v, slot)
	}
	for slot, vertices := range s.occupants {
		p := s.pack(slot, vertices)
		for i, k := range p.bookings {
			shares[k] = p.best[i]
		}
	}
	return shares
}

func (p *packing) booking(i int) *primitive.Booking { return &p.Rooms.Bookings[p.bookings[i]] }

// seat is given rooms for the bookings before the i-th, and tries all for the rest. It takes
// fewer rooms first, so that the best has no room it could do without.
func (p *packing) seat(i int) {
	const work = 1000 // mostly allocation
	p.spend(work)
	shares, unseated := primitive.Divide(p.sizes[:i], p.rooms[:i], p.Rooms.Seats)
	cost := p.price(shares)
	if unseated > 0 || cost >= p.cost || p.spent() {
		return
	}
	if i == len(p.bookings) {
		p.cost, p.best = cost, shares
		return
	}
	most := min(len(p.Rooms.Seats), max(p.sizes[i], 1))
	if p.booking(i).Whole {
		most = 1
	}
	for count := 1; count <= most && cost+int64(count-1)*p.Rooms.Split < p.cost; count++ {
		p.choose(i, 0, count)
	}
}

// choose gives booking i so many more rooms, from the given one on.
func (p *packing) choose(i, from, count int) {
	if count == 0 {
		p.seat(i + 1)
		return
	}
	p.spend(len(p.Rooms.Seats))
	for room := from; room < len(p.Rooms.Seats) && !p.spent(); room++ {
		if p.booking(i).Cost[p.slot][room] < closed {
			p.rooms[i] = append(p.rooms[i], room)
			p.choose(i, room+1, count-1)
			p.rooms[i] = p.rooms[i][:len(p.rooms[i])-1]
		}
	}
}

func (p *packing) price(shares [][]primitive.Share) (cost int64) {
	for i := range shares {
		added := p.seater.Enter(p.bookings[i], p.slot, shares[i])
		defer p.seater.Leave(p.bookings[i], p.slot, shares[i])
		if cost += added.Cost; added.Breaches > 0 {
			return closed
		}
	}
	return cost
}
