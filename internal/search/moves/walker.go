package moves

import (
	"context"
	"math"
	"slices"
	"time"

	"ettp-cg/coloring"
	"ettp-cg/internal/search/constraint"
)

func step(vertex, to int) constraint.Step {
	return constraint.Step{Vertex: int32(vertex), To: int32(to)}
}

// State is a timetable without its tables.
type State struct {
	Slots    []int32
	Seats    constraint.Seats
	Energy   int64 // the cost, less the model's constant
	Breaches int64 // how far it is from valid
}

// Better prefers fewer breaches, and then less energy.
func (s State) Better(other State) bool {
	if s.Breaches != other.Breaches {
		return s.Breaches < other.Breaches
	}
	return s.Energy < other.Energy
}

// CopyTo returns a copy in the memory of old.
func (s State) CopyTo(old State) State {
	s.Slots, s.Seats = append(old.Slots[:0], s.Slots...), append(old.Seats[:0], s.Seats...)
	return s
}

// Walker is one thread's Markov chain.
type Walker struct {
	board
	Random      Random
	Temperature float64
	Best        State
	Moves       int64   // made so far
	Travelled   float64 // summed mass of the vertices moved so far

	tracker *constraint.Tracker // nil without constraints
	// violationWeight is the price of a breach in temperatures, while not penalised.
	violationWeight float64
	penalised       bool // the board may hold clashes that nothing counts

	nextReorder, nextRecord int64
	nextSaving              int // vertex

	// Scratch space of the moves.
	pass     [2]prices
	sides    []side
	queue    []int32
	steps    []constraint.Step
	ordering ordering
	members  []coloring.Set // of each slot of a penalty walk
	visits   []int32
	visitsAt float64 // the temperature visits was drawn for
}

// NewWalker starts from a timetable in open slots, and without clashes unless the model allows them.
func NewWalker(p *Landscape, start State) *Walker {
	w := &Walker{board: newBoard(p, start.Slots)}
	if p.Constraints != nil {
		w.tracker = p.Constraints.NewTracker()
		w.tracker.Reset(start.Slots, start.Seats, nil)
	}
	w.Best = w.State().CopyTo(State{})
	return w
}

// State aliases the walker's timetable.
func (w *Walker) State() State {
	if w.tracker == nil {
		return State{Slots: w.slot, Energy: w.total}
	}
	return State{w.slot, w.tracker.Seats(), w.total + w.tracker.Score.Cost, w.tracker.Score.Breaches}
}

// jump moves the walker to the given timetable.
func (w *Walker) jump(s State) {
	w.set(s.Slots)
	if w.tracker != nil {
		w.tracker.Reset(s.Slots, s.Seats, nil)
	}
}

// threshold draws the largest rise in cost that the next move may cause.
func (w *Walker) threshold() int64 { return int64(w.Temperature * w.Random.Exponential()) }

func (w *Walker) relocate(e, to int) {
	w.Travelled += w.Mass[e]
	w.move(e, to)
}

// attempt makes a move if its change in pair and place cost, delta, and the change in the
// constraints come to at most limit.
func (w *Walker) attempt(steps []constraint.Step, delta, limit int64) {
	if w.tracker == nil && delta <= limit || w.tracker != nil && w.allows(steps, delta, limit) {
		w.commit(steps, delta)
	}
}

// commit applies to the board a move that the tracker has seen.
func (w *Walker) commit(steps []constraint.Step, delta int64) {
	for _, s := range steps {
		w.relocate(int(s.Vertex), int(s.To))
	}
	w.total += delta
	w.record()
}

// record keeps the best timetable. Seats are slow to copy, so a long descent is only sampled.
func (w *Walker) record() {
	if w.penalised || w.Moves < w.nextRecord {
		return
	}
	if now := w.State(); now.Better(w.Best) {
		w.Best = now.CopyTo(w.Best)
		w.nextRecord = w.Moves + int64(len(now.Seats)/32*32)
	}
}

// Allowance ends a run after some moves or at some time, whichever is first.
type Allowance struct {
	Moves int64
	Until time.Time // zero for no deadline
}

// begin returns a test of whether the allowance is used up.
func (w *Walker) begin(ctx context.Context, a Allowance) (end int64, over func() bool) {
	end = w.Moves + min(a.Moves, math.MaxInt64/2)
	return end, func() bool {
		return w.Moves >= end || !a.Until.IsZero() && !time.Now().Before(a.Until) || ctx.Err() != nil
	}
}

