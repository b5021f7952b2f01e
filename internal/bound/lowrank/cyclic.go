package lowrank

import (
	"math"
	"math/rand/v2"
	"slices"

	"ettp-cg/internal/bound/relax"
	"ettp-cg/internal/bound/vector"
)

// cyclic gives each member a unit vector for each frequency k of a ring. The product of two stands
// for the expected cos(2πkd ÷ size) of their distance d, and a cosine transform of all their
// products is the distribution of d, which must not be negative. Distributions are stored over the
// root of the uniform one, and frequency 0 holds one constant vector.
type cyclic struct {
	*Core
	ring  relax.Ring
	width int       // of a row of products or of a distribution
	roots []float32 // of the uniform distribution

	vectors, previous vector.Bundles
	forward, backward []float32 // from products to a distribution, and back to a gradient
	duals             []float32 // a row for each pair
	stiffness         []float32 // per member
	anchored          int       // the first pair with the anchor; one follows for each exam
	scratches         []scratch
}

type scratch struct {
	products, rows, moved []float32
	member                [1]int32
	fetched               float32
}

// only is a list of one member, which costs no allocation.
func (s *scratch) only(member int32) []int32 {
	s.member[0] = member
	return s.member[:]
}

// chunk is the pairs handled at once. Their vectors are read twice, and stay in the cache between.
const chunk = vector.Height

// These set how fast and how far the sweeps converge, never whether a bound is valid. They were
// tuned on six Toronto instances.
const (
	cyclicPenalty  = 0.18
	cyclicStep     = 2.4
	cyclicDualStep = 0.3
	momentum       = 0.3
	anchorStake    = 0.1  // of an exam's strength
	gapStart       = 0.06 // the first multiplier of a closed place, in dearest costs for each unit of strength
)

// cyclicRank is the entries of a vector. With too few, the shifts eat percents of the bound.
func cyclicRank(pairs int) int {
	const perRoot, least, most = 0.26, 48, 112
	return min(max(vector.RoundUp(int(perRoot*math.Sqrt(float64(pairs))), vector.Width), least), most)
}

// NewCyclic returns the relaxation that sees the distances on a ring.
func NewCyclic(problem *relax.Relaxation, exams []int, ring relax.Ring, options Options) *Core {
	f := &cyclic{Core: newCore(problem, exams, options), ring: ring, width: vector.RoundUp(ring.Distances(), vector.Width)}
	f.form, f.anchored = f, len(f.pairs)
	f.fillTransforms()
	anchor := len(exams)
	for i := range exams {
		f.addPair(anchor, i, 0, anchorStake*f.strength[i])
	}
	f.classes = append(f.classes, []int{anchor})
	f.stiffness, f.duals = make([]float32, anchor+1), make([]float32, len(f.pairs)*f.width)
	for k := range f.pairs {
		p := &f.pairs[k]
		p.penalty *= cyclicPenalty
		f.stiffness[p.row] += p.penalty
		f.stiffness[p.column] += p.penalty
	}
	f.addTerms()
	f.addAnchorTerms()
	f.scatter()
	f.pairWork = cyclicWork(ring, f.vectors.Depth)
	if options.Start != nil {
		f.continueFrom(options.Start.form.(*cyclic))
	}
	return f.Core
}

func (f *cyclic) addTerms() {
	usual := map[bool]*terms{} // by whether the exams conflict
	dearest := float32(f.problem.Dearest())
	for k := range f.anchored {
		p := &f.pairs[k]
		rules := f.problem.Pair(f.exams[p.row], f.exams[p.column])
		switch {
		case rules.Linked():
			p.terms = f.newTerms(rules, p.penalty)
		case usual[rules.Usual()] == nil:
			usual[rules.Usual()] = f.newTerms(rules, p.penalty)
			fallthrough
		default:
			p.terms = usual[rules.Usual()]
		}
		for d, root := range f.roots {
			f.duals[k*f.width+d] = p.firstDual(d, root*dearest)
		}
	}
}

func (f *cyclic) addAnchorTerms() {
	none, free := make([]float32, f.width), make([]float64, f.problem.Slots())
	start := gapStart * float32(f.problem.Dearest())
	for i := range f.exams {
		p := &f.pairs[f.anchored+i]
		p.terms = &terms{cost: none, overdrawn: none, wall: make([]float32, f.width)}
		f.setPlaces(i, free)
		for d, root := range f.roots {
			if p.wall[d] == closed {
				f.duals[(f.anchored+i)*f.width+d] = start * root * float32(f.strength[i]) / p.penalty
			}
		}
	}
}

func (f *cyclic) multiplicity(d int) float64 {
	if d == 0 || 2*d == f.ring.Size {
		return 1
	}
	return 2
}

func (f *cyclic) cosine(steps int) float64 {
	return math.Cos(2 * math.Pi * float64(steps) / float64(f.ring.Size))
}

func (f *cyclic) fillTransforms() {
	f.forward, f.backward = make([]float32, f.width*f.width), make([]float32, f.width*f.width)
	for d := range f.ring.Distances() {
		root := math.Sqrt(f.multiplicity(d) / float64(f.ring.Size))
		f.roots = append(f.roots, float32(root))
		for k := range f.ring.Distances() {
			f.forward[k*f.width+d] = float32(root * f.multiplicity(k) * f.cosine(k*d))
			if k > 0 {
				f.backward[d*f.width+k] = float32(root * f.cosine(k*d))
			}
		}
	}
}

