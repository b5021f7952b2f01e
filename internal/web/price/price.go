// Package price says what moving an exam to each slot would cost or break.
//
// The exams that hard rules tie to it move too, and no other exam changes its slot or its
// rooms. ettp.EvaluateSolution gives the total without the moving exams, and the primitives
// that touch them give what they add in each slot, so a price is exact.
package price

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/search/constraint"
)

// Pricer prices the moves of one problem. It may be used concurrently.
type Pricer struct {
	in      *ettp.Instance
	goal    ettp.Goal
	lowered *lower.Lowered
	model   *primitive.Model // with a vertex for each exam
	groups  [][]int          // of tied exams
	groupOf []int
	rooms   *constraint.Set // nil without any
	overlap *primitive.Relation
	gaps    []gap
}

// New takes a valid instance, and a goal under the base model.
func New(in *ettp.Instance, goal ettp.Goal) *Pricer {
	// Only a model that allows clashes keeps the costs of two exams in one slot.
	lowered := lower.New(in, ettp.Goal{Objective: goal.Objective, Weights: goal.Weights, Model: ettp.Capped}, nil)
	p := &Pricer{in: in, goal: goal, lowered: lowered, model: lowered.Exams}
	p.groups, p.groupOf = p.model.Groups()
	p.overlap = primitive.NewRelation(len(in.Slots), in.Overlap)
	p.gaps = wishedGaps(in)
	p.rooms = constraint.CompileRooms(p.model)
	return p
}

// Offer is what a move to one slot would do.
type Offer struct {
	Change int64 // of the total
	// Better and Worse count the students whose own exams would be spread better or worse.
	Better, Worse int
	// Clashing counts the students who would have two exams at once, and Rivals are the other exams.
	Clashing int
	Rivals   []int
	Unseated int // students without a room
	Breaches []Breach
	Rooms    []int

	shares map[int][]primitive.Share // by booking
}

// Breach is a rule that the moving exams would break, or with a Cost, a wish that they would not meet.
type Breach struct {
	Origin   primitive.Origin
	Students int
	Cost     int64
}

// Allowed reports whether the moving exams would break nothing.
func (o *Offer) Allowed(goal ettp.Goal) bool {
	hard := func(b Breach) bool { return b.Cost == 0 }
	return o.Unseated == 0 && (o.Clashing == 0 || goal.FewestClashes) && !slices.ContainsFunc(o.Breaches, hard)
}

// breach adds to the one entry of an origin. A cost of 0 is hard.
func (o *Offer) breach(origin primitive.Origin, students int, cost int64) {
	k := slices.IndexFunc(o.Breaches, func(b Breach) bool { return b.Origin == origin })
	if k < 0 {
		k = len(o.Breaches)
		o.Breaches = append(o.Breaches, Breach{Origin: origin})
	}
	o.Breaches[k].Students += students
	o.Breaches[k].Cost += cost
	o.Change += cost
}

// Group lists the exams that move with one, itself included.
func (p *Pricer) Group(exam int) []int { return p.groups[p.groupOf[exam]] }

// lift is a solution with one group of exams taken out.
type lift struct {
	*Pricer
	group  []int
	home   int // the slot that the picked exam had
	rest   ettp.Solution
	before ettp.Solution
	offers []Offer
}

func (p *Pricer) lift(solution ettp.Solution, exam int) *lift {
	l := &lift{Pricer: p, group: p.Group(exam), home: solution.Timetable[exam], before: solution, offers: make([]Offer, len(p.in.Slots))}
	l.rest = ettp.Solution{Timetable: slices.Clone(solution.Timetable), Rooms: slices.Clone(solution.Rooms)}
	for _, e := range l.group {
		l.rest.Timetable[e] = ettp.Unplaced
	}
	return l
}

func (l *lift) moves(exam int) bool { return l.groupOf[exam] == l.groupOf[l.group[0]] }

// Offers prices every slot for an exam. The solution, whose total is given, may be invalid or
// incomplete. It has an entry in Rooms for each exam if the instance has rooms.
func (p *Pricer) Offers(solution ettp.Solution, total int64, exam int) []Offer {
	l := p.lift(solution, exam)
	saved := total - ettp.EvaluateSolution(p.in, p.goal, l.rest).Total
	l.addStudents()
	l.addPlaces()
	l.addLinks()
	l.addLoads()
	l.addWindows()
	if p.model.Rooms != nil {
		rooms := l.occupancy()
		for slot := range l.offers {
			rooms.seat(slot, &l.offers[slot])
		}
	}
	for slot := range l.offers {
		l.offers[slot].Change -= saved
	}
	return l.offers
}

// Move returns the solution that Offers prices for a slot.
func (p *Pricer) Move(solution ettp.Solution, exam, slot int) ettp.Solution {
	l := p.lift(solution, exam)
	moved := l.rest
	if p.model.Rooms != nil {
		offer := &l.offers[slot]
		l.occupancy().seat(slot, offer)
		seats := primitive.Assignment{Slots: moved.Timetable, Shares: make([][]primitive.Share, len(p.model.Rooms.Bookings))}
		for booking, shares := range offer.shares {
			seats.Shares[booking] = shares
		}
		rooms := p.lowered.Solution(seats).Rooms
		for _, e := range l.group {
			moved.Rooms[e] = rooms[e]
		}
	}
	for _, e := range l.group {
		moved.Timetable[e] = slot
	}
	return moved
}
