package search

import (
	"math/bits"
	"slices"
)

// A thaw is a timetable in which exams may clash, for a fine. In a clash-free walk
// one shared student can pin a large exam long before its cost matters. Here large
// exams settle first, and the fines of pairs that keep clashing grow until none is
// left (Morris's breakout method).
type thaw struct {
	*problem
	width  int   // of a row in both tables
	first  []int // of each exam's bonds
	slotAt []int // per cell; -1 when closed
	taps   [2*tapReach + 2]int16

	slot  []int32
	bonds []bond
	load  []int16 // as on a board
	owed  []int32 // per exam and cell: the fines it would pay there
	total int64   // pair cost and fines

	visited    int   // place in the walker's agenda
	sinceKempe int64 // moves
}

// bond is an edge seen from one end.
type bond struct{ row, weight, fine int32 }

const (
	tapReach = 5       // of the vector kernel
	closed   = 1 << 29 // owed in a closed cell; real fines sum to less
)

// newThaw starts from a clash-free timetable.
func newThaw(p *problem, slots []int32, fine func(e, other, weight int) float64) *thaw {
	n, span := p.exams(), p.column[p.slots()-1]-p.column[0]+1
	cells := (span + window - 1) / window * window
	t := &thaw{problem: p, width: max(cells, span+p.column[0]), slot: slices.Clone(slots), slotAt: slices.Repeat([]int{-1}, cells)}
	// Rows share their padding: the end of one row is the start of the next.
	t.load, t.owed = make([]int16, (n+1)*t.width+2*p.column[0]), make([]int32, n*t.width)
	for slot := range p.slots() {
		t.slotAt[t.cell(slot)] = slot
	}
	for k := range t.taps {
		t.taps[k] = int16(p.table.At(k - tapReach))
	}
	t.bonds = make([]bond, 0, 2*p.graph.EdgeCount())
	for e := range n {
		t.first = append(t.first, len(t.bonds))
		for cell, slot := range t.slotAt {
			t.owed[e*t.width+cell] = closed * int32(bit(slot < 0))
		}
		for k, u := range p.graph.Neighbours(e) {
			weight := p.graph.Weights(e)[k]
			b := bond{u * int32(t.width), weight, int32(min(1+fine(e, int(u), int(weight)), float64(t.mostFine())))}
			t.bonds = append(t.bonds, b)
			t.load[p.column[0]+e*t.width+t.cell(int(slots[u]))] += int16(weight)
			t.owed[e*t.width+t.cell(int(slots[u]))] += b.fine
		}
		t.total += t.cost(e, t.cell(int(slots[e])))
	}
	t.first, t.total = append(t.first, len(t.bonds)), t.total/2
	return t
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (t *thaw) mostFine() int32 { return int32(closed/t.exams()) - 1 }

func (t *thaw) cell(slot int) int { return t.column[slot] - t.column[0] }

// copyTo returns a copy of t, which may be nil, in the memory of old, which may be too.
func (t *thaw) copyTo(old *thaw) *thaw {
	if t == nil {
		return nil
	}
	if old == nil {
		old = &thaw{}
	}
	c := *t
	c.slot, c.bonds = append(old.slot[:0], t.slot...), append(old.bonds[:0], t.bonds...)
	c.load, c.owed = append(old.load[:0], t.load...), append(old.owed[:0], t.owed...)
	return &c
}

func (t *thaw) cost(e, cell int) int64 {
	return windowCost(t.load, t.column[0]+e*t.width+cell, t.table) + int64(t.owed[e*t.width+cell])
}

// survey prices e in every cell, and marks those at most limit dearer than here.
func (t *thaw) survey(e, here int, limit int32, costs []int32, cheap []uint64) {
	if t.vector && t.table.Reach() <= tapReach {
		surveyKernel(&t.load[t.column[0]+e*t.width-tapReach], &t.owed[e*t.width], &t.taps, len(costs)/window, &costs[0], here, limit, &cheap[0])
		return
	}
	clear(cheap)
	limit += int32(t.cost(e, here))
	for cell, slot := range t.slotAt {
		if slot >= 0 {
			costs[cell] = int32(t.cost(e, cell))
			cheap[cell>>6] |= uint64(bit(costs[cell] <= limit)) << (cell & 63)
		}
	}
}

// shift moves e and updates the tables, but not the total.
func (t *thaw) shift(e, slot int) {
	bonds, load := t.bonds[t.first[e]:t.first[e+1]], t.load[t.column[0]:]
	from, to := t.cell(int(t.slot[e])), t.cell(slot)
	t.slot[e] = int32(slot)
	if t.vector && len(bonds) > 0 {
		shiftKernel(&bonds[0], len(bonds), &load[from], &load[to], &t.owed[from], &t.owed[to])
		return
	}
	for _, b := range bonds {
		row := int(b.row)
		load[row+from] -= int16(b.weight)
		load[row+to] += int16(b.weight)
		t.owed[row+from] -= b.fine
		t.owed[row+to] += b.fine
	}
}

// set moves every exam to its slot in slots.
func (t *thaw) set(slots []int32) {
	for e, slot := range slots {
		if slot != t.slot[e] {
			t.total += t.cost(e, t.cell(int(slot))) - t.cost(e, t.cell(int(t.slot[e])))
			t.shift(e, int(slot))
		}
	}
}

// raiseFines multiplies the fine of each clash by 1 + growth, and counts the clashes.
func (t *thaw) raiseFines(growth float64) (clashes int64) {
	var raised int64
	for e, slot := range t.slot {
		owed := &t.owed[e*t.width+t.cell(int(slot))]
		if *owed == 0 {
			continue
		}
		for k, u := range t.graph.Neighbours(e) {
			if b := &t.bonds[t.first[e]+k]; t.slot[u] == slot {
				rise := min(int32(float64(b.fine)*growth+0.99), t.mostFine()-b.fine)
				b.fine, *owed = b.fine+rise, *owed+rise
				clashes, raised = clashes+1, raised+int64(rise)
			}
		}
	}
	t.total += raised / 2
	return clashes / 2
}

// stir offers each of the exams a random cell among those under a Metropolis threshold.
func (w *walker) stir(t *thaw, exams []int32) {
	if w.costs == nil {
		w.costs, w.cheap = make([]int32, len(t.slotAt)), make([]uint64, (len(t.slotAt)+63)/64)
	}
	costs, cheap := w.costs, w.cheap
	for _, exam := range exams {
		e := int(exam)
		here := t.cell(int(t.slot[e]))
		t.survey(e, here, int32(min(w.threshold(), closed/4)), costs, cheap)
		cheap[here>>6] &^= 1 << (here & 63)
		count := 0
		for _, word := range cheap {
			count += bits.OnesCount64(word)
		}
		if count == 0 {
			continue
		}
		cell := nthBit(cheap, w.rng.below(count))
		if slot := t.slotAt[cell]; slot >= 0 {
			t.total += int64(costs[cell] - costs[here])
			t.shift(e, slot)
		}
	}
}

func nthBit(words []uint64, n int) int {
	k := 0
	for ; n >= bits.OnesCount64(words[k]); k++ {
		n -= bits.OnesCount64(words[k])
	}
	word := words[k]
	for range n {
		word &= word - 1
	}
	return k<<6 | bits.TrailingZeros64(word)
}
