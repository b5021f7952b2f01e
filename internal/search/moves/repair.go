package moves

import (
	"context"
	"math"

	"ettp-cg/coloring"
	"ettp-cg/internal/search/constraint"
)

// Repairer looks for a valid timetable.
type Repairer interface {
	// Run goes on for about the given steps, and reports whether it has one.
	Run(ctx context.Context, steps int) bool
	// State is the closest to valid so far, without its energy.
	State() State
}

// MovesPerStep is about the moves that take as long as a step of a repairer.
const MovesPerStep = 500

// Tabu repairs by tabu search.
type Tabu struct {
	*coloring.Tabu
	side *constraint.Side
}

// NewTabu starts from any timetable in open slots.
func (p *Landscape) NewTabu(start State, rng *Random) *Tabu {
	m, graph := &Tabu{}, p.graph
	var side coloring.Side
	if p.Constraints != nil {
		m.side = p.Constraints.NewSide(start.Slots, start.Seats)
		side = m.side
	}
	if p.Model.Clashes != nil {
		graph = coloring.FromEdges(p.Vertices(), nil) // the constraints count the clashes
	}
	m.Tabu = coloring.NewTabu(graph, Widen(start.Slots), p.Slots(), p.Allowed, side, rng.Standard())
	return m
}

// State implements Repairer.
func (m *Tabu) State() State {
	slots, broken := m.Best()
	s := State{Slots: Narrow(slots), Breaches: broken}
	if m.side != nil {
		s.Seats = m.side.Best
	}
	return s
}

// cycler repairs by annealing on the breaches alone, in ever longer cycles. Its Kempe chains do
// better than single moves under the rules on rests.
type cycler struct {
	*Walker
	began, length int64
	first         float64 // violation weight of this cycle
}

// NewCycler is given a Costless problem that allows clashes.
func (p *Landscape) NewCycler(start State, rng *Random) Repairer {
	const temperature = 1000 // any will do: breaches are priced in it
	c := &cycler{Walker: NewWalker(p, start)}
	c.Random, c.Temperature, c.length = rng.Fork(), temperature, 48*p.Sweep()
	c.restart()
	return c
}

func (c *cycler) restart() {
	c.began, c.length, c.first = c.Moves, c.length+c.length/4, 1+2*c.Random.Unit()
}

func (c *cycler) Run(ctx context.Context, steps int) bool {
	const batch, last = 1024, 8 // the violation weight at which a cycle ends
	for end := c.Moves + int64(steps)*MovesPerStep; c.Best.Breaches > 0 && c.Moves < end && ctx.Err() == nil; {
		if c.Moves-c.began >= c.length {
			c.restart()
		}
		c.setViolationWeight(c.first * math.Pow(last/c.first, float64(c.Moves-c.began)/float64(c.length)))
		c.walk(batch)
	}
	return c.Best.Breaches == 0
}

func (c *cycler) State() State { return c.Best.CopyTo(State{}) }

// Palette is what coloring.Repair can keep of the problem: its edges, closed slots, and one hard load.
func (p *Landscape) Palette() (*coloring.Graph, coloring.Palette) {
	palette := coloring.Palette{Colours: p.Slots(), Allowed: p.Allowed}
	for _, load := range p.Model.Loads {
		if load.Weight == 0 && palette.Size == nil {
			palette.Size, palette.Capacity = load.Size, load.Limit
		}
	}
	return p.graph, palette
}
