package coloring

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// Uncoloured marks a vertex without a colour.
const Uncoloured = -1

// Blank returns a colouring of g with no vertex coloured. Repairing it colours greedily.
func Blank(g *Graph) []int { return slices.Repeat([]int{Uncoloured}, g.Len()) }

// Palette says which colourings are acceptable.
type Palette struct {
	Colours  int
	Allowed  []Set // colours open to each vertex; nil, or a nil entry, opens all
	Size     []int // what each vertex takes of its colour's capacity; nil for no capacities
	Capacity []int // per colour; 0 is unlimited
}

func (p Palette) admits(v, c int) bool {
	if p.Allowed != nil && p.Allowed[v] != nil && !p.Allowed[v].Has(c) {
		return false
	}
	return p.Size == nil || p.Capacity[c] == 0 || p.Size[v] <= p.Capacity[c]
}

// Repair turns start, which may be partial, improper or use too many colours, into
// a proper colouring within the palette. It inserts vertices one by one and ejects
// those in the way; a vertex that has to eject gains priority, which breaks the
// cycles that stall tabu search on timetabling graphs.
//
// When ctx ends or maxSteps insertions do not suffice, it returns the fullest
// proper partial colouring it saw, and false.
func Repair(ctx context.Context, g *Graph, start []int, p Palette, maxSteps int, rng *rand.Rand) ([]int, bool) {
	r := newRepairer(g, p, rng)
	for v, c := range start {
		if c >= 0 && c < p.Colours && p.admits(v, c) && r.overflow(v, c) <= 0 && !r.blocked(v, c) {
			r.place(v, c)
		} else {
			r.open = append(r.open, v)
		}
	}
	best, fewest, stranded := slices.Clone(r.colours), len(r.open), 0
	for step := 0; len(r.open) > 0 && step < maxSteps && (step%256 != 255 || ctx.Err() == nil); step++ {
		v := r.takeMostUrgent()
		c, price := r.cheapestColour(v)
		if c == Uncoloured {
			stranded++
			continue
		}
		if price > 0 {
			// Ejecting is the only way to lose ground, so the record is taken just before.
			if missing := len(r.open) + stranded + 1; missing < fewest {
				fewest = missing
				copy(best, r.colours)
			}
			r.priority[v] += 1 + rng.IntN(20)
			r.makeRoom(v, c)
		}
		r.place(v, c)
	}
	if missing := len(r.open) + stranded; missing <= fewest {
		return r.colours, missing == 0
	}
	return best, false
}

type repairer struct {
	graph    *Graph
	palette  Palette
	rng      *rand.Rand
	colours  []int
	priority []int
	open     []int
	filled   []int // capacity used per colour
	price    []int
}

func newRepairer(g *Graph, p Palette, rng *rand.Rand) *repairer {
	r := &repairer{
		graph: g, palette: p, rng: rng, colours: Blank(g),
		priority: make([]int, g.Len()), filled: make([]int, p.Colours), price: make([]int, p.Colours),
	}
	for v := range r.priority {
		r.priority[v] = 1 + g.Degree(v)
	}
	return r
}

func (r *repairer) blocked(v, c int) bool {
	return slices.ContainsFunc(r.graph.Neighbours(v), func(u int32) bool { return r.colours[u] == c })
}

func (r *repairer) size(v int) int {
	if r.palette.Size == nil {
		return 0
	}
	return r.palette.Size[v]
}

// overflow is by how much adding v would overfill colour c.
func (r *repairer) overflow(v, c int) int {
	if r.palette.Size == nil || r.palette.Capacity[c] == 0 {
		return 0
	}
	return r.filled[c] + r.size(v) - r.palette.Capacity[c]
}

func (r *repairer) place(v, c int) {
	r.colours[v] = c
	r.filled[c] += r.size(v)
}

func (r *repairer) eject(v int) {
	r.filled[r.colours[v]] -= r.size(v)
	r.colours[v] = Uncoloured
	r.open = append(r.open, v)
}

func (r *repairer) takeMostUrgent() int {
	urgent, last := 0, len(r.open)-1
	for k, v := range r.open {
		if r.priority[v] > r.priority[r.open[urgent]] {
			urgent = k
		}
	}
	v := r.open[urgent]
	r.open[urgent], r.open = r.open[last], r.open[:last]
	return v
}

// cheapestColour prices each colour by the priorities of those v would eject.
func (r *repairer) cheapestColour(v int) (colour, price int) {
	clear(r.price)
	for _, u := range r.graph.Neighbours(v) {
		if c := r.colours[u]; c != Uncoloured {
			r.price[c] += r.priority[u]
		}
	}
	colour, price = Uncoloured, math.MaxInt
	first := r.rng.IntN(len(r.price))
	for k := range r.price {
		c := (first + k) % len(r.price)
		if over := r.overflow(v, c); over > 0 {
			r.price[c] += 1 + r.priority[v]*over/max(r.size(v), 1)
		}
		if r.price[c] < price && r.palette.admits(v, c) {
			colour, price = c, r.price[c]
		}
	}
	return colour, price
}

// makeRoom ejects the neighbours of v from c, then the least urgent others until v fits.
func (r *repairer) makeRoom(v, c int) {
	for _, u := range r.graph.Neighbours(v) {
		if r.colours[u] == c {
			r.eject(int(u))
		}
	}
	for r.overflow(v, c) > 0 {
		victim := -1
		for u, colour := range r.colours {
			if colour == c && r.size(u) > 0 && (victim < 0 || r.priority[u] < r.priority[victim]) {
				victim = u
			}
		}
		r.eject(victim)
	}
}
