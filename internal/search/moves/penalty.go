package moves

import (
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/internal/search/constraint"
)

// PenaltyWalk is a timetable in which exams may clash, and constraints be broken, for a fine. In a
// valid walk one shared student can pin a large exam long before its cost matters. Here large
// exams settle first, and the fines of whatever keeps being broken grow until nothing is
// (Morris's breakout method).
type PenaltyWalk struct {
	*Landscape
	*penaltyTables
	PenaltySettings

	slot       []int32
	costs      []int32 // per vertex and slot: its pair and place cost there, and the fines it would pay
	clashFines []int32 // per bond
	owed       []int32 // per vertex: the sum of those
	total      int64   // pair cost, place cost and the fines of clashes

	seats     constraint.Seats
	fines     []float32
	stiffness float64

	held    coloring.Set // vertices that stay put above the temperature release
	release float64

	visited    int   // place in the walker's agenda
	sinceKempe int64 // moves
}

// stiffnessShare is the first fine of a constraint, against the temperature at which large exams settle.
const stiffnessShare = 0.3

// Fine makes up the first fine of a clash, which is about what it would cost to move the lighter exam.
type Fine struct{ PerHeat, PerStudent, PerMass float64 }

// PenaltySettings is how a penalty walk walks.
type PenaltySettings struct {
	Fine       Fine
	SeatFine   float32 // multiplies the first fine of a student too many
	SeatGrowth float64 // of such a fine, against that of other constraints
	LightMass  float64 // a vertex is light, and seldom visited, if its mass is below this many temperatures
	Kempe      float64 // the length of the board's turns, against the moves between them
	KempeEvery float64 // sweeps between those turns
	Exchange   float64 // the share of visits after which a neighbour is offered a swap of slots
	// A clash or a constraint that is broken all the time has its fine grow as these powers of the cooling.
	ClashPower, RulePower float64
}

// NewPenaltyWalk starts from a timetable without clashes, given the temperature at which large exams settle.
func NewPenaltyWalk(p *Landscape, start State, hot float64, how PenaltySettings) *PenaltyWalk {
	t := newPenaltyWalk(p, start, func(e, other, weight int) float64 {
		return how.Fine.PerHeat*hot + how.Fine.PerStudent*p.Unit*float64(weight) + how.Fine.PerMass*min(p.Mass[e], p.Mass[other])
	})
	t.PenaltySettings, t.stiffness = how, stiffnessShare*hot
	if p.Constraints != nil {
		t.fines = p.Constraints.NewFines(how.SeatFine)
	}
	return t
}

func newPenaltyWalk(p *Landscape, start State, fine func(e, other, weight int) float64) *PenaltyWalk {
	n := p.Vertices()
	t := &PenaltyWalk{Landscape: p, penaltyTables: p.penalties, slot: slices.Clone(start.Slots), seats: slices.Clone(start.Seats), stiffness: 1}
	t.costs, t.clashFines = slices.Repeat([]int32{shut}, n*t.width), make([]int32, len(t.bonds))
	t.owed = make([]int32, n)
	load := make([]int32, p.Slots())
	for e := range n {
		costs, fines := t.row(e), t.finesOf(e)
		for slot, row := range p.Place {
			costs[slot] = int32(min(row[e], shut))
		}
		clear(load)
		for k, b := range t.bondsOf(e) {
			most := mostOwed / 2 / max(len(fines), p.graph.Degree(int(b.vertex))) // which leaves half for raising
			fines[k] = int32(min(1+fine(e, int(b.vertex), int(b.weight)), float64(most)))
			t.owed[e] += fines[k]
			costs[t.slot[b.vertex]] += fines[k]
			load[t.slot[b.vertex]] += int32(b.weight)
		}
		for slot := range load {
			costs[slot] += int32(pairCost(p, load, slot))
		}
	}
	t.recount()
	return t
}

func (t *PenaltyWalk) recount() {
	t.total = 0
	for e, slot := range t.slot {
		t.total += t.cost(e, int(slot)) + t.Place[slot][e] // each pair is seen twice
	}
	t.total /= 2
}

// Hold puts the vertices in the given slots, and keeps them there until the temperature falls to release.
func (t *PenaltyWalk) Hold(vertices []int, slots []int32, release float64) {
	wanted := slices.Clone(t.slot)
	t.held, t.release = coloring.NewSet(t.Vertices()), release
	for k, e := range vertices {
		wanted[e] = slots[k]
		t.held.Add(e)
	}
	t.set(wanted)
}

// PenaltyWalkBytes is about the memory of one penalty walk.
func (p *Landscape) PenaltyWalkBytes() int { return 8*p.Edges() + 4*p.Vertices()*(p.Slots()+Block) }

// CopyTo returns a copy of t, which may be nil, in the memory of old, which may be too.
func (t *PenaltyWalk) CopyTo(old *PenaltyWalk) *PenaltyWalk {
	if t == nil {
		return nil
	}
	if old == nil {
		old = &PenaltyWalk{}
	}
	c := *t
	c.slot, c.costs, c.clashFines = append(old.slot[:0], t.slot...), append(old.costs[:0], t.costs...), append(old.clashFines[:0], t.clashFines...)
	c.seats, c.fines, c.owed = append(old.seats[:0], t.seats...), append(old.fines[:0], t.fines...), append(old.owed[:0], t.owed...)
	return &c
}

// set moves every vertex to its slot in slots.
func (t *PenaltyWalk) set(slots []int32) {
	for e, slot := range slots {
		if slot != t.slot[e] {
			t.total += t.cost(e, int(slot)) - t.cost(e, int(t.slot[e]))
			t.shift(e, int(slot))
		}
	}
}

// raiseFines multiplies the fine of each clash by 1 + growth, and counts the clashes.
// It is given each slot's vertices. One rise takes at most half of what its two ends may still owe.
func (t *PenaltyWalk) raiseFines(growth float64, members []coloring.Set) (clashes int64) {
	const roundUp = 0.99 // but not from 0
	for e, slot := range t.slot {
		if row := t.graph.Row(e); len(row) < t.graph.Degree(e) && members[slot].Common(row) == 0 {
			continue
		}
		for k, b := range t.bondsOf(e) {
			u := int(b.vertex)
			if t.slot[u] != slot || u < e {
				continue
			}
			back, _ := slices.BinarySearch(t.graph.Neighbours(u), int32(e))
			rise := int32(min(float64(t.finesOf(e)[k])*growth+roundUp, float64(mostOwed-max(t.owed[e], t.owed[u]))/2))
			t.raise(e, k, rise)
			t.raise(u, back, rise)
			clashes, t.total = clashes+1, t.total+int64(rise)
		}
	}
	return clashes
}

// raise adds to the fine of a clash, as one of its ends sees it.
func (t *PenaltyWalk) raise(e, bond int, rise int32) {
	t.finesOf(e)[bond] += rise
	t.row(e)[t.slot[e]] += rise
	t.owed[e] += rise
}
