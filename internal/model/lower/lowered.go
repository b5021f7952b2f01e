package lower

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/system/phrase"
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

// Limit lets at most Changes exams leave the slot they have in Start.
type Limit struct {
	Start   ettp.Timetable
	Changes int
	// Rooms, if set, has for some exams the only rooms they may use while they are in that slot.
	Rooms [][]ettp.Share
}

// New lowers a valid instance and goal.
func New(in *ettp.Instance, goal ettp.Goal, limit *Limit) *Lowered {
	p := &Lowered{In: in, Goal: goal.For(in), Limit: limit, Exams: Model(in, goal)}
	if limit != nil {
		p.Exams.Changes = &primitive.Changes{Homes: make([][]int, len(in.Exams)), Limit: limit.Changes}
		for e, t := range limit.Start {
			if t != ettp.Unplaced {
				p.Exams.Changes.Homes[e] = []int{t}
			}
		}
		limit.holdRooms(p.Exams.Rooms)
	}
	p.Model, p.Of = p.Exams.Untie()
	return p
}

func (l *Limit) holdRooms(r *primitive.Rooms) {
	for k := 0; r != nil && l.Rooms != nil && k < len(r.Bookings); k++ {
		booking := &r.Bookings[k]
		if slices.ContainsFunc(booking.Exams, func(e int) bool { return l.Rooms[e] == nil }) {
			continue
		}
		slot, row := l.Start[booking.Exams[0]], slices.Repeat([]int64{primitive.Closed}, len(r.Seats))
		for _, e := range booking.Exams {
			for _, share := range l.Rooms[e] {
				row[share.Room] = booking.Cost[slot][share.Room]
			}
		}
		booking.Cost = slices.Clone(booking.Cost)
		booking.Cost[slot] = row
	}
}

// Holding returns, under a limit on changes, the problem in which an exam that stays in its slot keeps its rooms.
// It holds those that a valid solution has left as they are at home. Its costs are then those of what is published.
func (p *Lowered) Holding(solution, home ettp.Solution) *Lowered {
	if p.Limit == nil || home.Rooms == nil || solution.Rooms == nil {
		return p
	}
	limit := *p.Limit
	limit.Rooms = make([][]ettp.Share, len(limit.Start))
	for e, shares := range solution.Rooms {
		added := func(share ettp.Share) bool {
			return !slices.ContainsFunc(home.Rooms[e], func(old ettp.Share) bool { return old.Room == share.Room })
		}
		if solution.Timetable[e] == limit.Start[e] && !slices.ContainsFunc(shares, added) {
			limit.Rooms[e] = shares
		}
	}
	return New(p.In, p.Goal, &limit)
}

// Evaluate is ettp.EvaluateSolution, and the limit on changes.
func (p *Lowered) Evaluate(solution ettp.Solution) *ettp.Evaluation {
	judged := ettp.EvaluateSolution(p.In, p.Goal, solution)
	if p.Limit == nil {
		return judged
	}
	if moved := solution.Timetable.Moved(p.Limit.Start); len(moved) > p.Limit.Changes {
		judged.Broken++
		judged.Violations = append(judged.Violations, ettp.Violation{
			Kind: "max-changes", Exams: moved, Message: phrase.Sprintf("%d exam{s} move; the limit is %d", len(moved), p.Limit.Changes),
		})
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
