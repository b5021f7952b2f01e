// Package lowrank solves semidefinite relaxations of a timetable with short vectors in place of a
// matrix (Burer and Monteiro, 2003), and with constraints only on the pairs that students or
// rules join. A sweep moves one exam's vectors at a time down an augmented Lagrangian, and updates
// the multipliers of its pairs. Those multipliers become a certificate; docs/bounds.md has the proof.
package lowrank

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"ettp-cg/coloring"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/relax"
	"ettp-cg/pricing"
)

// Options steers a Core.
type Options struct {
	Threads int
	Seed    uint64
	Extra   [][2]int // pairs of exams to constrain although nothing joins them
	Start   *Core    // for a cyclic core, one with the same exams and fewer pairs to continue from
}

// Core is the relaxation of some exams. Its members are those exams, and then an anchor
// whose place is known.
type Core struct {
	Options
	// Pace scales the steps of the multipliers. It starts at 1; less lets them settle.
	Pace float64

	form     form
	pairWork float64 // about the nanoseconds that a step spends on one pair
	problem  *relax.Relaxation
	exams    []int
	strength []float64 // per member, the students on its pairs
	meanCost float64   // of a student with exams in two random slots
	pairs    []pair
	incident [][]int32 // per member, its pairs
	others   [][]int32 // and their other members
	classes  [][]int   // members of which no two form a pair

	sweeps int
	took   [2]time.Duration // a sweep on all threads, and on one
	alone  bool
}

// form is what differs between the relaxations.
type form interface {
	// step moves one member. Steps of one class may run at once, each on its own thread.
	step(member int32, thread int)
	setPlaces(member int, costs []float64)
	shares(member int, shares []float64)
	// dual returns the present multipliers as a core whose diagonal is yet to be shifted.
	dual(scale float64) *Dual
}

// pair has a distribution over the placements of two members, which the form lays out.
type pair struct {
	row, column int32
	penalty     float32 // ρ of the augmented Lagrangian
	weight      float32 // students
	price       float32 // the expected cost of one
	*terms
}

// terms are the costs of a pair's placements.
type terms struct {
	cost, overdrawn []float32 // for each student, when the weight is positive and negative
	wall            []float32 // what the rules charge, over the penalty
	slope           float64   // ‖cost‖², the most that the price falls for a unit of weight over the penalty
}

// anchorStrength is the share of all exams' strength that the anchor has.
const anchorStrength = 0.01

// closed is the wall of a placement that is not allowed.
const closed = 1e30

func (p *pair) costs() []float32 {
	if p.weight < 0 {
		return p.overdrawn
	}
	return p.cost
}

// Multipliers start at these shares of a placement's cost, and of the dearest cost where it is closed.
const openStart, closedStart = 0.8, 1

// firstDual is a guess at the multiplier of one placement, which saves about a hundred sweeps.
func (p *pair) firstDual(at int, dearest float32) float32 {
	if p.wall[at] == closed {
		return closedStart * dearest * p.weight / p.penalty
	}
	return openStart * p.cost[at] * p.weight / p.penalty
}

func squaredNorm(values []float32) (sum float64) {
	for _, x := range values {
		sum += float64(x * x)
	}
	return sum
}

// A pair's penalty goes by the mean cost and by its stake, which is its students. One that a rule names adds a share of its
// weaker exam's strength, and an extra pair gets a share of its exams' usual weight.
const (
	linkStake  = 0.3
	extraStake = 0.15
)

// newCore lists the pairs. Their penalties are yet to be scaled by the form.
func newCore(problem *relax.Relaxation, exams []int, options Options) *Core {
	options.Threads = max(options.Threads, 1)
	c := &Core{Options: options, Pace: 1, problem: problem, exams: exams, meanCost: meanCost(problem)}
	c.incident, c.others = make([][]int32, len(exams)+1), make([][]int32, len(exams)+1)
	conflicts := problem.Graph.Induced(exams)
	member := map[int]int{}
	var usual []float64
	var anchor float64
	for i, exam := range exams {
		strength := float64(max(conflicts.Strength(i), 1))
		member[exam], c.strength = i, append(c.strength, strength)
		usual = append(usual, strength/float64(max(conflicts.Degree(i), 1)))
		anchor += anchorStrength * strength
	}
	c.strength = append(c.strength, anchor)
	edges := slices.Collect(conflicts.Edges())
	for _, ends := range slices.Concat(problem.Linked(), options.Extra) {
		i, first := member[ends[0]]
		j, second := member[ends[1]]
		if first && second {
			edges = append(edges, coloring.Edge{U: i, V: j})
		}
	}
	graph := coloring.FromEdges(len(exams), edges)
	for e := range graph.Edges() {
		stake := float64(e.Weight)
		switch {
		case problem.Pair(exams[e.U], exams[e.V]).Linked():
			stake += linkStake * min(c.strength[e.U], c.strength[e.V])
		case e.Weight == 0:
			stake = extraStake * math.Sqrt(usual[e.U]*usual[e.V])
		}
		c.addPair(e.V, e.U, float64(e.Weight), stake)
	}
	c.classes = pricing.NewHeuristic(graph, pricing.Limits{}, nil).Partition(graph.Vertices()) // first fit needs no random numbers
	return c
}

