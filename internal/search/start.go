package search

import (
	"context"
	"slices"
	"time"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/search/moves"
	"ettp-cg/internal/search/rests"
)

// In a budget of moves, a step of the tabu search counts for about the moves that take as long.
// Even the smallest budget gets LeastSteps, as nothing is worth more than a valid timetable.
const (
	MovesPerStep = moves.MovesPerStep
	LeastSteps   = 5000
)

// mostRepairers limits the memory of the tabu searches, each of which has tables of its own.
const mostRepairers = 8

// Grace returns a context that ends a while after ctx does, for work that is worth
// finishing even after an interrupt.
func Grace(ctx context.Context, period time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(period, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// Starter looks for a first valid solution. It fits a colouring into the slots by insertion
// with ejection, which is enough for most problems, and then runs a tabu search on each thread.
type Starter struct {
	problem     *lower.Lowered
	compiled    *moves.Landscape // nil if some vertex has no open slot
	rng         moves.Random
	repairers   []moves.Repairer
	alternators []moves.Repairer // under the rule on rests after pairs, these take turns with the repairers
	costless    *moves.Landscape // set once tabu search is given up for annealing
	best        moves.State
	// price, if set, prepares each tabu search, and enough is then a result to stop at.
	price  func(*moves.Tabu)
	enough int64
	// Steps counts those of the tabu searches.
	Steps int64
}

// NewStarter inserts what from leaves out or gets wrong. Its timetable may have any numbers for slots.
func NewStarter(ctx context.Context, p *lower.Lowered, from ettp.Solution, threads int, seed uint64) *Starter {
	s := &Starter{problem: p, rng: moves.Random(seed), repairers: make([]moves.Repairer, min(threads, mostRepairers))}
	if rules := p.Model.Clashes; rules != nil && rules.RestAfterPairs && p.Limit == nil {
		s.alternators = slices.Clone(s.repairers)
	}
	s.insert(ctx, from)
	return s
}

func (s *Starter) insert(ctx context.Context, from ettp.Solution) {
	const stepsPerVertex, leastSteps = 100, 20_000
	p := s.problem
	from.Timetable = slices.Clone(from.Timetable)
	for e, t := range from.Timetable {
		if t >= p.Model.Slots {
			from.Timetable[e] = ettp.Unplaced
		}
	}
	given := p.Assignment(from)
	slots := slices.Clone(given.Slots)
	if slices.ContainsFunc(p.Model.OpenSlots(), func(open coloring.Set) bool { return open.First() < 0 }) {
		complete(p, slots)
		s.best = moves.State{Slots: moves.Narrow(slots), Breaches: 1}
		return
	}
	s.compiled = moves.NewLandscape(p.Model, p.Model.Pair)
	proper := false
	if p.Limit == nil && !p.Goal.FewestClashes { // insertion would eject without a thought for changes or students
		graph, palette := s.compiled.Palette()
		slots, proper = coloring.Repair(ctx, graph, slots, palette, stepsPerVertex*len(slots)+leastSteps, s.rng.Standard())
	}
	complete(p, slots)
	for k := range given.Shares {
		if v := p.Model.Rooms.Bookings[k].Vertex; slots[v] != given.Slots[v] {
			given.Shares[k] = nil
		}
	}
	s.best = moves.State{Slots: moves.Narrow(slots), Seats: s.compiled.Constraints.Pack(given.Shares)}
	if proper && s.compiled.Constraints == nil {
		return
	}
	s.repairers[0] = s.newRepairer()
	s.repairers[0].Run(ctx, 0)
	s.best = s.repairers[0].State()
}

func (s *Starter) newRepairer() moves.Repairer {
	if s.costless != nil {
		return s.costless.NewCycler(s.best, &s.rng)
	}
	repairer := s.compiled.NewTabu(s.best, &s.rng)
	if s.price != nil {
		s.price(repairer)
	}
	return repairer
}

func (s *Starter) newAlternator() moves.Repairer {
	return rests.NewRepairer(s.compiled, s.best, &s.rng)
}

func complete(p *lower.Lowered, slots []int) {
	Place(p.Model, vertexSizes(p), slots, slices.DeleteFunc(p.Model.Graph.Vertices(), func(v int) bool { return slots[v] >= 0 }))
}

func vertexSizes(p *lower.Lowered) []int {
	sizes := make([]int, p.Model.Vertices())
	for e, size := range p.In.Sizes() {
		sizes[p.Of[e]] += size
	}
	return sizes
}

// Run goes on for about the given steps on each thread, or until ctx ends, and reports whether
// the solution is valid. The threads run in step, so that the first to succeed is not left to chance.
func (s *Starter) Run(ctx context.Context, steps int64) bool {
	const shortest, longest = 64, 16384 // steps between comparisons
	for round := int64(shortest); s.best.Breaches > s.enough && s.compiled != nil && steps > 0 && ctx.Err() == nil; round = min(2*round, longest) {
		s.run(ctx, s.repairers, s.newRepairer, min(round, steps))
		if s.run(ctx, s.alternators, s.newAlternator, min(round, steps)) {
			clear(s.repairers) // to go on from there
		}
		s.Steps += min(round, steps) * int64(len(s.repairers)) // at most
		steps -= round
		if m := s.problem.Model; m.Clashes != nil && round == longest/2 && s.costless == nil {
			m = m.Costless()
			s.costless = moves.NewLandscape(m, m.Pair)
			clear(s.repairers)
		}
	}
	return s.best.Breaches == 0
}

// run makes the repairers that are missing, runs them all, and reports whether one came closer.
func (s *Starter) run(ctx context.Context, repairers []moves.Repairer, create func() moves.Repairer, steps int64) (closer bool) {
	if len(repairers) == 0 || s.best.Breaches <= s.enough {
		return false
	}
	for k, repairer := range repairers {
		if repairer == nil {
			repairers[k] = create()
		}
	}
	anneal.InParallel(len(repairers), func(k int) { repairers[k].Run(ctx, int(steps)) })
	for _, repairer := range repairers {
		if closest := repairer.State(); closest.Breaches < s.best.Breaches {
			s.best, closer = closest, true
		}
	}
	return closer
}

// Order permutes the slots of a valid solution to lower its cost, unless constraints forbid that.
func (s *Starter) Order(ctx context.Context) {
	if s.best.Breaches == 0 && s.compiled.Constraints == nil {
		s.best.Slots = moves.Order(ctx, s.compiled, s.best.Slots, s.rng.Fork())
	}
}

// Solution is the closest to valid so far.
func (s *Starter) Solution() ettp.Solution {
	if s.compiled == nil {
		return s.problem.Solution(primitive.Assignment{Slots: moves.Widen(s.best.Slots)})
	}
	return s.problem.Solution(assignment(s.compiled, s.best))
}

func assignment(p *moves.Landscape, s moves.State) primitive.Assignment {
	return primitive.Assignment{Slots: moves.Widen(s.Slots), Shares: p.Constraints.Unpack(s.Seats)}
}

func state(p *moves.Landscape, a primitive.Assignment) moves.State {
	return moves.State{Slots: moves.Narrow(a.Slots), Seats: p.Constraints.Pack(a.Shares)}
}
