package moves

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/internal/search/constraint"
)

// comber mends by cooling a few combs together, in ever longer cycles. They take turns on one
// set of tables, and after each stage a fitter one may replace a less fit.
type comber struct {
	*comb
	core, peeled []int               // the peeled vertices are left out, as they will find a slot
	heat         []float64           // per vertex: its share of the temperature
	tracker      *constraint.Tracker // the judge, which also knows the other rules
	best         State

	replicas [combReplicas]combState
	energies [combReplicas]float64 // the mean of each, in its last turn
	turns    int                   // of all replicas, in this cycle
	sweeps   int                   // in a turn
	record   int32                 // the fewest faults in this cycle
}

// A cycle, chosen with the comb's costs. Longer ones came no closer.
const (
	combReplicas, combStages  = 6, 100
	firstSweeps, mostSweeps   = 8, 1200
	combHot, combCold         = 1.85, 1.05
	firstPair, lastPair       = 3.1, 6.0 // pairs are cheap at first, so that a group can cross to the gaps
	combSideways              = 0.04     // the share of the vertices that may move for free in a sweep
	heatByDegree              = 0.3      // a power
	combSelection, clashShare = 2, 0.4   // the latter weighs the clashes that are allowed against faults
)

// NewComber is for a model with RestAfterPairs. It starts afresh, and keeps closest until it has done better.
func (p *Problem) NewComber(closest State, rng *Random) Mender {
	c := &comber{comb: p.newComb(rng.Fork()), tracker: p.Constraints.NewTracker(), best: closest}
	g := p.Model.Graph
	c.core, c.peeled = coloring.Peel(g, len(c.teeth))
	if p.placed || len(c.core) == 0 {
		c.core, c.peeled = g.Vertices(), nil
	}
	degrees := 1
	for _, e := range c.core {
		degrees += g.Degree(e)
	}
	for e := range g.Len() {
		c.heat = append(c.heat, math.Pow(float64(g.Degree(e)*len(c.core))/float64(degrees), heatByDegree))
	}
	c.restart()
	return c
}

func (c *comber) restart() {
	c.turns, c.sweeps, c.record = 0, min(max(firstSweeps, 2*c.sweeps), mostSweeps), math.MaxInt32
	for k := range c.replicas {
		c.replicas[k] = c.scatter()
	}
}

// scatter draws a tooth for each vertex, and breaks each long run of slots with one that must hold no clash.
func (c *comber) scatter() combState {
	n, rules := c.Slots(), c.Model.Clashes
	s := combState{
		slot:  slices.Repeat([]int32{-1}, c.Vertices()),
		room:  slices.Repeat([]int32{int32(min(rules.PerSlot, c.Edges()))}, n),
		fines: slices.Repeat([]float64{combFine}, n),
	}
	for t := n - 1; t >= rules.Run; t-- {
		if rules.Positions[t]-rules.Positions[t-rules.Run] == rules.Run {
			t = c.leastMissed(t-rules.Run, t)
			s.room[t] = 0
		}
	}
	for _, e := range c.core {
		t := c.teeth[c.rng.below(len(c.teeth))]
		if c.place[t][e] == closed {
			t = c.allowed[e].First()
		}
		s.slot[e] = int32(t)
	}
	return s
}

// leastMissed is the earliest slot from first to last that is no tooth, or else any of them.
func (c *comber) leastMissed(first, last int) int {
	for t := first; t <= last; t++ {
		if !slices.Contains(c.teeth, t) {
			return t
		}
	}
	return first + c.rng.below(last-first+1)
}

// Run implements Mender. Its steps grow with its cycles, so that the longer the other menders
// have failed, the less of the time they get.
func (c *comber) Run(ctx context.Context, steps int) bool {
	const leastVisits, visitsPerSweep = 2000, 12 // of a step; for each sweep of a turn
	for visits := steps * max(leastVisits, visitsPerSweep*c.sweeps); visits > 0 && c.best.Breaches > 0 && ctx.Err() == nil; {
		visits -= c.sweeps * len(c.core)
		c.takeTurn(ctx)
		c.turns++
		if c.turns == combStages*combReplicas || c.record == 0 {
			c.restart()
		} else if c.turns%combReplicas == 0 {
			c.selectFitter()
		}
	}
	return c.best.Breaches == 0
}

func (c *comber) takeTurn(ctx context.Context) {
	k, cooled := c.turns%combReplicas, float64(c.turns/combReplicas)/combStages
	temperature := combHot + (combCold-combHot)*cooled
	c.set(c.replicas[k])
	c.pairCost, c.energies[k] = firstPair*math.Pow(lastPair/firstPair, cooled), 0
	for sweep := 0; sweep < c.sweeps && c.record > 0 && ctx.Err() == nil; sweep++ {
		c.sweep(temperature)
		c.energies[k] += c.energy() / float64(c.sweeps)
	}
	c.replicas[k] = c.clone()
}

func (c *comber) energy() float64 {
	clashes := float64(c.pairs)
	for _, t := range c.teeth {
		clashes += float64(c.held[t])
	}
	return float64(c.faults()) + clashShare*clashes
}

// sweep offers a move to each vertex in trouble, and to a few others.
func (c *comber) sweep(temperature float64) {
	for word, marks := range c.troubled {
		for ; marks != 0; marks &= marks - 1 {
			e := word*64 + bits.TrailingZeros64(marks)
			if !c.inTrouble(e) {
				c.troubled.Remove(e)
				continue
			}
			c.offer(e, temperature*c.heat[e]*c.rng.exponential())
			c.judge()
		}
	}
	for range int(combSideways*float64(len(c.core)) + c.rng.Unit()) {
		c.offer(c.core[c.rng.below(len(c.core))], 0)
	}
	c.judge()
	c.adjustFines()
}

func (c *comber) selectFitter() {
	for k := range c.replicas {
		rival := c.rng.below(combReplicas)
		if combSelection*(c.energies[k]-c.energies[rival]) > c.rng.exponential() {
			c.replicas[k], c.energies[k] = c.replicas[rival], c.energies[rival]
		}
	}
}

// judge keeps the closest timetable.
func (c *comber) judge() {
	if c.faults() < c.record {
		c.setRecord()
	}
}

func (c *comber) setRecord() {
	c.record = c.faults()
	if int(c.record) > c.Slots() {
		return // too far off to be worth the tracker's time
	}
	for _, e := range slices.Backward(c.peeled) {
		c.insert(e)
	}
	c.tracker.Reset(c.slot, c.Constraints.Pack(nil), nil)
	if now := (State{Slots: c.slot, Seats: c.tracker.Seats(), Breaches: c.tracker.Score.Breaches}); now.Breaches < c.best.Breaches {
		c.best = now.CopyTo(State{})
	}
	for _, e := range c.peeled {
		c.move(e, -1)
	}
}

// State implements Mender.
func (c *comber) State() State { return c.best }
