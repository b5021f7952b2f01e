// Package rests repairs a timetable under the advanced model's rule on rests, where tabu search seldom can.
package rests

import (
	"math/bits"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/internal/search/moves"
)

// alternation is a timetable under the rule on rests after back-to-back pairs. In a dense graph nearly every such
// pair breaks that rule, so here each is a fault, as is each clash too many in a slot. Most vertices then sit
// on the alternate slots: every second slot, and the last few, where the rule does not hold. A group that
// keeps to itself can sit between them, and has further clashes to spend there.
//
// It moves by focused Metropolis (Seitz, Alava and Orponen): only a vertex in a clash or a pair may go
// uphill. Otherwise the many easy ones would use up the clashes that are allowed.
type alternation struct {
	*moves.Landscape
	placement
	rng moves.Random

	alternate []int
	ruled     []int32      // per slot: 1 if the rule holds for its pairs with the slot before
	unruled   coloring.Set // the other slots
	clashCost []float64    // per slot
	pairCost  float64

	width          int
	near           []int32      // per vertex and slot: its neighbours there
	held           []int32      // clashes per slot
	roomy          coloring.Set // the slots that may take one more
	troubled       coloring.Set // the vertices in a clash or a pair, and some that were
	tooMany, pairs int32
}

// placement is an alternation without its tables.
type placement struct {
	slot  []int32   // negative for a vertex that is left out
	room  []int32   // the clashes allowed in each slot
	fines []float64 // per slot, for each clash too many
}

func (s placement) clone() placement {
	return placement{slices.Clone(s.slot), slices.Clone(s.room), slices.Clone(s.fines)}
}

// Costs, in the units of the annealer's temperatures. They were chosen by factorial experiments on two Toronto instances.
const (
	alternateClash, betweenClash = 2.2, 0.3
	firstFine                    = 1.8
	fineRise                     = 0.012 // in each sweep with a clash too many
	fineDecay                    = 0.005
)

// newAlternation has every vertex left out.
func newAlternation(p *moves.Landscape, rng moves.Random) *alternation {
	n, rules := p.Slots(), p.Model.Clashes
	c := &alternation{Landscape: p, rng: rng, width: (n + moves.Block) / moves.Block * moves.Block, clashCost: slices.Repeat([]float64{betweenClash}, n)}
	c.slot, c.room = slices.Repeat([]int32{-1}, p.Vertices()), make([]int32, n)
	c.near, c.held, c.ruled = make([]int32, p.Vertices()*c.width), make([]int32, n), make([]int32, n+1)
	c.unruled, c.roomy, c.troubled = coloring.NewSet(n+1), coloring.NewSet(n), coloring.NewSet(p.Vertices())
	for t := range c.ruled {
		if t > 0 && t < n && rules.Positions[t] == rules.Positions[t-1]+1 && rules.Positions[t]+rules.RestSlots < rules.Span() {
			c.ruled[t] = 1
		} else {
			c.unruled.Add(t)
		}
	}
	for t := n - 1; t >= 0; t -= 1 + int(c.ruled[t]) {
		c.alternate, c.clashCost[t] = append(c.alternate, t), alternateClash
	}
	return c
}

func (c *alternation) row(e int) []int32 { return c.near[e*c.width:][:c.width] }

// pairsIn counts the back-to-backs that a vertex with the given row has in slot t.
func (c *alternation) pairsIn(near []int32, t int) int32 {
	return c.ruled[t]*near[max(t-1, 0)] + c.ruled[t+1]*near[t+1]
}

func (c *alternation) inTrouble(e int) bool {
	t := int(c.slot[e])
	return t >= 0 && c.row(e)[t]+c.pairsIn(c.row(e), t) > 0
}

func (c *alternation) faults() int32 { return c.tooMany + c.pairs }

// hold gives a slot its clashes and its room for them.
func (c *alternation) hold(t int, clashes, room int32) {
	c.tooMany += max(clashes-room, 0) - max(c.held[t]-c.room[t], 0)
	c.held[t], c.room[t] = clashes, room
	c.roomy.Remove(t)
	if clashes < room {
		c.roomy.Add(t)
	}
}

