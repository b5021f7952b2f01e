// Package constraint follows the primitives that are no sum over pairs and places as
// vertices move: links, loads, windows, rooms, and the limits on clashes and changes.
//
// Each hard constraint has a fine of its own, which a search raises while it stays
// broken (Morris's breakout method). A move only reaches the terms that touch its vertices.
package constraint

import (
	"math"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// Step is one vertex's part in a move.
type Step struct{ Vertex, To int32 }

// Score is what the terms add to a timetable's cost, or a change in that.
type Score struct {
	Cost     int64
	Breaches int64   // 0 exactly when every hard constraint holds
	Fines    float64 // the breaches, each at the fine of its constraint
}

func (s *Score) add(other Score) {
	s.Cost += other.Cost
	s.Breaches += other.Breaches
	s.Fines += other.Fines
}

// breach counts n more breaches of a constraint with the given fine.
func (s *Score) breach(n int64, fine float32) {
	s.Breaches += n
	s.Fines += float64(n) * float64(fine)
}

func (s Score) clean() bool { return s.Cost == 0 && s.Breaches == 0 }

// view is what a term sees of its tracker.
type view struct {
	slots []int32
	fines []float32 // of the term's own constraints
}

func (v *view) see(slots []int32, fines []float32) { v.slots, v.fines = slots, fines }

// visitor is told of a broken constraint, its breaches, and how many of them one vertex causes.
type visitor func(constraint int, breaches, caused int64)

// ledger is the part of a term that looks at a timetable as it stands.
type ledger interface {
	see(slots []int32, fines []float32)
	// recount starts afresh from the slots.
	recount() Score
	// blame visits the broken constraints that v has a part in, and returns the most cost that moving v can save.
	blame(v int, visit visitor) (cost int64)
}

// term follows one primitive.
type term interface {
	ledger
	// move is told that v has left from for slots[v], and returns the change.
	move(v int, from int32) Score
	// undo is told the same when the change is known already.
	undo(v int, from int32)
}

// Set is the terms of one model, ready for any number of trackers.
type Set struct {
	slots    int
	makers   []func() term
	touching [][]int32 // per vertex: its terms
	rooms    *roomPlan
	// Sizes has the seats that each vertex takes, and is nil if nothing limits them.
	Sizes []int
	// fines are those that constraints start with: 1 for a breach of usual size.
	// Those of term k start at offsets[k], and those of the rooms come last.
	fines   []float32
	offsets []int
}

// Compile returns nil if nothing needs following. links replaces the model's own.
func Compile(m *primitive.Model, links []primitive.Link) *Set {
	s := &Set{slots: m.Slots, touching: make([][]int32, m.Vertices())}
	s.addLinks(links)
	for _, load := range m.Loads {
		s.addLoad(load)
	}
	s.addChanges(m.Changes)
	s.addClashes(m)
	for _, window := range m.Windows {
		s.addWindow(window, m.Slots)
	}
	s.addBackToBacks(m.BackToBacks)
	s.addRooms(m)
	if s.offsets == nil {
		return nil
	}
	s.offsets = append(s.offsets, len(s.fines))
	return s
}

// add registers a term, the vertices it touches, and its constraints with their first fine.
func (s *Set) add(maker func() term, touches func(v int) bool, constraints int, fine float32) {
	for v := range s.touching {
		if touches(v) {
			s.touching[v] = append(s.touching[v], int32(len(s.makers)))
		}
	}
	s.makers, s.offsets = append(s.makers, maker), append(s.offsets, len(s.fines))
	s.fines = append(s.fines, slices.Repeat([]float32{fine}, constraints)...)
}

// Touches reports whether moving v can matter to any term.
func (s *Set) Touches(v int) bool { return s.rooms != nil || len(s.touching[v]) > 0 }

// NewFines returns fines that may be raised, with those of seats multiplied.
func (s *Set) NewFines(seatFactor float32) []float32 {
	fines := slices.Clone(s.fines)
	for k := range fines {
		if s.ofSeats(k) {
			fines[k] *= seatFactor
		}
	}
	return fines
}

func (s *Set) ofSeats(constraint int) bool { return s.fines[constraint] < 1 }

// Tracker is one thread's view of a timetable.
type Tracker struct {
	*Set
	Slots []int32 // read only
	// Members lists the vertices of each slot, and is read only too.
	Members [][]int32
	Score   Score
	// Stiffness is the price of a fine of 1, in units of cost.
	Stiffness float64
	// Last is the change made by the last move that was kept.
	Last Score

	places  []int32 // of each vertex among its slot's members
	terms   []term
	seating *seating
	ledgers []ledger // the terms, then the seating
	scores  []Score  // per ledger
	current []float32

	// The move on trial.
	undone  []Step
	changes []change
	raised  map[int]bool
}

type change struct {
	ledger int32
	Score
}

// NewTracker returns a tracker that has yet to be Reset.
func (s *Set) NewTracker() *Tracker {
	t := &Tracker{Set: s, Slots: make([]int32, len(s.touching)), raised: map[int]bool{}}
	t.Members, t.places = make([][]int32, s.slots), make([]int32, len(s.touching))
	for _, maker := range s.makers {
		t.terms = append(t.terms, maker())
		t.ledgers = append(t.ledgers, t.terms[len(t.terms)-1])
	}
	if s.rooms != nil {
		t.seating = newSeating(s.rooms)
		t.ledgers = append(t.ledgers, t.seating)
	}
	t.scores = make([]Score, len(t.ledgers))
	return t
}

// Reset starts from a timetable. Bookings without seats are given some. The tracker keeps
// fines and raises them in place; with nil it has the first ones, which must not be raised.
// It reports whether that changed anything.
func (t *Tracker) Reset(slots []int32, seats Seats, fines []float32) bool {
	if fines == nil {
		fines = t.fines
	}
	sameFines := len(fines) == 0 || t.current != nil && &fines[0] == &t.current[0]
	if t.current != nil && (sameFines || t.Score.Breaches == 0) && slices.Equal(t.Slots, slots) && slices.Equal(t.Seats(), seats) {
		t.see(fines)
		return false
	}
	copy(t.Slots, slots)
	for slot := range t.Members {
		t.Members[slot] = t.Members[slot][:0]
	}
	for v := range slots {
		t.enlist(int32(v))
	}
	t.see(fines)
	if t.seating != nil {
		t.seating.start(seats)
	}
	t.Score = Score{}
	for k, l := range t.ledgers {
		t.scores[k] = l.recount()
		t.Score.add(t.scores[k])
	}
	return true
}

func (t *Tracker) enlist(v int32) {
	members := &t.Members[t.Slots[v]]
	t.places[v], *members = int32(len(*members)), append(*members, v)
}

func (t *Tracker) see(fines []float32) {
	t.current = fines
	for k, l := range t.ledgers {
		l.see(t.Slots, fines[t.offsets[k]:t.offsets[k+1]])
	}
}

// Seats aliases the present seats. It is nil without rooms.
func (t *Tracker) Seats() Seats {
	if t.seating == nil {
		return nil
	}
	return t.seating.seats
}

// Price turns a score into units of cost.
func (t *Tracker) Price(s Score) float64 { return float64(s.Cost) + t.Stiffness*s.Fines }

// Try keeps a move of different vertices if its price is at most limit.
func (t *Tracker) Try(steps []Step, limit float64) bool {
	total := t.show(steps, limit)
	return t.settle(total, t.Price(total) <= limit)
}

const unlimited = math.MaxFloat64

// show puts a move on trial. It may leave it unfinished once its price has passed limit.
func (t *Tracker) show(steps []Step, limit float64) (total Score) {
	t.undone, t.changes = t.undone[:0], t.changes[:0]
	for _, step := range steps {
		v, from := int(step.Vertex), t.Slots[step.Vertex]
		t.undone = append(t.undone, Step{step.Vertex, from})
		if from == step.To {
			continue
		}
		t.Slots[v] = step.To
		for _, k := range t.touching[v] {
			total.add(t.note(int(k), t.terms[k].move(v, from)))
		}
	}
	if t.seating != nil {
		total.add(t.note(len(t.terms), t.seating.follow(t.undone, limit-t.Price(total), t.Stiffness)))
	}
	return total
}

func (t *Tracker) note(ledger int, s Score) Score {
	if s != (Score{}) {
		t.changes = append(t.changes, change{int32(ledger), s})
	}
	return s
}

// settle keeps the move on trial, or takes it back.
func (t *Tracker) settle(total Score, keep bool) bool {
	if keep {
		for _, c := range t.changes {
			t.scores[c.ledger].add(c.Score)
		}
		for _, left := range t.undone {
			members := t.Members[left.To]
			last := members[len(members)-1]
			members[t.places[left.Vertex]], t.places[last] = last, t.places[left.Vertex]
			t.Members[left.To] = members[:len(members)-1]
			t.enlist(left.Vertex)
		}
		t.Score.add(total)
		t.Last = total
		return true
	}
	if t.seating != nil {
		t.seating.revert()
	}
	for _, step := range slices.Backward(t.undone) {
		v, from := int(step.Vertex), t.Slots[step.Vertex]
		if from == step.To {
			continue
		}
		t.Slots[v] = step.To
		for _, k := range t.touching[v] {
			t.terms[k].undo(v, from)
		}
	}
	return false
}

// blame asks each ledger that v touches, unless there is nothing to be blamed for.
func (t *Tracker) blame(v int, visit func(ledger int32, constraint int, breaches, caused int64)) (cost int64) {
	ask := func(k int32) {
		if !t.scores[k].clean() {
			cost += t.ledgers[k].blame(v, func(c int, breaches, caused int64) { visit(k, t.offsets[k]+c, breaches, caused) })
		}
	}
	for _, k := range t.touching[v] {
		ask(k)
	}
	if t.seating != nil {
		ask(int32(len(t.terms)))
	}
	return cost
}

// Saving is about the most that moving v can save.
func (t *Tracker) Saving(v int) (s Score) {
	if t.Score.clean() {
		return s
	}
	s.Cost = t.blame(v, func(_ int32, constraint int, _, caused int64) { s.breach(caused, t.current[constraint]) })
	return s
}

// mostFine keeps a fine finite however long its constraint stays broken.
const mostFine = 1e12

// thermalGrowth is the share of the growth for seats that may lack by chance. It was chosen on ITC 2007.
const thermalGrowth = 0.05

// RaiseFines multiplies the fine of each broken constraint by 1 + growth, or for seats, by a share of that. Too few
// seats that pay no more than thermal may lack by chance, and their fine hardly grows.
func (t *Tracker) RaiseFines(growth, seatShare, thermal float64) {
	clear(t.raised)
	for v := 0; v < len(t.Slots) && t.Score.Breaches > 0; v++ {
		t.raise(v, func(constraint int, breaches int64) float32 {
			rise := t.current[constraint] * float32(growth)
			switch {
			case !t.ofSeats(constraint):
				return rise
			case t.Stiffness*float64(t.current[constraint])*float64(breaches) <= thermal:
				return rise * thermalGrowth
			}
			return rise * float32(seatShare)
		})
	}
}

// raise adds to the fines of the constraints that v breaks, except those in t.raised.
func (t *Tracker) raise(v int, rise func(constraint int, breaches int64) float32) {
	t.blame(v, func(ledger int32, constraint int, breaches, _ int64) {
		if t.raised[constraint] {
			return
		}
		t.raised[constraint] = true
		before := t.current[constraint]
		t.current[constraint] = min(before+rise(constraint, breaches), mostFine)
		change := Score{Fines: float64(breaches) * (float64(t.current[constraint]) - float64(before))}
		t.scores[ledger].add(change)
		t.Score.add(change)
	})
}
