package bound

import (
	"slices"
	"sort"
	"time"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/bound/lowrank"
	"ettp-cg/internal/bound/relax"
)

// The clique master's time alone grows with the conflicting pairs, up to a share of the limit.
const (
	lpLeastSeconds   = 0.3
	lpEdgesPerSecond = 10_000
	lpLargestShare   = 0.2
)

// lpShare is the share of the time the clique master has to itself before cores join it.
func lpShare(edges int, limit time.Duration) float64 {
	return min(lpLargestShare, (lpLeastSeconds+float64(edges)/lpEdgesPerSecond)/limit.Seconds())
}

// A core is as large as leaves time for so many sweeps, and is not worth them with less than a share of the weight.
const (
	leastCyclicSweeps = 200
	leastFullSweeps   = 250
	leastCyclicKept   = 0.3
	leastFullKept     = 0.97 // of what the cyclic core has
)

// Limits on a core, which keep its memory and its certificate in bounds.
const (
	maxCyclicExams   = 4000
	maxCyclicNumbers = 8_000_000
	maxFullOrder     = 7000
	maxFullNumbers   = 4_000_000
)

// In a run by rounds, each is worth some sweeps of a core of limited size.
const (
	sweepsPerRound  = 4
	leastCoreRounds = 25
	untimedExams    = 1500
	untimedRing     = 128
)

// planner sizes cores. It takes the heaviest exams first.
type planner struct {
	problem *relax.Relaxation
	ring    relax.Ring
	timing  lowrank.Timing
	order   []int     // the exams with weight left, or with rules
	kept    []float64 // the weight among the first k
	pairs   []int     // and their pairs
	exams   []int     // of the cyclic core
}

const tooLittleTime = "too little time for a semidefinite core; the LP was used"

// whyNoCores returns the reason if the options or the goal rule them out.
func (r *run) whyNoCores() string {
	switch {
	case r.Method == LP:
		return "the LP was asked for"
	case r.blank.Objective == ettp.BackToBackStudents || r.blank.MaxClashes > 0:
		return "the semidefinite bound does not cover this objective or model; the LP was used"
	case r.Time == 0 && r.Rounds < leastCoreRounds:
		return tooLittleTime
	}
	return ""
}

// planCores sizes the first core for the time that is left after a share more of it. Without a core it
// returns the reason, unless there is nothing to bound.
func (r *run) planCores(after float64) (p *planner, note string) {
	if note := r.whyNoCores(); note != "" {
		return nil, note
	}
	exams := r.unsettled()
	if len(exams) < 2 || r.problem.Slots() < 2 {
		return nil, ""
	}
	p = &planner{problem: r.problem, ring: lowrank.NewRing(r.problem, r.days())}
	p.order, p.kept, p.pairs = byWeight(r.graph.Induced(exams))
	for k, v := range p.order {
		p.order[k] = exams[v]
	}
	var limit time.Duration
	if r.Time > 0 {
		p.timing, limit = lowrank.NewTiming(r.Threads), max(r.left()-time.Duration(after*float64(r.Time)), 1)
	}
	p.exams = p.cyclic(limit)
	if p.exams == nil {
		return nil, tooLittleTime
	}
	return p, ""
}

// unsettled lists the exams that have an open slot, and weight left or a link.
func (r *run) unsettled() []int {
	linked := make([]bool, r.graph.Len())
	for _, ends := range r.problem.Linked() {
		linked[ends[0]], linked[ends[1]] = true, true
	}
	return slices.DeleteFunc(r.graph.Vertices(), func(e int) bool { return !r.hasWeight(e) && !linked[e] || r.problem.Open(e) == nil })
}

// days counts, for each slot of a calendar, the days since the first.
func (r *run) days() (days []int) {
	for t := 0; t < len(r.in.Slots) && r.in.Dated(); t++ {
		days = append(days, r.in.Day(t))
	}
	return days
}

// largest returns the most exams that fit.
func (p *planner) largest(fits func(exams, pairs int) bool) []int {
	size := sort.Search(len(p.order), func(k int) bool { return !fits(k+1, p.pairs[k+1]) })
	return slices.Sorted(slices.Values(p.order[:size]))
}

// share is that of the weight which a core has.
func (p *planner) share(exams []int) float64 {
	return (1 + p.kept[len(exams)]) / (1 + p.kept[len(p.order)])
}

// cyclic returns the exams of the cyclic core for the time, or nil. Without a time it goes by size alone.
func (p *planner) cyclic(limit time.Duration) []int {
	exams := p.largest(func(exams, pairs int) bool {
		if exams > maxCyclicExams || (exams+pairs)*p.ring.Distances() > maxCyclicNumbers {
			return false
		}
		if limit == 0 {
			return exams <= untimedExams && p.ring.Size <= untimedRing
		}
		return p.timing.Cyclic(p.ring, exams, pairs).Sweeps(limit) >= leastCyclicSweeps
	})
	if len(exams) < 2 || p.share(exams) < leastCyclicKept {
		return nil
	}
	return exams
}

// full returns the exams of the full core for the time, or nil if the cyclic core is better.
func (p *planner) full(limit time.Duration) []int {
	slots := p.problem.Slots()
	exams := p.largest(func(exams, pairs int) bool {
		small := exams <= len(p.exams) && exams*slots <= maxFullOrder && (exams+pairs)*slots*slots <= maxFullNumbers
		return small && p.timing.Full(p.problem, exams, pairs).Sweeps(limit) >= leastFullSweeps
	})
	if len(exams) < 2 || p.share(exams) < leastFullKept*p.share(p.exams) {
		return nil
	}
	return exams
}

// Extra pairs are added for as long as they leave time for so many sweeps.
const ampleSweeps = 1000

// spare is the number of extra pairs that the cyclic core can afford, up to as many as it has.
func (p *planner) spare(limit time.Duration) int {
	pairs := p.pairs[len(p.exams)]
	affordable := float64(pairs) * p.timing.Cyclic(p.ring, len(p.exams), pairs).Sweeps(limit) / ampleSweeps
	return min(int(affordable), 2*pairs, maxCyclicNumbers/p.ring.Distances()) - pairs
}

// byWeight orders the vertices by peeling off the weakest, which comes last. It also returns
// the weight and the edges among the first k.
func byWeight(g *coloring.Graph) (order []int, kept []float64, pairs []int) {
	order, kept, pairs = g.Vertices(), make([]float64, g.Len()+1), make([]int, g.Len()+1)
	strength, degree := make([]int64, g.Len()), make([]int, g.Len())
	for v := range strength {
		strength[v], degree[v] = g.Strength(v), g.Degree(v)
		kept[g.Len()] += float64(strength[v]) / 2
	}
	pairs[g.Len()] = g.EdgeCount()
	for last := g.Len() - 1; last >= 0; last-- {
		if last == maxCyclicExams || last == g.Len()-1 {
			slices.SortStableFunc(order[:last+1], func(u, v int) int { return int(strength[v] - strength[u]) })
		}
		// Those that no core can reach go in the order of their first strength, which saves the search.
		for k := 0; k < last && last < maxCyclicExams; k++ {
			if strength[order[k]] < strength[order[last]] {
				order[k], order[last] = order[last], order[k]
			}
		}
		weakest := order[last]
		kept[last], pairs[last] = kept[last+1]-float64(strength[weakest]), pairs[last+1]-degree[weakest]
		for k, u := range g.Neighbours(weakest) {
			strength[u] -= int64(g.Weights(weakest)[k])
			degree[u]--
		}
	}
	return order, kept, pairs
}
