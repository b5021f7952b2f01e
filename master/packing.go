package master

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/pricing"
)

// Share is a clique with its multiplier.
type Share struct {
	Clique []int32
	Amount float64
}

// PackingOptions describes the LP of a Packing.
type PackingOptions struct {
	Capacity []float64 // per edge, in the order of Graph.Edges
	Value    []float64 // per clique size, never falling; larger cliques are not used
	Unit     float64   // the size of a typical small edge price
	Seed     uint64
	Threads  int
}

// Packing maximises Σ Value(|K|)·λ(K) over cliques K, with at most Capacity on each
// edge. Any feasible λ is of use, so pricing may be heuristic and either engine,
// Simplex or Ascend, may stop at any time.
type Packing struct {
	PackingOptions
	index   *coloring.EdgeIndex
	rng     *rand.Rand
	pricers []pricer
	ends    [][2]int32 // of each edge
	known   pool
	columns []column

	// The augmented Lagrangian; see ascent.go.
	price, stiffness, load []float64
	coupled                []bool

	best      []Share
	bestValue float64
	rounds    int
}

type column struct {
	clique, edges []int32
	amount        float64
}

type pricer struct {
	*pricing.Cliques
	rng *rand.Rand
}

// NewPacking prepares the master, with no columns.
func NewPacking(g *coloring.Graph, index *coloring.EdgeIndex, options PackingOptions) *Packing {
	p := &Packing{PackingOptions: options, index: index, known: pool{}, rng: rand.New(rand.NewPCG(options.Seed, 2))}
	for range max(options.Threads, 1) {
		rng := rand.New(rand.NewPCG(p.rng.Uint64(), 3))
		p.pricers = append(p.pricers, pricer{Cliques: pricing.NewCliques(g, index, options.Value, options.Unit, rng), rng: rng})
	}
	p.ends = make([][2]int32, 0, g.EdgeCount())
	for e := range g.Edges() {
		p.ends = append(p.ends, [2]int32{int32(e.U), int32(e.V)})
	}
	p.startAscent()
	return p
}

// Best returns the most valuable feasible packing so far, up to rounding, and its value.
func (p *Packing) Best() ([]Share, float64) { return p.best, p.bestValue }

// Rounds counts the pricing rounds so far.
func (p *Packing) Rounds() int { return p.rounds }

// Idle reports whether no clique has any value, so that there is nothing to pack.
func (p *Packing) Idle() bool { return len(p.ends) == 0 || slices.Max(p.Value) == 0 }

// search prices on all threads and returns what they found, in a fixed order.
func (p *Packing) search(ctx context.Context, prices []float64, tries int) [][]int32 {
	// One try in edgeOdds starts from an edge, the others from a column.
	const edgeOdds, pollEvery = 4, 64
	return priceOnThreads(len(p.pricers), func(k int) (found [][]int32) {
		pr := p.pricers[k]
		for try := 0; try < tries/len(p.pricers) && (try%pollEvery != 0 || ctx.Err() == nil); try++ {
			from := p.ends[pr.rng.IntN(len(p.ends))][:]
			if len(p.columns) > 0 && pr.rng.IntN(edgeOdds) != 0 {
				from = p.columns[pr.rng.IntN(len(p.columns))].clique
			}
			clique := pr.Regrow(from, prices)
			if clique != nil {
				found = append(found, clique)
			}
		}
		return found
	})
}

// Feasible scales each column down by its worst overload, then fills the slack
// greedily. Coupled edges have no capacity, and their columns never grow.
func (p *Packing) Feasible() (shares []Share, value float64) {
	p.measureLoad()
	room := slices.Clone(p.Capacity)
	shares = make([]Share, len(p.columns))
	for k, c := range p.columns {
		factor := 1.0
		for _, e := range c.edges {
			if p.load[e]*factor > p.Capacity[e] && !p.coupled[e] {
				factor = p.Capacity[e] / p.load[e]
			}
		}
		shares[k] = Share{Clique: c.clique, Amount: c.amount * factor}
		for _, e := range c.edges {
			room[e] -= c.amount * factor
		}
	}
	for k, c := range p.columns {
		extra := math.Inf(1)
		for _, e := range c.edges {
			free := room[e]
			if p.coupled[e] {
				free = c.amount - shares[k].Amount
			}
			if free < extra {
				extra = free
			}
		}
		if extra > 0 {
			shares[k].Amount += extra
			for _, e := range c.edges {
				room[e] -= extra
			}
		}
		value += shares[k].Amount * p.Value[len(c.clique)]
	}
	return shares, value
}

func (p *Packing) measureLoad() {
	clear(p.load)
	for _, c := range p.columns {
		for _, e := range c.edges {
			p.load[e] += c.amount
		}
	}
}

func (p *Packing) keepIfBest() {
	shares, value := p.Feasible()
	if value > p.bestValue {
		p.best, p.bestValue = shares, value
	}
}
