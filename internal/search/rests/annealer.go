package rests

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/internal/search/constraint"
	"ettp-cg/internal/search/moves"
)

// annealer repairs by cooling a few alternations together, in ever longer cycles. They take turns on one
// set of tables, and after each stage a fitter one may replace a less fit.
type annealer struct {
	*alternation
	dense, peeled []int               // the peeled vertices are left out, as they will find a slot
	heat          []float64           // per vertex: its share of the temperature
	tracker       *constraint.Tracker // the judge, which also knows the other rules
	best          moves.State

	replicas [replicaCount]placement
	energies [replicaCount]float64 // the mean of each, in its last turn
	turns    int                   // of all replicas, in this cycle
	sweeps   int                   // in a turn
	record   int32                 // the fewest faults in this cycle
}

// A cycle, chosen with the alternation's costs. Longer ones came no closer.
const (
	replicaCount, stages    = 6, 100
	firstSweeps, mostSweeps = 8, 1200
	hot, cold               = 1.85, 1.05
	firstPair, lastPair     = 3.1, 6.0 // pairs are cheap at first, so that a group can cross to the gaps
	sideways                = 0.04     // the share of the vertices that may move for free in a sweep
	heatByDegree            = 0.3      // a power
	selection, clashShare   = 2, 0.4   // the latter weighs the clashes that are allowed against faults
)

// NewRepairer is for a model with RestAfterPairs. It starts afresh, and keeps closest until it has done better.
func NewRepairer(p *moves.Landscape, closest moves.State, rng *moves.Random) moves.Repairer {
	c := &annealer{alternation: newAlternation(p, rng.Fork()), tracker: p.Constraints.NewTracker(), best: closest}
	g := p.Model.Graph
	c.dense, c.peeled = coloring.Peel(g, len(c.alternate))
	if p.Placed || len(c.dense) == 0 {
		c.dense, c.peeled = g.Vertices(), nil
	}
	degrees := 1
	for _, e := range c.dense {
		degrees += g.Degree(e)
	}
	for e := range g.Len() {
		c.heat = append(c.heat, math.Pow(float64(g.Degree(e)*len(c.dense))/float64(degrees), heatByDegree))
	}
	c.restart()
	return c
}

func (c *annealer) restart() {
	c.turns, c.sweeps, c.record = 0, min(max(firstSweeps, 2*c.sweeps), mostSweeps), math.MaxInt32
	for k := range c.replicas {
		c.replicas[k] = c.scatter()
	}
}

// scatter draws an alternate slot for each vertex, and breaks each long run of slots with one that must hold no clash.
func (c *annealer) scatter() placement {
	n, rules := c.Slots(), c.Model.Clashes
	s := placement{
		slot:  slices.Repeat([]int32{-1}, c.Vertices()),
		room:  slices.Repeat([]int32{int32(min(rules.PerSlot, c.Edges()))}, n),
		fines: slices.Repeat([]float64{firstFine}, n),
	}
	for t := n - 1; t >= rules.Run; t-- {
		if rules.Positions[t]-rules.Positions[t-rules.Run] == rules.Run {
			t = c.leastMissed(t-rules.Run, t)
			s.room[t] = 0
		}
	}
	for _, e := range c.dense {
		t := c.alternate[c.rng.Below(len(c.alternate))]
		if c.Place[t][e] == moves.Closed {
			t = c.Allowed[e].First()
		}
		s.slot[e] = int32(t)
	}
	return s
}

// leastMissed is the earliest slot from first to last that is no alternate one, or else any of them.
func (c *annealer) leastMissed(first, last int) int {
	for t := first; t <= last; t++ {
		if !slices.Contains(c.alternate, t) {
			return t
		}
	}
	return first + c.rng.Below(last-first+1)
}

// Run implements Repairer. Its steps grow with its cycles, so that the longer the other repairers
// have failed, the less of the time they get.
func (c *annealer) Run(ctx context.Context, steps int) bool {
	const leastVisits, visitsPerSweep = 2000, 12 // of a step; for each sweep of a turn
	for visits := steps * max(leastVisits, visitsPerSweep*c.sweeps); visits > 0 && c.best.Breaches > 0 && ctx.Err() == nil; {
		visits -= c.sweeps * len(c.dense)
		c.takeTurn(ctx)
		c.turns++
		if c.turns == stages*replicaCount || c.record == 0 {
			c.restart()
		} else if c.turns%replicaCount == 0 {
			c.selectFitter()
		}
	}
	return c.best.Breaches == 0
}

func (c *annealer) takeTurn(ctx context.Context) {
	k, cooled := c.turns%replicaCount, float64(c.turns/replicaCount)/stages
	temperature := hot + (cold-hot)*cooled
	c.set(c.replicas[k])
	c.pairCost, c.energies[k] = firstPair*math.Pow(lastPair/firstPair, cooled), 0
	for sweep := 0; sweep < c.sweeps && c.record > 0 && ctx.Err() == nil; sweep++ {
		c.sweep(temperature)
		c.energies[k] += c.energy() / float64(c.sweeps)
	}
	c.replicas[k] = c.clone()
}

func (c *annealer) energy() float64 {
	clashes := float64(c.pairs)
	for _, t := range c.alternate {
		clashes += float64(c.held[t])
	}
	return float64(c.faults()) + clashShare*clashes
}

// sweep offers a move to each vertex in trouble, and to a few others.
func (c *annealer) sweep(temperature float64) {
	for word, marks := range c.troubled {
		for ; marks != 0; marks &= marks - 1 {
			e := word*64 + bits.TrailingZeros64(marks)
			if !c.inTrouble(e) {
				c.troubled.Remove(e)
				continue
			}
			c.offer(e, temperature*c.heat[e]*c.rng.Exponential())
			c.judge()
		}
	}
	for range int(sideways*float64(len(c.dense)) + c.rng.Unit()) {
		c.offer(c.dense[c.rng.Below(len(c.dense))], 0)
	}
	c.judge()
	c.adjustFines()
}

func (c *annealer) selectFitter() {
	for k := range c.replicas {
		rival := c.rng.Below(replicaCount)
		if selection*(c.energies[k]-c.energies[rival]) > c.rng.Exponential() {
			c.replicas[k], c.energies[k] = c.replicas[rival], c.energies[rival]
		}
	}
}

// judge keeps the closest timetable.
func (c *annealer) judge() {
	if c.faults() < c.record {
		c.setRecord()
	}
}

func (c *annealer) setRecord() {
	c.record = c.faults()
	if int(c.record) > c.Slots() {
		return // too far off to be worth the tracker's time
	}
	for _, e := range slices.Backward(c.peeled) {
		c.insert(e)
	}
	c.tracker.Reset(c.slot, c.Constraints.Pack(nil), nil)
	if now := (moves.State{Slots: c.slot, Seats: c.tracker.Seats(), Breaches: c.tracker.Score.Breaches}); now.Breaches < c.best.Breaches {
		c.best = now.CopyTo(moves.State{})
	}
	for _, e := range c.peeled {
		c.move(e, -1)
	}
}

// State implements Repairer.
func (c *annealer) State() moves.State { return c.best }
