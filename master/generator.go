package master

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"ettp-cg/coloring"
	"ettp-cg/pricing"
)

// These were chosen by the time to converge on the three largest Toronto graphs.
const (
	smoothing  = 0.7 // the weight of the best duals so far in the point that is priced
	roundWalks = 24  // of heuristic pricing, on all threads together
	keptPerRow = 3   // columns out of use that pass to the next LP
)

// errSpent says that the rounds, or the nodes of an exact pricing, have run out.
var errSpent = errors.New("master: the effort is spent")

// effort is what the generators of one call may spend.
type effort struct {
	threads, nodes  int
	roundsLeft      atomic.Int64
	rounds, columns atomic.Int64 // so far
}

// generator is column generation on the rows of a subgraph. It prices at a point between the duals
// and the best ones so far (Wentges 1997), which stops them from jumping about.
type generator struct {
	restricted
	effort  *effort
	graph   *coloring.Graph
	finders []*pricing.Heuristic // one for each thread
	duals   []int64

	centre   []int64
	estimate float64 // of the bound that the centre gives

	// A proof, once there is one: no column is heavier under these weights.
	weights  []int64
	heaviest int64
}

// generate solves the LP of the subgraph, and stores the optimum in it. It stops early once the value is
// at most low, or is proven to be above high. The generator has a proof unless the value is at most low.
func (s *subgraph) generate(ctx context.Context, e *effort, threads int, rng *rand.Rand, low float64, high int) (*generator, error) {
	lp, err := newRestricted(len(s.rows))
	if err != nil {
		return nil, err
	}
	defer lp.lp.Close()
	g := &generator{restricted: lp, effort: e, graph: s.graph()}
	for range threads {
		g.finders = append(g.finders, pricing.NewHeuristic(g.graph, pricing.Limits{}, rand.New(rand.NewPCG(rng.Uint64(), 0))))
	}
	for sets := g.firstColumns(s); len(sets) > 0; {
		added, err := g.add(sets)
		if err != nil {
			return nil, err
		}
		if added == 0 || e.roundsLeft.Add(-1) < 0 {
			return nil, errSpent
		}
		e.rounds.Add(1)
		e.columns.Add(int64(added))
		g.duals, err = g.resolve(ctx)
		if err != nil {
			return nil, err
		}
		if g.solution.Objective <= low+tolerance {
			break
		}
		sets, err = g.price(ctx, high)
		if err != nil {
			return nil, err
		}
	}
	g.store(s)
	return g, nil
}

// firstColumns are the subgraph's, mended and filled up, and a greedy partition.
func (g *generator) firstColumns(s *subgraph) [][]int32 {
	row := slices.Repeat([]int{-1}, len(s.conflicts))
	for k, v := range s.rows {
		row[v] = k
	}
	classes := g.finders[0].Partition(g.graph.Vertices())
	for _, column := range s.columns {
		var class []int
		for _, v := range column {
			if row[v] >= 0 && !slices.ContainsFunc(class, func(k int) bool { return g.graph.Adjacent(k, row[v]) }) {
				class = append(class, row[v])
			}
		}
		classes = append(classes, class)
	}
	sets := make([][]int32, len(classes))
	for k, class := range classes {
		sets[k] = g.finders[0].Extend(class)
	}
	return sets
}

// price returns improving columns, or none once it has a proof: of more than high, or of the LP's value.
func (g *generator) price(ctx context.Context, high int) ([][]int32, error) {
	point := slices.Clone(g.duals)
	for v, w := range g.centre {
		point[v] += int64(smoothing * float64(w-point[v]))
	}
	sets := g.find(ctx, point, 0)
	heaviest := int64(1)
	for _, set := range slices.Concat(sets, g.columns) {
		heaviest = max(heaviest, weigh(set, point))
	}
	tolerable := (sum(point) - 1) / int64(high) // if no column is heavier, high colours are too few
	if heaviest <= tolerable {
		set, upper := g.exact(ctx, point, tolerable)
		if upper == tolerable {
			g.weights, g.heaviest = point, upper
			return nil, nil
		}
		heaviest, sets = upper, append(sets, set)
	}
	estimate := float64(sum(point)) / float64(heaviest)
	if estimate > g.estimate {
		g.centre, g.estimate = point, estimate
	}
	sets = slices.DeleteFunc(sets, func(set []int32) bool { return weigh(set, g.duals) <= improving })
	if len(sets) == 0 {
		sets = g.find(ctx, g.duals, improving)
	}
	if len(sets) > 0 {
		return sets, nil
	}
	set, upper := g.exact(ctx, g.duals, improving)
	switch {
	case set != nil:
		g.centre, g.estimate = nil, 0 // it rested on heuristic pricing, which has just missed a column
		return [][]int32{set}, nil
	case upper > improving:
		return nil, cmp.Or(ctx.Err(), errSpent)
	}
	g.weights, g.heaviest = g.duals, upper
	return nil, nil
}

func (g *generator) exact(ctx context.Context, weights []int64, floor int64) (set []int32, upper int64) {
	members, upper := pricing.Exact(ctx, g.graph, pricing.Limits{}, weights, floor, g.effort.nodes)
	if members == nil {
		return nil, upper
	}
	return g.finders[0].Extend(members), upper
}

// find shares heuristic pricing among the threads.
func (g *generator) find(ctx context.Context, weights []int64, floor int64) [][]int32 {
	var starts [][]int32
	for k, share := range g.solution.Values {
		if share > tolerance {
			starts = append(starts, g.columns[k])
		}
	}
	walks := (roundWalks + len(g.finders) - 1) / len(g.finders)
	return priceOnThreads(len(g.finders), func(k int) [][]int32 { return g.finders[k].Improve(ctx, weights, floor, starts, walks) })
}

// priceOnThreads runs one pricer on each thread, the first on the caller's, and returns their sets in that order.
func priceOnThreads(threads int, price func(thread int) [][]int32) [][]int32 {
	found := make([][][]int32, threads)
	var running sync.WaitGroup
	for k := 1; k < threads; k++ {
		running.Go(func() { found[k] = price(k) })
	}
	found[0] = price(0)
	running.Wait()
	return slices.Concat(found...)
}

// store hands the optimum to the subgraph, with the columns nearest to improving it.
func (g *generator) store(s *subgraph) {
	s.value, s.weights, s.columns, s.shares = g.solution.Objective, g.duals, nil, nil
	type spare struct {
		column []int32
		weight int64
	}
	var spares []spare
	for k, share := range g.solution.Values {
		if share > negligible {
			s.columns = append(s.columns, s.vertices(g.columns[k]))
			s.shares = append(s.shares, share)
		} else {
			spares = append(spares, spare{column: g.columns[k], weight: weigh(g.columns[k], g.duals)})
		}
	}
	slices.SortStableFunc(spares, func(a, b spare) int { return cmp.Compare(b.weight, a.weight) })
	for _, kept := range spares[:min(len(spares), keptPerRow*len(s.rows))] {
		s.columns = append(s.columns, s.vertices(kept.column))
	}
}

func weigh(set []int32, weights []int64) (total int64) {
	for _, v := range set {
		total += weights[v]
	}
	return total
}

func sum(weights []int64) (total int64) {
	for _, w := range weights {
		total += w
	}
	return total
}
