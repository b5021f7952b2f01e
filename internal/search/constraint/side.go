package constraint

import (
	"math/rand/v2"
	"slices"
)

// Side presents a tracker's hard constraints to coloring.Tabu.
type Side struct {
	*Tracker
	// Best is the seats of the best colouring.
	Best     Seats
	suspects []int // vertices that broke something when last seen
	listed   []bool
	step     [1]Step
}

// overriding is a stiffness at which fines outweigh costs, which still choose among rooms.
const overriding = 1e12

// NewSide starts from a timetable, with fines of its own.
func (s *Set) NewSide(slots []int32, seats Seats) *Side {
	t := s.NewTracker()
	t.Stiffness = overriding
	t.Reset(slots, seats, s.NewFines(1))
	return &Side{Tracker: t, listed: make([]bool, len(slots))}
}

// Broken is 0 exactly when all constraints hold.
func (s *Side) Broken() int64 { return s.Score.Breaches }

// Culprit returns some vertex in a broken constraint, and the most that moving it can save.
func (s *Side) Culprit(rng *rand.Rand) (v int, relief float64) {
	for {
		if len(s.suspects) == 0 {
			for v := range s.Slots {
				s.suspect(v)
			}
		}
		k, last := rng.IntN(len(s.suspects)), len(s.suspects)-1
		v := s.suspects[k]
		if saving := s.Saving(v); saving.Breaches > 0 {
			return v, saving.Fines
		}
		s.listed[v] = false
		s.suspects[k] = s.suspects[last]
		s.suspects = s.suspects[:last]
	}
}

func (s *Side) suspect(v int) {
	if !s.listed[v] {
		s.listed[v] = true
		s.suspects = append(s.suspects, v)
	}
}

// Change prices a move. One to the vertex's own colour finds it other rooms.
func (s *Side) Change(v, colour int) float64 {
	total := s.try(v, colour)
	s.settle(total, false)
	return total.Fines
}

// Move makes it.
func (s *Side) Move(v, colour int) {
	s.settle(s.try(v, colour), true)
	s.suspect(v)
}

func (s *Side) try(v, colour int) Score {
	s.step[0] = Step{int32(v), int32(colour)}
	return s.show(s.step[:], unlimited)
}

// Reweigh adds their first fine to the constraints that v breaks. When the search is stuck
// there, the others in those constraints must be suspected too.
func (s *Side) Reweigh(v int, rng *rand.Rand) {
	const looks, leastRise = 32, 0.25 // so that one seat too few soon weighs as much as a clash
	clear(s.raised)
	s.raise(v, func(constraint int, breaches int64) float32 {
		return max(s.fines[constraint], leastRise/float32(breaches))
	})
	for range looks {
		s.suspect(rng.IntN(len(s.Slots)))
	}
}

// Keep is told that the colouring is the best so far.
func (s *Side) Keep() { s.Best = slices.Clone(s.Seats()) }