// meanCost is at least a small share of the dearest, so that it is never 0.
func meanCost(problem *relax.Relaxation) float64 {
	const leastShare = 0.05
	var sum int64
	for s := range problem.Slots() {
		for t := range problem.Slots() {
			sum += problem.Each(s, t)
		}
	}
	return max(float64(sum)/float64(problem.Slots()*problem.Slots()), leastShare*float64(problem.Dearest()))
}

func (c *Core) addPair(row, column int, weight, stake float64) {
	k, penalty := int32(len(c.pairs)), stake*c.meanCost
	c.pairs = append(c.pairs, pair{row: int32(row), column: int32(column), weight: float32(weight), penalty: float32(penalty)})
	c.incident[row], c.others[row] = append(c.incident[row], k), append(c.others[row], int32(column))
	if row != column {
		c.incident[column], c.others[column] = append(c.incident[column], k), append(c.others[column], int32(row))
	}
}

// Exams returns those of the core, in order.
func (c *Core) Exams() []int { return c.exams }

// Sweep steps every member once. The result does not depend on the threads. Cores that share no
// cache can be slower than one, so now and then it times both ways, and keeps to the faster.
func (c *Core) Sweep() {
	const trialEvery = 100
	trial := c.sweeps % trialEvery
	c.sweeps++
	c.alone = trial == 2 || trial > 2 && c.took[1] < c.took[0]
	start := time.Now()
	c.eachMember(c.form.step)
	if trial == 1 || trial == 2 {
		c.took[trial-1] = time.Since(start)
	}
}

func (c *Core) eachMember(step func(member int32, thread int)) {
	const leastShare = 50_000 // nanoseconds of work that repay waking a thread
	for _, class := range c.classes {
		pairs := 0
		for _, member := range class {
			pairs += len(c.incident[member])
		}
		threads := min(c.Threads, int(float64(pairs)*c.pairWork/leastShare))
		if c.alone {
			threads = 1
		}
		parallel(len(class), threads, func(k, thread int) { step(int32(class[k]), thread) })
	}
}

// parallel runs tasks 0..n-1 on up to the given threads, which include the caller's.
func parallel(n, threads int, task func(k, thread int)) {
	var next atomic.Int64
	work := func(thread int) {
		for k := int(next.Add(1)) - 1; k < n; k = int(next.Add(1)) - 1 {
			task(k, thread)
		}
	}
	var group sync.WaitGroup
	for thread := 1; thread < min(threads, n); thread++ {
		group.Go(func() { work(thread) })
	}
	work(0)
	group.Wait()
}

// Conflicts yields the number of each pair that shares students, with its exams.
func (c *Core) Conflicts() iter.Seq2[int, [2]int32] {
	return func(yield func(int, [2]int32) bool) {
		for k, p := range c.pairs {
			if int(p.row) == len(c.exams) || p.row == p.column {
				continue
			}
			a, b := c.exams[p.row], c.exams[p.column]
			if c.problem.Graph.Adjacent(a, b) && !yield(k, [2]int32{int32(a), int32(b)}) {
				return
			}
		}
	}
}

// SetWeight gives a pair another number of students, which may be negative.
func (c *Core) SetWeight(pair int, weight float64) { c.pairs[pair].weight = float32(weight) }

// Price returns what one student of the pair is expected to cost, and the most that this
// rises for each student taken away.
func (c *Core) Price(pair int) (price, slope float64) {
	p := &c.pairs[pair]
	return float64(p.price), p.slope / float64(p.penalty)
}

// SetPlaces gives each exam its cost in each open slot.
func (c *Core) SetPlaces(costs func(exam int) []float64) {
	for i, exam := range c.exams {
		c.form.setPlaces(i, costs(exam))
	}
}

// Shares yields each exam with how likely it is to be in each slot. The slice is reused.
func (c *Core) Shares() iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		shares := make([]float64, c.problem.Slots())
		for i, exam := range c.exams {
			c.form.shares(i, shares)
			if !yield(exam, shares) {
				return
			}
		}
	}
}

// Dual returns the present multipliers, for a certificate with the given scale.
func (c *Core) Dual(scale int64) *Dual {
	d := c.form.dual(float64(scale))
	for _, exam := range c.exams {
		d.core.Exams = append(d.core.Exams, int32(exam))
	}
	slices.SortFunc(d.core.Entries, func(a, b proof.Entry) int {
		return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
	})
	return d
}
