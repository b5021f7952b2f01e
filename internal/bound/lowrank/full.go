package lowrank

import (
	"math"
	"math/rand/v2"
	"slices"

	"ettp-cg/internal/bound/relax"
	"ettp-cg/internal/bound/vector"
)

// full gives each exam a vector for each of its open slots. The product of two stands for the chance
// that both exams have those slots, which must not be negative, and is 0 within one exam. An exam's
// vectors sum to the anchor's, which is the first unit vector; so their first entries are their chances.
//
// Where the mirror image of a timetable costs the same, the calendar is folded. A lane then stands for a
// slot and its image, and a second block of vectors has the sign of the side. A middle slot counts as two.
//
// An exam's vectors in a block are the columns of a matrix of depth × width. A pair has a table
// for each block, with a row for each lane of its row member. Outside the kernels the two tables
// are those of the same side and of opposite sides.
type full struct {
	*Core
	lanes, height, width, depth int

	blocks    []block
	places    [][]float32 // per exam and lane
	duals     []float32   // the tables of each pair
	boldness  []float32   // per exam, the share of the longest step that it takes
	scratches []fullScratch
}

type block struct {
	vectors, previous []float32
	// even is, per exam and lane, the share of the anchor's vector: equal among the open lanes
	// in the first block, and 0 in the second.
	even [][]float32
	open [][]float32 // 1 or 0
}

type fullScratch struct{ tables, turned, pull []float32 }

// As those of the cyclic form. Tuned on hec-s-92, ute-s-92, ear-f-83 and a problem with rules.
const (
	rankPerRoot  = 13   // of the matrix's order
	fullPenalty  = 1.05 // times the mean cost's share of the dearest, as short calendars need stiffer ones
	fullStep     = 1    // longer ones are faster at first, but never settle
	fullDualStep = 0.3
	selfStake    = 0.1 // of an exam's strength
	peakShare    = 0.2 // how far a neighbour's curvature counts from its mean chance towards its highest
)

// An exam's steps start at half the longest. They shrink when one undoes a share of the last, and else grow.
const (
	firstBoldness    = 0.5
	undone           = 0.4
	retreat, advance = 0.8, 1.02
)

func fullShape(problem *relax.Relaxation) (lanes, blocks int) {
	if folds(problem) {
		return (problem.Slots() + 1) / 2, 2
	}
	return problem.Slots(), 1
}

// fullRank is the entries of a vector, over all blocks. It grows with the root of the matrix's order.
func fullRank(problem *relax.Relaxation, exams int) int {
	return int(rankPerRoot * math.Sqrt(float64(exams*problem.Slots())))
}

// folds reports whether the problem is its own mirror image, but for what slots cost an exam.
func folds(problem *relax.Relaxation) bool {
	last, usual := problem.Slots()-1, problem.UsualPair()
	for s := range problem.Slots() {
		for t := range s {
			if problem.Each(s, t) != problem.Each(last-s, last-t) || usual.Fixed(s, t) != usual.Fixed(last-s, last-t) {
				return false
			}
		}
	}
	return len(problem.Linked()) == 0 && !slices.ContainsFunc(problem.Places, func(row []int64) bool { return row != nil })
}

// NewFull returns the relaxation that sees each slot. Every exam needs an open one.
func NewFull(problem *relax.Relaxation, exams []int, options Options) *Core {
	lanes, blocks := fullShape(problem)
	f := &full{Core: newCore(problem, exams, options), lanes: lanes, blocks: make([]block, blocks)}
	f.form, f.depth = f, vector.RoundUp(fullRank(problem, len(exams))/len(f.blocks), vector.Height)
	f.height, f.width = vector.RoundUp(f.lanes, vector.Height), vector.RoundUp(f.lanes, vector.Width)
	f.pairWork = fullWork(lanes, blocks*f.depth)
	for i := range exams {
		f.addPair(i, i, 0, selfStake*f.strength[i])
		f.addLanes(i)
	}
	f.addTerms()
	// Light exams have the least exact multipliers, and to shift them further costs little.
	const leastShare = 0.2 // of the mean strength
	least := leastShare * f.strength[len(exams)] / anchorStrength / float64(len(exams))
	for i := range exams {
		f.strength[i] += least
	}
	f.boldness = slices.Repeat([]float32{firstBoldness}, len(exams))
	f.scatter()
	return f.Core
}

func (f *full) addTerms() {
	f.duals = make([]float32, len(f.pairs)*f.tablesSize())
	cost := f.tabulate(func(s, t int) float32 { return float32(f.problem.Each(s, t)) })
	open, dearest := f.blocks[0].open, float32(f.problem.Dearest())
	var usual *terms
	for k := range f.pairs {
		p := &f.pairs[k]
		rows, columns := f.choices(p.row), f.choices(p.column)
		p.penalty *= fullPenalty * float32(f.meanCost) / dearest * float32(len(f.blocks)*rows*columns)
		switch {
		case p.row == p.column || rows+columns < 2*f.lanes || !f.problem.Pair(f.exams[p.row], f.exams[p.column]).Usual():
			p.terms = f.newTerms(p, cost)
		case usual == nil:
			usual = f.newTerms(p, cost)
			fallthrough
		default:
			p.terms = usual
		}
		duals := f.tables(f.duals, int32(k))
		for at := range duals {
			duals[at] = p.firstDual(at, dearest) * open[p.row][at/f.width%f.lanes] * open[p.column][at%f.width]
		}
	}
}

