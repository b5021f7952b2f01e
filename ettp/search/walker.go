package search

import (
	"context"
	"math"
	"slices"
	"time"
)

// step is one exam's part in a move.
type step struct{ exam, to int32 }

// state is a timetable without its tables.
type state struct {
	slots    []int32
	energy   int64 // the objective, up to a constant
	breaches int64 // how far it is from valid
}

func (s state) better(other state) bool {
	if s.breaches != other.breaches {
		return s.breaches < other.breaches
	}
	return s.energy < other.energy
}

func (s state) clone() state {
	s.slots = slices.Clone(s.slots)
	return s
}

// walker is one thread's Markov chain.
type walker struct {
	board
	jury
	rng         random
	temperature float64
	best        state
	loose       bool // the board may hold clashes that no term counts

	moves       int64 // made so far
	travelled   int64 // summed strength of the exams moved so far
	nextReorder int64

	// Scratch space of the moves.
	pair     [2]quote
	sides    []side
	queue    []int32
	steps    []step
	ordering ordering
	costs    []int32
	cheap    []uint64
	visits   []int32
	visitsAt float64 // the temperature visits was drawn for
}

func newWalker(p *problem, slots []int32) *walker {
	w := &walker{board: newBoard(p, slots)}
	if p.newTerms != nil {
		w.jury = newJury(p.newTerms(), slots)
	}
	w.best = w.state().clone()
	return w
}

// state aliases the board.
func (w *walker) state() state { return state{w.slot, w.total + w.score.cost, w.score.breaches} }

// jump moves the walker to the given timetable.
func (w *walker) jump(slots []int32) {
	w.set(slots)
	if w.terms != nil {
		w.follow(slots)
	}
}

// threshold draws the largest rise in cost that the next move may cause.
func (w *walker) threshold() int64 { return int64(w.temperature * w.rng.exponential()) }

func (w *walker) relocate(e, to int) {
	w.travelled += w.strength[e]
	w.move(e, to)
}

// commit applies a move that changes the pair cost by delta.
func (w *walker) commit(steps []step, delta int64) {
	for _, s := range steps {
		w.relocate(int(s.exam), int(s.to))
	}
	w.total += delta
	w.record()
}

func (w *walker) record() {
	if now := w.state(); !w.loose && now.better(w.best) {
		now.slots = append(w.best.slots[:0], now.slots...)
		w.best = now
	}
}

// allowance ends a run after some moves or at some time, whichever is first.
type allowance struct {
	moves int64
	until time.Time // zero for no deadline
}

func (a allowance) expired() bool { return !a.until.IsZero() && !time.Now().Before(a.until) }

// kicksPerMove is the share of kicks in a walk.
const kicksPerMove = 0.02

// run walks at the walker's temperature and returns the mean energy on the way.
func (w *walker) run(ctx context.Context, a allowance) float64 {
	const batch = 4096 // moves between looks at the clock
	var sum, samples float64
	for end := w.moves + min(a.moves, math.MaxInt64/2); ; {
		w.walk(min(batch, end-w.moves))
		sum, samples = sum+float64(w.state().energy), samples+1
		if w.moves >= end || a.expired() || ctx.Err() != nil {
			return sum / samples
		}
	}
}

// walk makes a mix of moves.
func (w *walker) walk(moves int64) {
	for end := w.moves + moves; w.moves < end; {
		w.kempe()
	}
	if w.terms != nil {
		w.walkWithTerms(moves)
	} else {
		for range int(float64(moves) * kicksPerMove) {
			w.kick()
		}
	}
	w.reorderIfDue()
}