// count puts e into slot t, or with a sign of -1 takes it out.
func (c *alternation) count(e, t int, sign int32) {
	c.hold(t, c.held[t]+sign*c.row(e)[t], c.room[t])
	c.pairs += sign * c.pairsIn(c.row(e), t)
	near, width := c.near[t:], c.width
	for _, u := range c.Model.Graph.Neighbours(e) {
		near[int(u)*width] += sign
	}
}

// move takes e to another slot. That, or the one it has, may be negative.
func (c *alternation) move(e, to int) {
	if from := int(c.slot[e]); from >= 0 {
		c.count(e, from, -1)
	}
	c.slot[e] = int32(to)
	if to >= 0 {
		c.count(e, to, 1)
	}
	if !c.inTrouble(e) {
		return
	}
	c.troubled.Add(e)
	for _, u := range c.Model.Graph.Neighbours(e) {
		if distance := int(c.slot[u]) - to; distance >= -1 && distance <= 1 {
			c.troubled.Add(int(u))
		}
	}
}

func (c *alternation) set(s placement) {
	for e, t := range s.slot {
		if t != c.slot[e] {
			c.move(e, int(t))
		}
	}
	for t, room := range s.room {
		c.hold(t, c.held[t], room)
	}
	c.fines = append(c.fines[:0], s.fines...)
}

// cost is that of a vertex with the given row in slot t, which holds so many clashes without it.
func (c *alternation) cost(near []int32, t int, held int32) float64 {
	fined := min(max(held+near[t]-c.room[t], 0), near[t])
	return c.clashCost[t]*float64(near[t]) + c.fines[t]*float64(fined) + c.pairCost*float64(c.pairsIn(near, t))
}

// offer moves e to one of the other open slots in which it costs at most rise more, if there is one.
func (c *alternation) offer(e int, rise float64) {
	const rounding = 1e-6
	near, here := c.row(e), int(c.slot[e])
	limit := c.cost(near, here, c.held[here]-near[here]) + rise + rounding
	to, seen := here, 0
	for first := 0; first < len(c.held); first += 64 {
		// Most offers fail, so the kernel first keeps the slots with few neighbours in them, and fewer if
		// they are full. Pairs cost about as much as a clash too many, so there must be fewer beside them too.
		some, unruled := near[first:min(first+64, len(near))], c.unruled[first/64]
		few := c.Kernels.Cheap(some, int32(limit*(1/alternateClash))+1)
		fewer := c.Kernels.Cheap(some, int32(limit*(1/(alternateClash+firstFine)))+1)
		marks := (fewer | few&c.roomy[first/64]) & (fewer<<1 | unruled | 1) & ((fewer|unruled)>>1 | 1<<63)
		for marks &= (1<<uint(len(c.held)-first) - 1) &^ (1 << uint(here-first)); marks != 0; marks &= marks - 1 {
			if t := first + bits.TrailingZeros64(marks); c.cost(near, t, c.held[t]) <= limit && c.Place[t][e] != moves.Closed {
				seen++
				if c.rng.Below(seen) == 0 {
					to = t
				}
			}
		}
	}
	if to != here {
		c.move(e, to)
	}
}

// adjustFines raises those of the slots with too many clashes, and lets the others sink back.
func (c *alternation) adjustFines() {
	for t, held := range c.held {
		if held > c.room[t] {
			c.fines[t] += fineRise
		} else {
			c.fines[t] += (firstFine - c.fines[t]) * fineDecay
		}
	}
}

// insert gives a vertex that is left out its cheapest slot. All must be open to it.
func (c *alternation) insert(e int) {
	near, to := c.row(e), c.alternate[0]
	for t, held := range c.held {
		if c.cost(near, t, held) < c.cost(near, to, c.held[to]) {
			to = t
		}
	}
	c.move(e, to)
}
