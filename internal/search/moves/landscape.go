package moves

import (
	"math"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/constraint"
)

const (
	Block      = 16 // columns in a vector
	mostBlocks = 8  // that the pricing kernel reads around a slot
	Closed     = primitive.Closed
)

// kernels is a form of the inner loops. All give the same timetables. A board gains nothing from
// AVX-512, as the slots within reach usually fit one AVX2 vector.
type kernels int

const (
	portable kernels = iota
	avx2
	avx512
)

// Landscape is what the walkers of one annealing run share.
type Landscape struct {
	Model       *primitive.Model
	Constraints *constraint.Set // nil if pairs and places are all there is
	// Mass is the size of the changes in cost that moving each vertex brings.
	Mass []float64
	// Unit is 1 for the standard penalty, and in proportion for other pair costs.
	Unit float64
	// Finest is the smallest cost worth telling from none.
	Finest float64

	graph   *coloring.Graph // with edges of no weight between vertices that must be apart
	pair    [][]int64
	scale   [][]int64
	reach   int       // the largest distance, in slots, that costs anything
	Place   [][]int64 // per slot and vertex
	Placed  bool      // whether any of that is not 0
	Allowed []coloring.Set
	links   []primitive.Link // the hard ones that edges do not keep

	stride  int
	narrow  bool // loads and pair costs fit 16 bits
	vector  bool // a board uses the AVX2 kernels
	Kernels kernels
	blocks  int
	first   []int   // per slot: the first column of its blocks
	taps    []int16 // per slot: the pair costs of those columns, with 0 for itself

	penalties *penaltyTables // nil if the problem cannot penalty walk
}

// NewLandscape compiles a model without ties, in which every vertex has an open slot.
// Temperatures are measured against scale, which is usually the model's pair costs.
func NewLandscape(m *primitive.Model, scale [][]int64) *Landscape {
	p := &Landscape{Model: m, pair: m.Pair, scale: scale, Kernels: widestKernels()}
	var rest []primitive.Link
	p.graph, rest = m.Separation()
	if m.Clashes != nil {
		rest = m.Links // moves here make clashes, so edges keep nothing apart
		p.graph = withTies(p.graph, rest)
	}
	p.links = slices.DeleteFunc(slices.Clone(rest), func(l primitive.Link) bool { return l.Weight > 0 })
	p.Constraints = constraint.Compile(m, append(m.SpacingLinks(), rest...))
	costs := m.PlaceCosts()
	p.setPlaces(costs)
	p.measure(scale, costs)
	p.setKernels()
	return p
}

// withTies makes chains carry along the vertices that links keep in one slot.
func withTies(g *coloring.Graph, links []primitive.Link) *coloring.Graph {
	var edges []coloring.Edge
	for _, l := range links {
		if l.Weight == 0 && !l.Broken(0, 0) {
			edges = append(edges, coloring.Edge{U: l.First, V: l.Second})
		}
	}
	if edges == nil {
		return g
	}
	return coloring.FromEdges(g.Len(), slices.AppendSeq(edges, g.Edges()))
}

// setPlaces turns the costs round to one row for each slot. Equal rows are shared, to stay in cache.
func (p *Landscape) setPlaces(costs [][]int64) {
	p.Placed = slices.ContainsFunc(costs, func(row []int64) bool { return row != nil })
	distinct := [][]int64{make([]int64, p.Vertices())}
	p.Place = slices.Repeat(distinct, p.Slots())
	if !p.Placed {
		return
	}
	for t := range p.Place {
		row := make([]int64, p.Vertices())
		for v, cost := range costs {
			if cost != nil {
				row[v] = cost[t]
			}
		}
		k := slices.IndexFunc(distinct, func(other []int64) bool { return slices.Equal(other, row) })
		if k < 0 {
			k, distinct = len(distinct), append(distinct, row)
		}
		p.Place[t] = distinct[k]
	}
	p.Allowed = p.Model.OpenSlots()
}

// measure sets the sizes that temperatures start from.
func (p *Landscape) measure(scale, places [][]int64) {
	const standardTop = 16 // the penalty of a back-to-back
	var top, finest int64 = 1, math.MaxInt64
	for s, row := range scale {
		for t, cost := range row {
			if s != t && cost > 0 {
				top, finest = max(top, cost), min(finest, cost)
			}
		}
	}
	p.Unit, p.Finest = float64(top)/standardTop, float64(min(finest, top))
	for v := range p.Vertices() {
		p.Mass = append(p.Mass, p.Unit*float64(p.graph.Strength(v)))
	}
	// A wish that outweighs every exam is as good as hard, and must not set the temperature.
	heaviest := max(slices.Max(p.Mass), standardTop)
	for v, row := range places {
		row = slices.DeleteFunc(slices.Sorted(slices.Values(row)), func(cost int64) bool { return cost == Closed })
		if len(row) > 1 {
			p.Mass[v] += min(float64(row[len(row)/2]-row[0]), heaviest)
		}
	}
	for v := range p.Mass {
		if p.Placed && places[v] != nil || p.Constraints != nil && p.Constraints.Touches(v) {
			p.Mass[v] = max(p.Mass[v], p.Finest)
		}
	}
}

func (p *Landscape) setKernels() {
	var heaviest, dearest int64
	for v := range p.Vertices() {
		heaviest = max(heaviest, p.graph.Strength(v))
	}
	for _, row := range p.pair {
		dearest = max(dearest, slices.Max(row))
	}
	p.reach = p.Model.Reach()
	p.narrow = max(heaviest, dearest) <= math.MaxInt16
	p.blocks = (min(2*p.reach+1, p.Slots()) + Block - 1) / Block
	p.stride = max(p.Slots(), p.blocks*Block)
	p.vector = p.narrow && p.blocks <= mostBlocks && p.Kernels != portable
	for s := 0; s < p.Slots() && p.vector; s++ {
		first := min(max(s-p.reach, 0), p.stride-p.blocks*Block)
		p.first = append(p.first, first)
		for t := first; t < first+p.blocks*Block; t++ {
			p.taps = append(p.taps, p.tap(s, t))
		}
	}
	if p.narrow && p.Model.Clashes == nil && p.Slots() > 1 {
		p.penalties = newPenaltyTables(p, heaviest*dearest)
	}
}

// tap is the pair cost of two different slots, and 0 for any other two numbers.
func (p *Landscape) tap(s, t int) int16 {
	if s == t || min(s, t) < 0 || max(s, t) >= p.Slots() {
		return 0
	}
	return int16(p.pair[s][t])
}

// Vertices is their number.
func (p *Landscape) Vertices() int { return p.Model.Vertices() }

// Slots is their number.
func (p *Landscape) Slots() int { return p.Model.Slots }

// Edges is their number.
func (p *Landscape) Edges() int { return p.graph.EdgeCount() }

// Sweep is the number of moves that tries every vertex in every slot.
func (p *Landscape) Sweep() int64 { return int64(p.Vertices()) * int64(p.Slots()) }

// AllowsPenaltyWalk reports whether NewPenaltyWalk may be called.
func (p *Landscape) AllowsPenaltyWalk() bool { return p.penalties != nil }

// pairCost is the cost in slot t of a vertex with the given row of loads.
func pairCost[L int16 | int32](p *Landscape, load []L, t int) (sum int64) {
	from, to := max(t-p.reach, 0), min(t+p.reach+1, len(p.pair))
	costs := p.pair[t][from:to]
	for k, students := range load[from:to] {
		sum += costs[k] * int64(students)
	}
	return sum
}
