// Package exhaust settles small problems by branch and bound, under any primitives.
//
// Vertices are placed in a fixed order. The bound at a node is the cost so far, plus the
// cheapest slot of each waiting vertex against those placed, plus the optimum of the waiting
// vertices among themselves, which is found first (Verfaillie, Lemaître and Schiex's Russian dolls).
//
// Costs are whole numbers held as float64, which is exact below 2⁵³, has an infinity for what
// is closed, and suits the vector kernels.
package exhaust

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"ettp-cg/internal/model/primitive"
)

// MaxVertices is the size of the largest model that is tried.
const MaxVertices = 40

const (
	closed     = primitive.Closed
	exactBelow = 1 << 53
)

var infinite = math.Inf(1)

// asFloat converts a cost that may be closed.
func asFloat(cost int64) float64 {
	if cost >= closed {
		return infinite
	}
	return float64(cost)
}

// Cause words a verdict that is not feasible.
const Cause = "every possible timetable was tried, and each breaks a rule, lacks seats, or has a clash that is not allowed"

// Verdict is what a finished search proves.
type Verdict struct {
	Feasible bool
	// Cost is the least, and Best has it. Rooms are filled slot by slot, so where slots or extra time overlap
	// Best may be invalid or dearer, and Cost is then a lower bound.
	Cost int64
	Best primitive.Assignment
}

// Effort says when to stop.
type Effort struct {
	Work int64 // in units of about a nanosecond, for each thread
	// Threads above one leave it to chance which of several best assignments is found.
	Threads int
	// First ends the search at the first valid assignment, whose cost then proves nothing.
	First bool
	// Below, if set, leaves out assignments that cost as much or more.
	Below *int64
}

// Search returns nil if the model is too large for the effort, or ctx ends. The model must have no ties.
func Search(ctx context.Context, m *primitive.Model, effort Effort) *Verdict {
	if m.Vertices() > MaxVertices || m.Ceiling() >= exactBelow {
		return nil
	}
	work := meter{ctx: ctx, left: effort.Work}
	net := newNetwork(m, &work, !effort.First)
	if net == nil {
		return nil
	}
	var team team
	for range max(effort.Threads, 1) {
		team = append(team, newSearcher(net, work, effort.First))
	}
	if !effort.First {
		team.solveDolls(net)
	}
	ceiling := infinite
	if effort.Below != nil {
		ceiling = asFloat(*effort.Below - m.Constant)
	}
	best := team.run(0, ceiling, true)
	if team.spent() {
		return nil
	}
	if best.slots == nil {
		return &Verdict{}
	}
	// The seating is found again, and must not be cut short.
	seater := newSide(net, &meter{ctx: context.WithoutCancel(ctx), left: math.MaxInt64})
	return &Verdict{true, int64(best.cost) + m.Constant, primitive.Assignment{Slots: best.slots, Shares: seater.shares(best.slots)}}
}

// team is a searcher for each thread.
type team []*searcher

// incumbent is the best assignment that a team has found.
type incumbent struct {
	mutex sync.Mutex
	cost  float64
	slots []int
}

func (t team) spent() bool {
	return slices.ContainsFunc(t, (*searcher).spent)
}

func (t team) solveDolls(net *network) {
	// The largest dolls cost about as much as the whole, and bound only the first few nodes.
	const worthSolving = 4
	n := len(net.order)
	for first := n - 2; first > 0 && !t.spent(); first-- {
		net.dolls[first] = net.dolls[first+1]
		if first >= min(worthSolving, n/3) {
			net.dolls[first] = t.run(first, infinite, false).cost
		}
	}
}

// run places the vertices from a depth on: all of them with every cost, or a doll.
func (t team) run(first int, ceiling float64, whole bool) *incumbent {
	const worthSharing = 9 // vertices
	best := &incumbent{cost: ceiling}
	if len(t) == 1 || len(t[0].order)-first < worthSharing {
		t[0].start(first, best, whole)
		t[0].descend(first, 0)
		return best
	}
	var threads sync.WaitGroup
	var started atomic.Int64
	for _, s := range t {
		threads.Go(func() {
			for k := int(started.Add(1)); k <= s.Slots*s.Slots && !s.spent(); k = int(started.Add(1)) {
				s.start(first, best, whole)
				s.forced = []int{(k - 1) / s.Slots, (k - 1) % s.Slots}
				s.descend(first, 0)
			}
		})
	}
	threads.Wait()
	return best
}

// meter counts work.
type meter struct {
	ctx        context.Context
	left, look int64
}

func (m *meter) spend(work int) {
	const lookEvery = 1 << 20
	m.left -= int64(work)
	m.look -= int64(work)
	if m.look < 0 {
		m.look = lookEvery
		if m.ctx.Err() != nil {
			m.left = -1
		}
	}
}

func (m *meter) spent() bool { return m.left < 0 }
