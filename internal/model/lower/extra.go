package lower

import (
	"cmp"
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/seating"
)

// allowance is a student's extra time in an exam of some duration, or of none.
type allowance struct{ percent, minutes, duration int }

// overruns knows how far extra time runs past each slot.
type overruns struct {
	in      *ettp.Instance
	lengths []int // of the slots
}

// newOverruns returns nil if there can be none.
func newOverruns(in *ettp.Instance) *overruns {
	if !in.Dated() || len(in.Provisions) == 0 {
		return nil
	}
	o := &overruns{in: in}
	starts, ends := in.Hours()
	for t, end := range ends {
		o.lengths = append(o.lengths, int(end.Sub(starts[t]).Minutes()))
	}
	return o
}

// each visits every exam of every student with extra time.
func (o *overruns) each(visit func(student, exam int, a allowance)) {
	for _, student := range slices.Sorted(maps.Keys(o.in.Provisions)) {
		p := o.in.Provisions[student]
		for _, e := range o.in.Students[student].Exams {
			if p.ExtraPercent+p.ExtraMinutes > 0 {
				visit(student, int(e), allowance{p.ExtraPercent, p.ExtraMinutes, o.in.Exams[e].Minutes})
			}
		}
	}
}

func (o *overruns) minutes(a allowance, slot int) int {
	return ettp.Provision{ExtraPercent: a.percent, ExtraMinutes: a.minutes}.Minutes(cmp.Or(a.duration, o.lengths[slot]))
}

// reached lists the later slots that extra time runs into. An exam with a duration has to fit its slot.
func (o *overruns) reached(a allowance, slot int) (later []int) {
	slots := o.in.Slots
	for t := slot + 1; a.duration == 0 && t < len(slots) && slots[t].Start.Sub(slots[slot].Start).Minutes() < float64(o.minutes(a, slot)); t++ {
		if !o.in.Overlap(slot, t) {
			later = append(later, t)
		}
	}
	return later
}

// addLinks keeps a student's other exams out of the slots that their extra time reaches.
func (o *overruns) addLinks(m *primitive.Model) {
	relations, linked := map[allowance]*primitive.Relation{}, map[primitive.Link]bool{}
	o.each(func(student, exam int, a allowance) {
		relation, known := relations[a]
		if !known {
			reached, some := make([][]int, m.Slots), false
			for t := range reached {
				reached[t] = o.reached(a, t)
				some = some || reached[t] != nil
			}
			if some {
				relation = primitive.NewRelation(m.Slots, func(first, second int) bool { return slices.Contains(reached[first], second) })
			}
			relations[a] = relation
		}
		for _, next := range o.in.Students[student].Exams {
			link := primitive.Link{First: exam, Second: int(next), Relation: relation, Origin: primitive.FromExtraTime}
			if relation != nil && link.First != link.Second && !linked[link] {
				linked[link] = true
				m.Links = append(m.Links, link)
			}
		}
	})
}

// addRooms bars a booking from the rooms that close during its extra time, and notes the slots in which it still holds its rooms.
func (o *overruns) addRooms(r *primitive.Rooms) {
	type holding struct {
		booking int
		allowance
	}
	bookings, seen := map[int][]int{}, map[holding]bool{}
	for k, booking := range r.Bookings {
		for _, e := range booking.Exams {
			bookings[e] = append(bookings[e], k)
		}
	}
	o.each(func(student, exam int, a allowance) {
		k := bookings[exam][slices.IndexFunc(bookings[exam], func(k int) bool { return r.Bookings[k].Class == seating.OfStudent(o.in, student) })]
		for t := 0; t < len(o.lengths) && !seen[holding{k, a}]; t++ {
			o.hold(&r.Bookings[k], a, t)
		}
		seen[holding{k, a}] = true
	})
}

func (o *overruns) hold(booking *primitive.Booking, a allowance, slot int) {
	reached := o.reached(a, slot)
	if reached != nil && booking.Overruns == nil {
		booking.Overruns = make([][]int, len(o.lengths))
	}
	if reached != nil && len(reached) > len(booking.Overruns[slot]) {
		booking.Overruns[slot] = reached
	}
	copied := false
	for k, room := range o.in.Rooms {
		minutes, closes := room.ClosesAfter[slot]
		barred := closes && minutes < o.minutes(a, slot) || !closes && slices.ContainsFunc(reached, func(t int) bool { return slices.Contains(room.Closed, t) })
		if !barred || booking.Cost[slot][k] == primitive.Closed {
			continue
		}
		if !copied { // the table and its rows are shared
			booking.Cost, copied = slices.Clone(booking.Cost), true
			booking.Cost[slot] = slices.Clone(booking.Cost[slot])
		}
		booking.Cost[slot][k] = primitive.Closed
	}
}
