// Package master holds the two restricted masters and their column-generation
// loops. Cover bounds the number of colours and dives for a colouring, and CoreCover
// proves more by growing a subgraph and branching; Packing packs valued cliques into the edge weights.
package master

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/pricing"
)

// Duals become integers on this scale before any bound is claimed. A column
// improves only if it is heavier than improving, which leaves room for CLP's tolerance.
const (
	dualScale = 1 << 30
	improving = dualScale + dualScale>>20
)

// tolerance is how far an LP value may be off.
const tolerance = 1e-6

// Starts of heuristic pricing: in a step of the dive, in a round, and before exact pricing is called.
const (
	diveTries  = 8
	roundTries = 24
	lastTries  = 200
)

// CoverOptions steers NewCover and its methods.
type CoverOptions struct {
	Limits pricing.Limits
	Seed   uint64
	Nodes  int // for each branch and bound
}

// ColourBound is a proven lower bound on the number of colours.
type ColourBound struct {
	Needed int
	LP     float64 // proven lower bound on the colouring LP; its value when Converged

	// The proof. With Weights, no column weighs more than their sum ÷ LP.
	// Without, Vertices is a clique.
	Vertices []int
	Weights  []int64

	Clique      []int // the largest found
	CliqueExact bool
	Converged   bool
	Rounds      int
	Columns     int
}

// farley is Farley's bound on the colours, given weights and a proven limit on any column's weight.
func farley(weights []int64, heaviest int64) int {
	return int((sum(weights) + heaviest - 1) / heaviest)
}

// claim takes Farley's bound, for weights on the given rows, where it proves more.
func (b *ColourBound) claim(rows []int, weights []int64, heaviest int64) {
	b.LP = max(b.LP, float64(sum(weights))/float64(heaviest))
	needed := farley(weights, heaviest)
	if needed > b.Needed {
		proof := leaf(rows, weights)
		b.Needed, b.Vertices, b.Weights = needed, proof.Vertices, proof.Weights
	}
}

// Cover is the colouring LP of Mehrotra and Trick (1996): cover every vertex with
// the least total share of columns. Close frees it.
type Cover struct {
	ColourBound
	restricted
	options CoverOptions
	whole   *coloring.Graph
	kernel  []int           // the vertices that have rows
	graph   *coloring.Graph // induced by them
	rng     *rand.Rand
	finder  *pricing.Heuristic
	greedy  [][]int // the best greedy partition
}

// NewCover finds a clique, reduces the graph and starts the master with greedy
// partitions. No vertex may be larger than the capacity.
func NewCover(ctx context.Context, g *coloring.Graph, options CoverOptions) (*Cover, error) {
	c := &Cover{
		options: options,
		whole:   g,
		kernel:  g.Vertices(),
		graph:   g,
		rng:     rand.New(rand.NewPCG(options.Seed, 1)),
	}
	c.Clique, c.CliqueExact = coloring.MaxClique(ctx, g, options.Nodes)
	per := options.Limits.PerClique()
	c.Vertices = c.Clique
	c.Needed = (len(c.Clique) + per - 1) / per
	c.LP = float64(len(c.Clique)) / float64(per)
	if options.Limits.Plain() {
		c.kernel = coloring.Kernel(ctx, g, len(c.Clique))
		c.graph = g.Induced(c.kernel)
	}
	if options.Limits.Capacity > 0 {
		sizes := make([]int64, g.Len())
		for v := range sizes {
			sizes[v] = int64(options.Limits.Size[v])
		}
		c.claim(c.kernel, sizes, int64(options.Limits.Capacity))
	}
	if len(c.kernel) == 0 {
		c.Converged = true
		return c, nil
	}
	var err error
	c.restricted, err = newRestricted(len(c.kernel))
	if err != nil {
		return nil, err
	}
	c.finder = pricing.NewHeuristic(c.graph, options.Limits, c.rng)
	if err := c.addGreedyColumns(ctx); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Close frees the LP.
func (c *Cover) Close() {
	if c.lp != nil {
		c.lp.Close()
	}
}

// addGreedyColumns runs Culberson's iterated greedy: recolouring class by class never adds a colour.
func (c *Cover) addGreedyColumns(ctx context.Context) error {
	const passes, kept = 60, 6 // the classes of the last few passes become columns too
	order := c.graph.Vertices()
	slices.SortStableFunc(order, func(u, v int) int { return c.graph.Degree(v) - c.graph.Degree(u) })
	var sets [][]int32
	for pass := range passes {
		classes := c.finder.Partition(order)
		better := c.greedy == nil || len(classes) < len(c.greedy)
		if better {
			c.greedy = slices.Clone(classes)
		}
		if better || pass >= passes-kept {
			for _, class := range classes {
				sets = append(sets, c.finder.Extend(class))
			}
		}
		if ctx.Err() != nil {
			break
		}
		c.rng.Shuffle(len(classes), func(i, j int) { classes[i], classes[j] = classes[j], classes[i] })
		order = slices.Concat(classes...)
	}
	_, err := c.add(sets)
	return err
}

// add counts the columns as it adds them.
func (c *Cover) add(sets [][]int32) (added int, err error) {
	added, err = c.restricted.add(sets)
	c.Columns = len(c.columns)
	return added, err
}

// Generate adds columns until the LP converges, enough says so, maxRounds pass or
// ctx ends; the bound is valid in every case. enough is given the restricted
// master's value rounded up, which no later bound can pass. It may be nil.
func (c *Cover) Generate(ctx context.Context, maxRounds int, enough func(ceiling int) bool) error {
	for round := 0; round < maxRounds && !c.Converged; round++ {
		weights, err := c.resolve(ctx)
		if err != nil {
			return unlessCancelled(ctx, err)
		}
		c.Rounds++
		value := c.solution.Objective
		c.Converged = value <= c.LP+tolerance
		if c.Converged || enough != nil && enough(int(math.Ceil(value-tolerance))) {
			break
		}
		sets := c.finder.Find(ctx, weights, improving, roundTries)
		if len(sets) == 0 {
			sets = c.finder.Find(ctx, weights, improving, lastTries)
		}
		if len(sets) == 0 {
			set, heaviest := pricing.Exact(ctx, c.graph, c.options.Limits, weights, improving, c.options.Nodes)
			c.claim(c.kernel, weights, heaviest)
			c.Converged = heaviest == improving
			if set == nil {
				break
			}
			sets = append(sets, c.finder.Extend(set))
		}
		added, err := c.add(sets)
		if err != nil || added == 0 {
			return err
		}
	}
	return nil
}

// unlessCancelled drops an error that only says the time is up.
func unlessCancelled(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil
	}
	return err
}
