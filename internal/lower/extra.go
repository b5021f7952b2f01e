package lower

import (
	"cmp"
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/primitive"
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

// addRooms bars a party from the rooms that close during its extra time, and notes the slots in which it still holds its rooms.
func (o *overruns) addRooms(r *primitive.Rooms) {
	type holding struct {
		party int
		allowance
	}
	parties, seen := map[int][]int{}, map[holding]bool{}
	for k, party := range r.Parties {
		for _, e := range party.Exams {
			parties[e] = append(parties[e], k)
		}
	}
	o.each(func(student, exam int, a allowance) {
		k := parties[exam][slices.IndexFunc(parties[exam], func(k int) bool { return r.Parties[k].Need == o.in.Provisions[student].Need })]
		for t := 0; t < len(o.lengths) && !seen[holding{k, a}]; t++ {
			o.hold(&r.Parties[k], a, t)
		}
		seen[holding{k, a}] = true
	})
}

func (o *overruns) hold(party *primitive.Party, a allowance, slot int) {
	reached := o.reached(a, slot)
	if reached != nil && party.Overruns == nil {
		party.Overruns = make([][]int, len(o.lengths))
	}
	if reached != nil && len(reached) > len(party.Overruns[slot]) {
		party.Overruns[slot] = reached
	}
	copied := false
	for k, room := range o.in.Rooms {
		minutes, closes := room.ClosesAfter[slot]
		barred := closes && minutes < o.minutes(a, slot) || !closes && slices.ContainsFunc(reached, func(t int) bool { return slices.Contains(room.Closed, t) })
		if !barred || party.Cost[slot][k] == primitive.Closed {
			continue
		}
		if !copied { // the table and its rows are shared
			party.Cost, copied = slices.Clone(party.Cost), true
			party.Cost[slot] = slices.Clone(party.Cost[slot])
		}
		party.Cost[slot][k] = primitive.Closed
	}
}