func (f *cyclic) newTerms(rules relax.Pair, penalty float32) *terms {
	t := &terms{cost: make([]float32, f.width), overdrawn: make([]float32, f.width), wall: make([]float32, f.width)}
	for d, o := range rules.Orbits(f.ring) {
		t.wall[d] = closed
		if o.Fixed != relax.Closed {
			t.cost[d], t.overdrawn[d], t.wall[d] = f.roots[d]*float32(o.Least), f.roots[d]*float32(o.Most), f.roots[d]*float32(o.Fixed)/penalty
		}
	}
	t.slope = squaredNorm(t.overdrawn)
	return t
}

func (f *cyclic) fromAnchor(slot int) int { return f.ring.Distance(f.ring.Places[slot], f.ring.Anchor) }

func (f *cyclic) setPlaces(member int, costs []float64) {
	p := &f.pairs[f.anchored+member]
	for d := range f.roots {
		p.wall[d] = closed
	}
	for _, t := range f.problem.Open(f.exams[member]) {
		d := f.fromAnchor(t)
		p.wall[d] = min(p.wall[d], f.roots[d]*float32(costs[t])/p.penalty)
	}
}

// shares divides the chance of each distance from the anchor equally among the slots that have it.
func (f *cyclic) shares(member int, shares []float64) {
	products, alike := make([]float32, f.width), make([]float64, f.width)
	f.vectors.Dots(products, f.width, f.vectors.Of(member), []int32{int32(len(f.exams))})
	open := f.problem.Open(f.exams[member])
	for _, t := range open {
		alike[f.fromAnchor(t)]++
	}
	clear(shares)
	for _, t := range open {
		d := f.fromAnchor(t)
		for k := range f.roots {
			shares[t] += float64(products[k]*f.forward[k*f.width+d]*f.roots[d]) / alike[d]
		}
	}
}

// scatter starts from random vectors.
func (f *cyclic) scatter() {
	f.vectors = vector.NewBundles(len(f.strength), f.ring.Distances(), cyclicRank(len(f.pairs)))
	for range f.Threads {
		f.scratches = append(f.scratches, scratch{products: make([]float32, chunk*f.width), rows: make([]float32, chunk*f.width), moved: make([]float32, f.vectors.Size())})
	}
	rng, s := rand.New(rand.NewPCG(f.Seed, 5)), &f.scratches[0]
	for member := range f.strength {
		clear(s.moved)
		s.moved[f.vectors.At(0, 0)] = 1
		for k := 1; k < f.ring.Distances(); k++ {
			for entry := range f.vectors.Depth {
				s.moved[f.vectors.At(k, entry)] = rng.Float32() - 0.5
			}
		}
		s.normaliseInto(f.vectors, member)
	}
	f.previous = f.vectors
	f.previous.Data = slices.Clone(f.vectors.Data)
}

// normaliseInto makes the moved vectors the member's, at length 1.
func (s *scratch) normaliseInto(vectors vector.Bundles, member int) {
	moved, only := vectors, s.only(0)
	moved.Data = s.moved
	lengths := s.products[:vectors.Blocks*vector.Lanes]
	moved.Dots(lengths, 0, s.moved, only)
	for k, square := range lengths {
		lengths[k] = float32(1 / math.Sqrt(float64(square)+1e-30)) // lanes past the last frequency are 0
	}
	own := vectors.Of(member)
	clear(own)
	moved.Mix(own, lengths, 0, only)
}

func cyclicWork(ring relax.Ring, rank int) float64 {
	lanes := float64(vector.RoundUp(ring.Distances(), vector.Lanes))
	return 10 + lanes*(float64(rank)+lanes)/12
}

// distributions sets the scratch's rows to those of own with up to a chunk of members.
func (f *cyclic) distributions(s *scratch, own []float32, others []int32) {
	f.vectors.Dots(s.products, f.width, own, others)
	clear(s.rows)
	vector.Multiply(s.rows, vector.Rows(s.products, f.width), f.forward, chunk, f.width, len(f.roots))
}

func (f *cyclic) step(member int32, thread int) {
	s, own, width := &f.scratches[thread], f.vectors.Of(int(member)), f.width
	f.coast(s, member)
	gain, dualStep := -cyclicStep/f.stiffness[member], cyclicDualStep*float32(f.Pace)
	for at := 0; at < len(f.others[member]); at += chunk {
		others := f.others[member][at:min(at+chunk, len(f.others[member]))]
		pairs := f.incident[member][at:][:len(others)]
		for _, k := range pairs { // so that their cache misses overlap
			s.fetched = f.pairs[k].penalty + f.duals[int(k)*width] + f.duals[int(k)*width+width-1]
		}
		f.distributions(s, own, others)
		for n, k := range pairs {
			p := &f.pairs[k]
			p.price = vector.Clip(s.rows[n*width:][:width], f.duals[int(k)*width:], p.costs(), p.wall, p.weight/p.penalty, dualStep, gain*p.penalty)
		}
		clear(s.products)
		vector.Multiply(s.products, vector.Rows(s.rows, width), f.backward, chunk, width, len(f.roots))
		f.vectors.Mix(s.moved, s.products, width, others)
	}
	s.normaliseInto(f.vectors, int(member))
}

// coast sets the moved vectors to the member's, carried on by a share of their last step.
func (f *cyclic) coast(s *scratch, member int32) {
	for k := range f.width {
		s.rows[k], s.products[k] = 1+momentum, -momentum
	}
	only := s.only(member)
	clear(s.moved)
	f.vectors.Mix(s.moved, s.rows, 0, only)
	f.previous.Mix(s.moved, s.products, 0, only)
	copy(f.previous.Of(int(member)), f.vectors.Of(int(member)))
}
