package exhaust

import (
	"slices"

	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/constraint"
)

// side prices what is no sum over pairs, for a partial assignment. Placing one more
// vertex never makes any of it cheaper.
type side struct {
	*network
	*meter
	slots     []int    // per vertex; negative while unplaced
	occupants []uint64 // per slot
	excess    [][]int  // per load and slot; negative while there is room
	away      primitive.Upheaval
	watches   []*watch
	counts    []int
	seatings  map[load]int64     // their costs
	seater    *constraint.Seater // empty between uses
}

func newSide(n *network, work *meter) *side {
	s := &side{
		network:   n,
		meter:     work,
		slots:     slices.Repeat([]int{-1}, n.Vertices()),
		occupants: make([]uint64, n.Slots),
		watches:   n.newWatches(),
		counts:    make([]int, n.Slots),
		seatings:  map[load]int64{},
	}
	if n.Rooms != nil {
		s.seater = constraint.CompileRooms(n.Model).NewSeater()
	}
	for _, l := range n.Loads {
		excess := make([]int, n.Slots)
		for t, limit := range l.Limit {
			excess[t] = -limit
		}
		s.excess = append(s.excess, excess)
	}
	return s
}

func (s *side) enter(v, t int) {
	s.slots[v] = t
	s.shift(v, t, 1)
}

func (s *side) leave(v, t int) {
	s.slots[v] = -1
	s.shift(v, t, -1)
}

func (s *side) shift(v, t, sign int) {
	s.occupants[t] ^= 1 << v
	for k := range s.Loads {
		s.excess[k][t] += sign * s.Loads[k].Size[v]
	}
	for _, w := range s.watches {
		w.toggle(v, t)
	}
	if s.Changes != nil {
		s.Changes.Count(&s.away, v, t, sign)
	}
}

// overload is how much of a size lies above the limit, in a slot with the given excess.
func overload(excess, size int) int { return max(min(excess+size, size), 0) }

// crowd adds to a field what the vertices after a depth pay more for the loads of slot t, now that
// the vertex at that depth has entered it. Together they pay at least the sum of that.
func (s *side) crowd(f field, depth, t int) {
	for k := range s.Loads {
		l := &s.Loads[k]
		after, price := s.excess[k][t], asFloat(primitive.Price(l.Weight))
		before := after - l.Size[s.order[depth]]
		for later := depth + 1; later < len(s.order); later++ {
			size := l.Size[s.order[later]]
			if more := overload(after, size) - overload(before, size); more > 0 {
				*s.entry(f, later, t) += price * float64(more)
			}
		}
		s.spend(3 * (len(s.order) - depth))
	}
}

// price returns what putting v in slot t adds, beyond its entry in the field.
func (s *side) price(v, t int) (sum float64) {
	const priceWork = 20
	s.spend(priceWork)
	for _, w := range s.watches {
		s.spend(w.work(v, t))
		sum += w.price(v, t)
	}
	if s.Changes != nil && s.changesTooMuch(v, t) {
		return infinite
	}
	if s.Clashes != nil && sum < infinite {
		before := s.clashCost()
		s.slots[v] = t
		sum += asFloat(s.clashCost()) - float64(before)
		s.slots[v] = -1
	}
	if s.Rooms != nil && sum < infinite && (s.occupants[t] != 0 || !s.seatedAlone) {
		sum += asFloat(s.seatingCost(t, s.occupants[t]|1<<v)) - float64(s.seatingCost(t, s.occupants[t])+s.alone[v][t])
	}
	return sum
}

func (s *side) changesTooMuch(v, t int) bool {
	for _, home := range s.Changes.Homes[v] {
		s.spend(2 * len(home.Students))
	}
	s.Changes.Count(&s.away, v, t, 1)
	defer s.Changes.Count(&s.away, v, t, -1)
	return s.Changes.Excess(&s.away) > 0
}

func (s *side) clashCost() int64 {
	const work = 10 // for each edge and cell
	c := s.Clashes
	s.spend(work * (s.Graph.EdgeCount() + c.Span()))
	near := make([]int16, c.Span())
	clear(s.counts)
	for v, slot := range s.slots {
		if slot < 0 {
			continue
		}
		clear(near)
		for _, u := range s.Graph.Neighbours(v) {
			if s.slots[u] >= 0 {
				near[c.Positions[s.slots[u]]]++
			}
		}
		s.counts[slot] += int(near[c.Positions[slot]]) // each clash from both ends
		if c.RestAfterPairs && c.Unrested(near, c.Positions[slot]) > 0 {
			return closed
		}
	}
	cost, breaches := c.Pattern(s.counts, make([]int, c.Span()+1))
	if breaches > 0 || slices.Max(s.counts) > 2*c.PerSlot {
		return closed
	}
	return cost
}
