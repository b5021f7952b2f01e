package lower

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/system/phrase"
)

// Limit lets at most Changes exams leave the slot they have in Start.
type Limit struct {
	Start   ettp.Timetable
	Changes int
	// Students, if set, limits those who take one of these exams.
	Students *int
	// Past counts the first slots, which no exam may leave or enter.
	Past int
	// Rooms, if set, has for some exams the only rooms they may use while they are in that slot.
	Rooms [][]ettp.Share
}

// Disturbed counts the students who take any of some exams.
func Disturbed(in *ettp.Instance, exams []int) int {
	var students []int32
	for _, e := range exams {
		students = append(students, in.Candidates(e)...)
	}
	slices.Sort(students)
	return len(slices.Compact(students))
}

// IsPast reports whether an exam has been sat.
func (l *Limit) IsPast(exam int) bool { return 0 <= l.Start[exam] && l.Start[exam] < l.Past }

// breach returns the exams by which a timetable breaks the limit, if it does, and says how.
func (l *Limit) breach(in *ettp.Instance, tt ettp.Timetable) (exams []int, message string) {
	for e, t := range tt {
		if t != l.Start[e] && (l.IsPast(e) || 0 <= t && t < l.Past) {
			exams = append(exams, e)
		}
	}
	switch moved := tt.Moved(l.Start); {
	case exams != nil:
		return exams, phrase.Sprintf("%d exam{s} move{s|} into or out of the past", len(exams))
	case len(moved) > l.Changes:
		return moved, phrase.Sprintf("%d exam{s} move{s|}; the limit is %d", len(moved), l.Changes)
	case l.Students != nil && Disturbed(in, moved) > *l.Students:
		return moved, phrase.Sprintf("the exams that move have more than %d student{s}", *l.Students)
	}
	return nil, ""
}

func (l *Limit) addChanges(m *primitive.Model, in *ettp.Instance) {
	if l.Changes >= len(l.Start) && l.Students == nil {
		return
	}
	m.Changes = &primitive.Changes{Homes: make([][]primitive.Home, len(l.Start)), Limit: l.Changes, Everyone: len(in.Students)}
	for e, t := range l.Start {
		home := primitive.Home{Slot: t}
		if l.Students != nil {
			home.Students, m.Changes.Students = in.Candidates(e), *l.Students
		}
		if t != ettp.Unplaced {
			m.Changes.Homes[e] = []primitive.Home{home}
		}
	}
}

func (l *Limit) addPast(m *primitive.Model) {
	closeSlots(m, slices.DeleteFunc(m.Graph.Vertices(), l.IsPast), primitive.FromPast, func(t int) bool { return t < l.Past })
	for slot := range l.Past {
		sat := slices.DeleteFunc(m.Graph.Vertices(), func(e int) bool { return l.Start[e] != slot })
		closeSlots(m, sat, primitive.FromPast, func(t int) bool { return t != slot })
	}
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
