package bound

import (
	"context"
	"math"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/relax"
	"ettp-cg/master"
)

// relaxation is the weight on each conflicting pair, and what cliques make of it.
type relaxation struct {
	in      *ettp.Instance
	graph   *coloring.Graph
	index   *coloring.EdgeIndex
	problem *relax.Relaxation
	blank   proof.Certificate // with the terms, scale, reach and any blocks

	capacity []int64 // per edge, times the scale; 0 where a block has taken it
	costs    []int64 // c(k)
	constant float64 // what needs no clique: blocks, and students who cannot avoid a back-to-back
	students []master.Share

	seatPrices [][]float64 // per load and slot
}

// The scale is as fine as leaves any exam's cost exact in a float64, for readers of the JSON.
const finestScale, largestCost = 1 << 32, 1 << 48

func newRelaxation(in *ettp.Instance, goal ettp.Goal) *relaxation {
	r := &relaxation{in: in, blank: *proof.New(in, goal)}
	r.state(goal)
	g := r.problem.Graph
	r.graph, r.index = g, coloring.NewEdgeIndex(g)
	largest, dearest := 1, int64(1)
	for e := range g.Len() {
		largest = max(largest, g.Degree(e)+1)
		dearest = max(dearest, g.Strength(e)*r.problem.Dearest()+r.problem.DearestPlace(e))
	}
	r.blank.Scale = finestScale
	for r.blank.Scale > 1 && dearest > largestCost/r.blank.Scale {
		r.blank.Scale /= 2
	}
	r.blank.Reach = r.problem.QuickReach(largest)
	r.costs, _ = r.problem.CliqueCosts(context.Background(), r.blank.Reach, largest) // only a context fails it
	if goal.Objective == ettp.BackToBackStudents {
		r.shareStudents(r.blank.MaxClashes > 0)
		return r
	}
	r.capacity = make([]int64, 0, g.EdgeCount())
	for e := range g.Edges() {
		r.capacity = append(r.capacity, int64(e.Weight)*r.blank.Scale)
	}
	for _, s := range in.Students {
		if exams := r.problem.Standing(s.Exams); r.cost(len(exams)) > 0 {
			r.students = append(r.students, master.Share{Clique: exams, Amount: 1})
		}
	}
	return r
}

// state uses the rules if they add anything, and ties the certificate to them.
func (r *relaxation) state(goal ettp.Goal) {
	if relax.Covers(goal) {
		r.problem = relax.Ruled(r.in, goal)
		if !r.problem.IsBare() {
			r.blank.Objective, r.blank.Rules = goal.For(r.in).Objective, &proof.Rules{Fingerprint: r.problem.Fingerprint()}
			return
		}
	}
	table := slices.Clone(r.blank.Table)
	if goal.Objective == ettp.BackToBackStudents {
		table[0] = 0
	}
	r.problem = relax.Bare(r.in, table, r.blank.MaxClashes)
}

// hasWeight reports whether the exam has pairs, and its component has not been solved exactly.
func (r *relaxation) hasWeight(exam int) bool {
	neighbours := r.graph.Neighbours(exam)
	return len(neighbours) > 0 && r.capacity[r.index.Of(int32(exam), neighbours[0])] > 0
}

func (r *relaxation) cost(size int) int64 { return r.costs[min(size, len(r.costs)-1)] }

// shareStudents weights the pairs so that back-to-backs add up to at most one per student.
func (r *relaxation) shareStudents(clashes bool) {
	r.capacity = make([]int64, r.graph.EdgeCount())
	for _, s := range r.in.Students {
		size := len(s.Exams)
		if r.cost(size) > 0 {
			r.constant++
			continue
		}
		possible := size - 1
		if clashes {
			possible = size / 2 * (size - size/2)
		}
		for _, e := range r.index.Within(s.Exams) {
			r.capacity[e] += r.blank.Scale / int64(possible)
		}
	}
}

func (r *relaxation) newPacking(options Options) *master.Packing {
	const unitsInDearest = 16 // so that the unit is 1 under the usual weights
	dearest := r.problem.Dearest()
	if table := r.problem.Table; r.problem.ByDistance() { // a clash does not count
		dearest = max(slices.Max(table[min(1, table.Reach()):]), 1)
	}
	p := master.PackingOptions{Unit: float64(dearest) / unitsInDearest, Seed: options.Seed, Threads: options.Threads}
	p.Capacity = make([]float64, len(r.capacity))
	for e, capacity := range r.capacity {
		p.Capacity[e] = float64(capacity) / float64(r.blank.Scale)
	}
	for _, cost := range r.costs {
		p.Value = append(p.Value, float64(cost))
	}
	return master.NewPacking(r.graph, r.index, p)
}

// toIntegers turns shares into integer multipliers that overload no edge, except those
// marked as overdrawable. It returns them with their value and the weight left on each edge.
func (r *relaxation) toIntegers(shares []master.Share, overdrawable []bool) (cliques []proof.Clique, value float64, left []int64) {
	left = slices.Clone(r.capacity)
	for _, share := range shares {
		edges := r.index.Within(share.Clique)
		multiplier := int64(math.Round(share.Amount * float64(r.blank.Scale)))
		for _, e := range edges {
			if overdrawable == nil || !overdrawable[e] {
				multiplier = min(multiplier, left[e])
			}
		}
		if multiplier <= 0 {
			continue
		}
		for _, e := range edges {
			left[e] -= multiplier
		}
		cliques = append(cliques, proof.Clique{Exams: share.Clique, Multiplier: multiplier})
		value += float64(r.cost(len(share.Clique))) * float64(multiplier) / float64(r.blank.Scale)
	}
	return cliques, value, left
}

// certify has the checker say what the parts prove, and makes that the claim.
func (r *relaxation) certify(ctx context.Context, cliques []proof.Clique, blocks []proof.Block, cores []proof.Core) (*proof.Certificate, error) {
	c := r.blank
	c.Cliques = cliques
	c.Blocks = slices.Concat(c.Blocks, blocks)
	c.Cores = cores
	if c.Rules != nil {
		c.Rules = &proof.Rules{Fingerprint: c.Rules.Fingerprint, SeatPrices: r.roundedSeatPrices()}
	}
	total, err := proof.Proves(ctx, r.in, &c)
	c.BoundTotal = &total
	return &c, err
}
