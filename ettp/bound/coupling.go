package bound

import (
	"context"
	"errors"
	"slices"

	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/lowrank"
)

// coupling optimises a core and the cliques as one. The core has the weight that the cliques
// leave on its pairs, and sells them more at what it expects the pair to cost.
type coupling struct {
	*run
	core   *lowrank.Core
	shared []sharedPair
	inCore []bool // per edge

	wait, interval int // sweeps until the next round of the cliques, and between two
}

type sharedPair struct {
	pair int
	edge int32
}

// Rounds come this many sweeps apart, and ever less often while they find no clique.
const shortestInterval, longestInterval = 4, 32

// Prices rise by this share of the most they can. At a third of it the coupling diverges.
const damping = 0.3

func (r *run) couple(core *lowrank.Core) *coupling {
	c := &coupling{run: r, core: core, inCore: make([]bool, len(r.capacity)), wait: shortestInterval, interval: shortestInterval}
	for pair, ends := range core.Conflicts() {
		edge := r.index.Of(ends[0], ends[1])
		c.shared, c.inCore[edge] = append(c.shared, sharedPair{pair, edge}), true
	}
	c.passWeights()
	core.SetPlaces(r.placeCosts)
	return c
}

func (c *coupling) passWeights() {
	for _, s := range c.shared {
		c.core.SetWeight(s.pair, c.packing.Capacity[s.edge]-c.packing.Load(s.edge))
	}
}

// exchange follows each sweep. When they are due, it moves the seat prices and runs a round of the cliques.
func (c *coupling) exchange(ctx context.Context, sweep int) {
	if c.seatPrices != nil && sweep%shortestInterval == 0 {
		c.steerSeats(c.core)
	}
	c.wait--
	if c.wait > 0 || c.packing.Idle() {
		return
	}
	for _, s := range c.shared {
		price, slope := c.core.Price(s.pair)
		c.packing.Couple(s.edge, price, damping*slope/c.core.Pace)
	}
	c.packing.Round(ctx)
	c.passWeights()
	c.interval = min(2*c.interval, longestInterval)
	if slices.ContainsFunc(c.shared, func(s sharedPair) bool { return c.packing.Load(s.edge) > 0 }) {
		c.interval = shortestInterval
	}
	c.wait = c.interval
}

// certificate rounds the cliques and the core's multipliers, and has them checked. It returns nil
// if they cannot beat the given total.
func (c *coupling) certificate(ctx context.Context, total int64) (certificate *proof.Certificate, err error) {
	shares, _ := c.packing.Feasible()
	cliques, value, left := c.toIntegers(shares, c.inCore)
	for _, s := range c.shared {
		c.core.SetWeight(s.pair, float64(left[s.edge])/float64(c.blank.Scale))
	}
	dual := c.core.Dual(c.blank.Scale)
	if estimate := c.constant + c.placeValue(c.core.Exams()...) + value + dual.Value; !(estimate > float64(total)) {
		return nil, nil
	}
	// The diagonals rest on an estimate too, so a refusal is answered with more of a margin.
	for _, caution := range []float64{1, 1.2, 2, 10, 100} {
		certificate, err = c.certify(ctx, cliques, nil, []proof.Core{dual.Core(caution)})
		if _, refused := errors.AsType[*proof.Fault](err); !refused {
			break
		}
	}
	return certificate, err
}
