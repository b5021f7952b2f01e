package lower

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/seating"
)

// Lowered is an instance and a goal with their primitives.
type Lowered struct {
	In    *ettp.Instance
	Goal  ettp.Goal
	Limit *Limit // may be nil

	// Exams has a vertex for each exam. Model is the same without ties, and exam e is its vertex Of[e].
	Exams, Model *primitive.Model
	Of           []int
}

// New lowers a valid instance and goal.
func New(in *ettp.Instance, goal ettp.Goal, limit *Limit) *Lowered {
	p := &Lowered{In: in, Goal: goal.For(in), Limit: limit, Exams: Model(in, goal)}
	if limit != nil {
		limit.addChanges(p.Exams, in)
		limit.addPast(p.Exams)
		limit.holdRooms(p.Exams.Rooms)
	}
	p.Model, p.Of = p.Exams.Untie()
	return p
}

// Evaluate is ettp.EvaluateSolution, and the limit on changes.
func (p *Lowered) Evaluate(solution ettp.Solution) *ettp.Evaluation {
	judged := ettp.EvaluateSolution(p.In, p.Goal, solution)
	if p.Limit == nil {
		return judged
	}
	if exams, message := p.Limit.breach(p.In, solution.Timetable); exams != nil {
		judged.Broken++
		judged.Violations = append(judged.Violations, ettp.Violation{Kind: "max-changes", Exams: exams, Message: message})
	}
	return judged
}

// Solution turns an assignment of Model into a solution.
func (p *Lowered) Solution(a primitive.Assignment) ettp.Solution {
	solution := ettp.Solution{Timetable: make(ettp.Timetable, len(p.Of))}
	for e, v := range p.Of {
		solution.Timetable[e] = a.Slots[v]
	}
	if p.Model.Rooms == nil {
		return solution
	}
	solution.Rooms = make([][]ettp.Share, len(p.Of))
	for k, shares := range a.Shares {
		booking, left := p.Model.Rooms.Bookings[k], slices.Clone(shares)
		for _, e := range booking.Exams { // the exams of one paper fill its rooms in turn
			var taken []ettp.Share
			taken, left = take(left, seating.OfExam(p.In, e)[booking.Class])
			solution.Rooms[e] = append(solution.Rooms[e], taken...)
		}
	}
	return solution
}

// take removes students from the front of the shares. The last share stays even when it
// is empty, as an exam that nobody takes has a room too.
func take(shares []primitive.Share, students int) (taken []ettp.Share, left []primitive.Share) {
	for len(shares) > 0 {
		count := min(students, shares[0].Students)
		taken = append(taken, ettp.Share{Room: shares[0].Room, Students: count})
		students -= count
		shares[0].Students -= count
		last := len(shares) == 1
		if shares[0].Students == 0 && !last {
			shares = shares[1:]
		}
		if students == 0 || last {
			break
		}
	}
	return taken, shares
}

// Assignment is the reverse of Solution, for one that may be invalid or incomplete. A vertex
// without an open slot gets a negative one. A booking keeps those of its rooms that are open
// to it, with the students shared out anew if their number has changed.
func (p *Lowered) Assignment(solution ettp.Solution) primitive.Assignment {
	a := primitive.Assignment{Slots: slices.Repeat([]int{ettp.Unplaced}, p.Model.Vertices())}
	open := p.Model.OpenSlots()
	for e, t := range solution.Timetable {
		if v := p.Of[e]; a.Slots[v] < 0 && t >= 0 && open[v].Has(t) {
			a.Slots[v] = t
		}
	}
	for k := 0; p.Model.Rooms != nil && k < len(p.Model.Rooms.Bookings); k++ {
		booking := &p.Model.Rooms.Bookings[k]
		a.Shares = append(a.Shares, sharesOf(booking, a.Slots[booking.Vertex], solution.Rooms))
	}
	return a
}

func sharesOf(booking *primitive.Booking, slot int, rooms [][]ettp.Share) (shares []primitive.Share) {
	if slot < 0 || rooms == nil {
		return nil
	}
	left := booking.Size
	for _, e := range booking.Exams {
		for _, share := range rooms[e] {
			if booking.Cost[slot][share.Room] == primitive.Closed || min(left, share.Students) == 0 && (shares != nil || left > 0) {
				continue
			}
			k := slices.IndexFunc(shares, func(s primitive.Share) bool { return s.Room == share.Room })
			if k < 0 {
				k, shares = len(shares), append(shares, primitive.Share{Room: share.Room})
			}
			shares[k].Students += min(share.Students, left)
			left -= min(share.Students, left)
		}
	}
	if shares == nil || booking.Whole && len(shares) > 1 {
		return nil
	}
	shares[len(shares)-1].Students += left
	return shares
}
