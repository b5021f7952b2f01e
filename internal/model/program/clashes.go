package program

import (
	"context"
	"slices"
)

// clashes forbids them, or counts them with c(i,j,t) and marks clash slots with k(t).
func (p *program) clashes(ctx context.Context) {
	for t := range p.Slots {
		var held []entry
		for pair := range p.pairs(ctx) {
			both := []entry{x(pair.U, t, 1), x(pair.V, t, 1)}
			if p.Clashes != nil {
				clash := name("c", pair.U, pair.V, t)
				p.declare(clash, p.Pair[t][t]*int64(pair.Weight), continuous)
				both, held = append(both, entry{clash, -1}), append(held, entry{clash, 1})
			}
			p.atMost(1, both...)
		}
		if p.Clashes != nil {
			p.declare(name("k", t), 0, binary)
			p.atMost(0, append(held, entry{name("k", t), -int64(p.Clashes.PerSlot)})...)
		}
	}
	if p.Clashes == nil {
		return
	}
	p.clashSlots()
	if p.Clashes.RestAfterPairs {
		p.pairRest(ctx)
	}
}

// slotsIn lists the slots in n cells of the grid, from the given one.
func (p *program) slotsIn(from, n int) (slots []int) {
	positions := p.Clashes.Positions
	for t, _ := slices.BinarySearch(positions, from); t < len(positions) && positions[t] < from+n; t++ {
		slots = append(slots, t)
	}
	return slots
}

// clashSlots may treat a clean slot as a clash slot, which only ever costs.
func (p *program) clashSlots() {
	c := p.Clashes
	marks := func(from, n int) (entries []entry) {
		for _, t := range p.slotsIn(from, n) {
			entries = append(entries, entry{name("k", t), 1})
		}
		return entries
	}
	for cell := range c.Span() {
		if run := marks(cell, c.Run+1); len(run) > c.Run {
			p.atMost(int64(c.Run), run...)
		}
		if run := marks(cell, c.RestAfter); !c.RestAfterPairs && len(run) == c.RestAfter {
			for _, later := range marks(cell+c.RestAfter, c.RestSlots) {
				p.atMost(int64(c.RestAfter), append(slices.Clone(run), later)...)
			}
		}
		// Earning the bonus here stands for the model's constant, less its charge for missing it.
		if c.Bonus > 0 && cell+c.BonusWindow <= c.Span() {
			clean := entry{name("f", cell), 1}
			p.declare(clean.variable, -c.Bonus, binary)
			p.atMost(1, clean)
			for _, mark := range marks(cell, c.BonusWindow) {
				p.atMost(1, clean, mark)
			}
		}
	}
}

// pairRest sets r(i,t) when exam i belongs to a back-to-back pair starting in slot t,
// and then keeps the exams that conflict with i out of the rest.
func (p *program) pairRest(ctx context.Context) {
	c, g := p.Clashes, p.Graph
	for t, cell := range c.Positions {
		if cell+1+c.RestSlots >= c.Span() || c.Positions[t+1] != cell+1 || ctx.Err() != nil {
			continue
		}
		rest := p.slotsIn(cell+2, c.RestSlots)
		for i := range g.Len() {
			resting := name("r", i, t)
			if g.Degree(i) > 0 {
				p.declare(resting, 0, continuous)
			}
			for _, j := range g.Neighbours(i) {
				p.atMost(1, x(i, t, 1), x(int(j), t+1, 1), entry{resting, -1})
				p.atMost(1, x(int(j), t, 1), x(i, t+1, 1), entry{resting, -1})
				entries := []entry{{resting, 1}}
				for _, s := range rest {
					entries = append(entries, x(int(j), s, 1))
				}
				p.atMost(1, entries...)
			}
		}
	}
}
