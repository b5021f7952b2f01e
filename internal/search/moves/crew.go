package moves

import (
	"context"
	"runtime"
	"slices"
	"sort"
	"sync"
	"sync/atomic"
	"time"
)

// Crew is several threads at work on one thaw. Each hand owns a stretch of the vertices, and is
// alone in writing their rows. It hears of the others' moves between laps, so some of its prices are
// stale; a thaw bears that, as it allows clashes.
type Crew struct {
	hands   []*hand
	arrived atomic.Int64 // at meetings, in all
	last    atomic.Bool  // set once a hand has used up its allowance
}

type hand struct {
	*Walker
	tables thawTables // with only the bonds that lead to its own vertices
	view   Thaw       // shares the costs, and has its own slots: those that its rows are up to date with
}

const (
	verticesPerHand = 1000 // the fewest that repay a thread
	// A lap is a few visits to each vertex, or about their time. Longer ones go stale, and shorter ones are spent on the news.
	lapPasses    = 5
	lapVisitTime = 70 * time.Nanosecond
)

// NewCrews divides the walkers into the largest crews that the problem has work for. It returns nil if those
// would have one hand each, or if there are constraints, which one tracker must follow.
func NewCrews(walkers []*Walker) (crews []*Crew) {
	p := walkers[0].Problem
	most := min(len(walkers), p.Vertices()/verticesPerHand)
	if most < 2 || p.Constraints != nil || !p.Thawable() {
		return nil
	}
	count := (len(walkers) + most - 1) / most
	for k := range count {
		crews = append(crews, newCrew(walkers[k*len(walkers)/count:(k+1)*len(walkers)/count]))
	}
	return crews
}

func newCrew(walkers []*Walker) *Crew {
	p, size := walkers[0].Problem, len(walkers)
	c, whole, first := &Crew{}, p.thawing, 0
	for k, w := range walkers {
		end := p.Vertices()
		if k < size-1 {
			end = sort.Search(end, func(e int) bool { return int(whole.spans[e].first)*size >= (k+1)*len(whole.bonds) })
		}
		c.hands = append(c.hands, &hand{Walker: w, tables: whole.within(first, end)})
		first = end
	}
	return c
}

// AdvanceThaw is that of a walker, without Kempe chains. It returns the energy at the end.
func (c *Crew) AdvanceThaw(ctx context.Context, t *Thaw, cooling float64, a Allowance) float64 {
	for _, h := range c.hands {
		view := *t
		view.thawTables, view.Kempe = &h.tables, 0
		view.slot, view.visited = append(h.view.slot[:0], t.slot...), h.view.visited
		h.view = view
	}
	a.Moves /= int64(len(c.hands))
	c.arrived.Store(0)
	c.last.Store(false)
	var group sync.WaitGroup
	for _, h := range c.hands[1:] {
		group.Go(func() { c.work(ctx, h, t.slot, a) })
	}
	c.work(ctx, c.hands[0], t.slot, a)
	group.Wait()
	t.recount()
	energy := float64(t.total)
	c.hands[0].tighten(t, cooling)
	return energy
}

// work is the part of one hand. The hands pool their slots in news.
func (c *Crew) work(ctx context.Context, h *hand, news []int32, a Allowance) {
	visits, own := lapPasses*len(news)/len(c.hands), h.tables.own
	_, over := h.begin(ctx, a)
	for last := false; !last; {
		lap := Allowance{Moves: min(h.movesOf(visits), a.Moves)}
		if !a.Until.IsZero() { // so that no hand waits for a slower one
			lap = Allowance{a.Moves, time.Now().Add(time.Duration(visits) * lapVisitTime)}
		}
		h.runThawed(ctx, &h.view, lap)
		c.meet()
		copy(news[own.first:own.end], h.view.slot[own.first:])
		if over() {
			c.last.Store(true)
		}
		c.meet()
		h.view.follow(news)
		last = c.last.Load()
	}
}

// meet waits for all the hands. It spins, since waking a thread takes a good part of a lap.
func (c *Crew) meet() {
	const spinsPerYield = 1024
	hands := int64(len(c.hands))
	all := (c.arrived.Add(1) + hands - 1) / hands * hands
	for spins := 1; c.arrived.Load() < all; spins++ {
		if spins%spinsPerYield == 0 {
			runtime.Gosched()
		}
	}
}

// within returns the tables of a thaw that moves, and keeps the costs of, only the vertices from first to end.
func (t thawTables) within(first, end int) thawTables {
	t.own, t.spans = span{int32(first), int32(end)}, slices.Clone(t.spans)
	for e, s := range t.spans {
		bonds := t.bonds[s.first:s.end]
		before := func(vertex int) int32 {
			return s.first + int32(sort.Search(len(bonds), func(k int) bool { return int(bonds[k].vertex) >= vertex }))
		}
		t.spans[e] = span{before(first), before(end)}
	}
	return t
}