// Chain is a timetable between two runs.
type Chain struct {
	State
	ViolationWeight float64
	// Strict keeps it from crossing walls. After a penalty walk has settled, that only does harm.
	Strict bool
}

// Advance continues a chain at the walker's temperature, and returns its mean energy on the
// way. A valid chain stays valid: if the walk ends among invalid timetables, it is given a
// short while to come back, or is undone.
func (w *Walker) Advance(ctx context.Context, c *Chain, a Allowance) (mean float64) {
	const batch = 4096 // moves between looks at the clock
	w.jump(c.State)
	if c.Strict {
		c.ViolationWeight = mostViolationWeight
	}
	w.setViolationWeight(c.ViolationWeight)
	start, samples := w.Moves, 0.0
	for end, over := w.begin(ctx, a); samples == 0 || !over(); samples++ {
		w.walk(min(batch, end-w.Moves))
		if !c.Strict {
			w.oscillate()
		}
		mean += float64(w.State().Energy)
	}
	c.ViolationWeight = w.violationWeight
	if c.Breaches == 0 && !w.comeBack((w.Moves-start)/4) {
		c.ViolationWeight = min(4*c.ViolationWeight, mostViolationWeight)
		return float64(c.Energy)
	}
	w.nextRecord = 0
	w.record()
	c.State = w.State().CopyTo(c.State)
	return mean / samples
}

// Shares of the other moves, against the Kempe moves of a walk.
const (
	kicksPerMove = 0.02
	dragsPerMove = 0.02 // if every vertex were linked
)

// walk makes a mix of moves.
func (w *Walker) walk(moves int64) {
	if w.Slots() == 1 { // only rooms can change
		w.Moves += moves
		w.reseat(moves)
		return
	}
	for end := w.Moves + moves; w.Moves < end; {
		w.kempe()
	}
	for k := 0; k < int(float64(moves)*kicksPerMove) && w.Model.Clashes == nil; k++ {
		w.kick()
	}
	if w.tracker != nil {
		w.walkConstrained(moves)
	}
	w.reorderIfDue()
}

// GiveBack returns vertices of the best timetable to their slots in home where that costs and
// breaks nothing, and then to their rooms, at a cost of up to roomLimit each. A vertex
// without a slot in home has a negative one.
func (w *Walker) GiveBack(home State, roomLimit float64) {
	w.jump(w.Best)
	w.Temperature = 1
	w.setViolationWeight(mostViolationWeight)
	for changed := true; changed; {
		changed = false
		for e, slot := range home.Slots {
			if slot < 0 || w.slot[e] == slot {
				continue
			}
			w.steps = append(w.steps[:0], step(e, int(slot)))
			if w.attemptFree(w.steps, 0); w.slot[e] != slot {
				w.addDisplacers(home.Slots)
				w.attemptFree(w.steps, 0)
			}
			changed = changed || w.slot[e] == slot
		}
	}
	if len(home.Seats) > 0 {
		w.tracker.Restore(home.Slots, home.Seats, roomLimit)
	}
	if now := w.State(); now.Breaches <= w.Best.Breaches {
		w.Best = now.CopyTo(State{})
	}
}

// addDisplacers adds to w.steps the way home of each neighbour that has taken the slot which a step leads to.
func (w *Walker) addDisplacers(home []int32) {
	const longest = 32
	for k := 0; k < len(w.steps) && len(w.steps) < longest; k++ {
		for _, other := range w.graph.Neighbours(int(w.steps[k].Vertex)) {
			back := step(int(other), int(home[other]))
			if w.slot[other] == w.steps[k].To && back.To >= 0 && back.To != w.slot[other] && !slices.Contains(w.steps, back) {
				w.steps = append(w.steps, back)
			}
		}
	}
}

// Widen converts slots for the packages that count in int.
func Widen(slots []int32) []int {
	wide := make([]int, len(slots))
	for e, t := range slots {
		wide[e] = int(t)
	}
	return wide
}

// Narrow is the reverse.
func Narrow(slots []int) []int32 {
	narrow := slices.Grow([]int32(nil), len(slots))
	for _, t := range slots {
		narrow = append(narrow, int32(t))
	}
	return narrow
}
