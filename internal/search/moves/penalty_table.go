package moves

import (
	"math/bits"
	"slices"
)

// penaltyTables is what the penalty walks of one problem share.
type penaltyTables struct {
	width int    // of a row of costs
	spans []span // of each vertex's bonds
	bonds []bond
	// spread has a row for each slot: its pair costs, in the upper half of each number.
	spread []int32
	// spike is a 1 with width zeros on either side, so any row with one 1 is a stretch of it.
	spike []int32
}

type span struct{ first, end int32 }

// bond is an edge seen from one end.
type bond struct {
	vertex uint16
	weight int16
}

// The three parts of a cost in a penalty walk each stay below their limit, so that sums fit 32 bits.
const (
	mostWalkCost = 1 << 27 // of pairs, and of places
	mostOwed     = 1 << 29 // in fines
	shut         = 1 << 30 // the place cost of a closed slot
)

// newPenaltyTables returns nil if costs are too large.
func newPenaltyTables(p *Landscape, dearestPairs int64) *penaltyTables {
	tooDear := func(cost int64) bool { return cost >= mostWalkCost && cost < Closed }
	if dearestPairs >= 2*mostWalkCost || slices.ContainsFunc(p.Place, func(row []int64) bool { return slices.ContainsFunc(row, tooDear) }) {
		return nil
	}
	t := &penaltyTables{width: (p.Slots() + Block - 1) / Block * Block, bonds: make([]bond, 0, 2*p.Edges())}
	for e := range p.Vertices() {
		for k, u := range p.graph.Neighbours(e) {
			t.bonds = append(t.bonds, bond{uint16(u), int16(p.graph.Weights(e)[k])})
		}
		t.spans = append(t.spans, span{int32(len(t.bonds) - p.graph.Degree(e)), int32(len(t.bonds))})
	}
	t.spread, t.spike = make([]int32, p.Slots()*t.width), make([]int32, 2*t.width+1)
	for s, row := range p.pair {
		for slot, cost := range row {
			t.spread[s*t.width+slot] = int32(cost) << 16
		}
	}
	t.spike[t.width] = 1
	return t
}

func (t *penaltyTables) bondsOf(e int) []bond { return t.bonds[t.spans[e].first:t.spans[e].end] }

func (t *PenaltyWalk) finesOf(e int) []int32 { return t.clashFines[t.spans[e].first:t.spans[e].end] }

func (t *PenaltyWalk) row(e int) []int32 { return t.costs[e*t.width:][:t.width] }

func (t *PenaltyWalk) cost(e, slot int) int64 { return int64(t.costs[e*t.width+slot]) }

// Cheap marks the costs below limit, of up to 64.
func (k kernels) Cheap(costs []int32, limit int32) (marks uint64) {
	switch k {
	case avx512:
		return cheapAVX512(&costs[0], len(costs), limit)
	case avx2:
		return cheapAVX2(&costs[0], len(costs), limit)
	}
	for _, cost := range slices.Backward(costs) {
		marks = marks<<1 | uint64(int64(cost)-int64(limit))>>63
	}
	return marks
}

// nth is the place of the bit that has n others below it.
func (k kernels) nth(word uint64, n int) int {
	if k != portable {
		return nthKernel(word, n)
	}
	for range n {
		word &= word - 1
	}
	return bits.TrailingZeros64(word)
}

// shifting is what a kernel needs to tell the neighbours of a vertex that it has moved.
type shifting struct {
	bonds         *bond
	fines         *int32
	n             int
	costs         *int32
	width         int
	left, entered *int32 // rows of spread
	from, to      *int32 // stretches of spike
}

// shift moves e and updates the costs, but not the total.
func (t *PenaltyWalk) shift(e, to int) {
	from, bonds, fines := int(t.slot[e]), t.bondsOf(e), t.finesOf(e)
	t.slot[e] = int32(to)
	if len(bonds) == 0 {
		return
	}
	if t.Kernels == portable {
		t.charge(bonds, fines, from, -1)
		t.charge(bonds, fines, to, 1)
		return
	}
	s := shifting{
		&bonds[0], &fines[0], len(bonds), &t.costs[0], t.width,
		&t.spread[from*t.width], &t.spread[to*t.width], &t.spike[t.width-from], &t.spike[t.width-to],
	}
	// Only the columns within reach of the two slots change.
	low, high := min(from, to), max(from, to)
	start, stop := max(low-t.reach, 0), min(high+t.reach+1, len(t.pair))
	if (high-t.reach)/Block > (low+t.reach)/Block+1 {
		t.Kernels.shift(&s, start, low+t.reach+1)
		start = high - t.reach
	}
	t.Kernels.shift(&s, start, stop)
}

// shift changes the whole vectors that hold the columns from first to end.
func (k kernels) shift(s *shifting, first, end int) {
	if k == avx512 {
		shiftAVX512(s, first, end)
	} else {
		shiftAVX2(s, first, end)
	}
}

// charge adds, with the given sign, what a vertex in the slot costs its neighbours.
func (t *PenaltyWalk) charge(bonds []bond, fines []int32, slot int, sign int32) {
	start := max(slot-t.reach, 0)
	pair := t.pair[slot][start:min(slot+t.reach+1, len(t.pair))]
	for k, b := range bonds {
		row, weight := t.row(int(b.vertex)), sign*int32(b.weight)
		row[slot] += sign * fines[k]
		row = row[start:][:len(pair)]
		for i, cost := range pair {
			row[i] += weight * int32(cost)
		}
	}
}