func (f *full) addLanes(member int) {
	open, even := make([]float32, f.width), make([]float32, f.width)
	lanes := slices.DeleteFunc(f.problem.Open(f.exams[member]), func(t int) bool { return t >= f.lanes })
	for _, t := range lanes {
		open[t], even[t] = 1, 1/float32(len(lanes))
	}
	for k := range f.blocks {
		b := &f.blocks[k]
		b.open, b.even = append(b.open, open), append(b.even, even)
		even = make([]float32, f.width)
	}
	f.places = append(f.places, make([]float32, f.width))
}

// choices counts an exam's open lanes.
func (f *full) choices(member int32) int { return int(squaredNorm(f.blocks[0].open[member])) }

// fold returns the lane of a slot, and 1 for the far side.
func (f *full) fold(slot int) (lane, side int) {
	if slot < f.lanes {
		return slot, 0
	}
	return f.problem.Slots() - 1 - slot, 1
}

func (f *full) tableSize() int  { return f.lanes * f.width }
func (f *full) tablesSize() int { return len(f.blocks) * f.tableSize() }

func (f *full) tables(all []float32, pair int32) []float32 {
	return all[int(pair)*f.tablesSize():][:f.tablesSize()]
}

func (f *full) of(vectors []float32, member int32) []float32 {
	return vectors[int(member)*f.depth*f.width:][:f.depth*f.width]
}

// tabulate lays out a function of two slots as a pair's tables.
func (f *full) tabulate(value func(s, t int) float32) []float32 {
	tables := make([]float32, f.tablesSize())
	for s := range f.lanes {
		for t := range f.lanes {
			tables[s*f.width+t] = value(s, t)
			if len(f.blocks) == 2 {
				tables[f.tableSize()+s*f.width+t] = value(s, f.problem.Slots()-1-t)
			}
		}
	}
	return tables
}

// butterfly turns the tables of the two blocks into those of the two sides, or back.
func (f *full) butterfly(tables []float32) {
	if len(f.blocks) == 1 {
		return
	}
	first, second := tables[:f.tableSize()], tables[f.tableSize():][:f.tableSize()]
	for k, a := range first {
		first[k], second[k] = (a+second[k])/2, (a-second[k])/2
	}
}

func (f *full) newTerms(p *pair, cost []float32) *terms {
	rules, open := f.problem.Pair(f.exams[p.row], f.exams[p.column]), f.blocks[0].open
	wall := f.tabulate(func(s, t int) float32 {
		lane, _ := f.fold(t)
		fixed := rules.Fixed(s, t)
		if p.row == p.column || open[p.row][s]*open[p.column][lane] == 0 || fixed == relax.Closed {
			return closed
		}
		return float32(fixed) / p.penalty
	})
	for s := 0; p.row == p.column && s < f.lanes; s++ {
		wall[s*f.width+s] = 0
	}
	return &terms{cost: cost, overdrawn: cost, wall: wall, slope: squaredNorm(cost)}
}

func (f *full) setPlaces(member int, costs []float64) {
	for _, t := range f.problem.Open(f.exams[member]) {
		if lane, side := f.fold(t); side == 0 || float32(costs[t]) < f.places[member][lane] {
			f.places[member][lane] = float32(costs[t])
		}
	}
}

func (f *full) shares(member int, shares []float64) {
	chances := f.of(f.blocks[0].vectors, int32(member))
	clear(shares)
	for lane, chance := range chances[:f.lanes] {
		shares[lane] += float64(chance) / float64(len(f.blocks))
		if len(f.blocks) == 2 {
			shares[len(shares)-1-lane] += float64(chance) / 2
		}
	}
}

// scatter starts from random vectors.
func (f *full) scatter() {
	for range f.Threads {
		tables := make([]float32, len(f.blocks)*f.height*f.width)
		f.scratches = append(f.scratches, fullScratch{tables, make([]float32, f.tableSize()), make([]float32, len(f.blocks)*f.depth*f.width)})
	}
	rng := rand.New(rand.NewPCG(f.Seed, 6))
	for k := range f.blocks {
		b := &f.blocks[k]
		b.vectors = make([]float32, len(f.exams)*f.depth*f.width)
		for at := range b.vectors {
			b.vectors[at] = rng.Float32() - 0.5
		}
		for member := range int32(len(f.exams)) {
			b.normalise(member, f.of(b.vectors, member), f.lanes)
		}
		b.previous = slices.Clone(b.vectors)
	}
}
