package master

import (
	"context"
	"errors"
	"math/rand/v2"

	"ettp-cg/coloring"
)

// A subgraph grows by a share of its rows at a time, and at least by a few.
const (
	leastGrowth   = 10
	rowsPerNewRow = 4
)

// pricingSlack is the share by which the value of a converged LP may exceed its proven bound.
const pricingSlack = 2 * float64(improving-dualScale) / dualScale

// mostPricers is the number of threads that one round of pricing can keep busy.
const mostPricers = 8

// CoreCover is the colouring LP of Cover for plain limits, solved on a dense subgraph that grows until
// its optimum extends to every vertex. That suits large graphs, and makes branching affordable.
type CoreCover struct {
	ColourBound
	// Tree, if not nil, is the proof of Needed, in place of Vertices and Weights.
	Tree []Node
	// Colours, if not nil, shows that Needed colours are enough. Vertices that the reduction
	// removed stay uncoloured.
	Colours []int

	root   *subgraph
	effort effort
	rng    *rand.Rand
}

// NewCoreCover finds a clique and reduces the graph. It ignores the limits of the options.
// Generate and Raise together run at most maxRounds rounds.
func NewCoreCover(ctx context.Context, g *coloring.Graph, options CoverOptions, threads, maxRounds int) *CoreCover {
	c := &CoreCover{rng: rand.New(rand.NewPCG(options.Seed, 2))}
	c.effort.threads, c.effort.nodes = max(threads, 1), options.Nodes
	c.effort.roundsLeft.Store(int64(maxRounds))
	c.Clique, c.CliqueExact = coloring.MaxClique(ctx, g, options.Nodes)
	c.Vertices, c.Needed, c.LP = c.Clique, len(c.Clique), float64(len(c.Clique))
	kernel := coloring.Kernel(ctx, g, len(c.Clique))
	c.root = newSubgraph(g, kernel, c.Clique)
	if len(kernel) == 0 {
		c.Converged, c.Colours = true, coloring.Blank(g)
	}
	return c
}

// Generate runs until the LP converges, or it is clear whether its value is above the given colours.
// With 0 it only stops for the former. If the rounds run out or ctx ends, the bound is still valid.
func (c *CoreCover) Generate(ctx context.Context, colours int) error {
	for !c.Converged && (colours == 0 || c.Needed <= colours) {
		if err := c.step(ctx); err != nil {
			return c.finish(ctx, err)
		}
		if float64(colours) < c.root.value {
			continue
		}
		short, _, err := c.root.extend(ctx, float64(colours))
		if err != nil || len(short) == 0 {
			return c.finish(ctx, err)
		}
	}
	return c.finish(ctx, nil)
}

// Raise tries to prove that more than Needed colours are needed, by the LP and then by branching.
// If Needed is the same afterwards, there are Colours, or the rounds have run out, or ctx has ended.
func (c *CoreCover) Raise(ctx context.Context) error {
	colours := c.Needed
	for !c.Converged && c.Needed == colours {
		if err := c.step(ctx); err != nil {
			return c.finish(ctx, err)
		}
	}
	if c.Needed > colours || c.Colours != nil {
		return c.finish(ctx, nil)
	}
	return c.finish(ctx, c.branch(ctx))
}

// step grows the subgraph by the vertices that its last optimum does not extend to, and solves its LP.
func (c *CoreCover) step(ctx context.Context) error {
	root := c.root
	if root.shares != nil && root.value <= c.LP*(1+pricingSlack) {
		short, _, err := root.extend(ctx, max(root.value, c.LP))
		c.Converged = err == nil && len(short) == 0
		if err != nil || c.Converged {
			return err
		}
		grown := *root
		grown.grow(short, max(leastGrowth, len(root.rows)/rowsPerNewRow))
		root = &grown
	}
	g, err := root.generate(ctx, &c.effort, min(c.effort.threads, mostPricers), c.rng, c.LP, c.Needed)
	if err != nil {
		return err
	}
	c.root = root
	if g.weights != nil {
		c.claim(root.rows, g.weights, g.heaviest)
	}
	return nil
}

// finish counts the work, and drops an error that only says that the time or the effort is spent.
func (c *CoreCover) finish(ctx context.Context, err error) error {
	c.Rounds, c.Columns = int(c.effort.rounds.Load()), int(c.effort.columns.Load())
	if errors.Is(err, errSpent) {
		return nil
	}
	return unlessCancelled(ctx, err)
}
