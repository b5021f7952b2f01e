// Package resize gives a problem fewer or more slots, at the end of its calendar.
package resize

import (
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/rule"
)

// To returns the problem with the given number of slots, and leaves the original as it is.
//
// With fewer, it is as if the dropped slots were there but closed: a timetable is as valid and as
// dear in both problems, except for what counts the slots: an even load, a bonus and the advanced model's
// rests. With more, the new slots come from FurtherDay, and no rule, closure or absence names them.
func To(whole *ettp.Instance, slots int) *ettp.Instance {
	in := new(*whole)
	in.Slots = slices.Clone(in.Slots)
	for len(in.Slots) < slots {
		AddSlots(in, FurtherDay(in))
	}
	if len(in.Slots) == slots {
		return in
	}
	keepLengths(in, slots)
	in.Rooms = slices.Clone(in.Rooms)
	for k, room := range in.Rooms {
		in.Rooms[k].Closed, in.Rooms[k].ClosesAfter = below(room.Closed, slots), keepClosures(in, room, slots)
	}
	in.Slots = in.Slots[:slots]
	in.Rules = cutRules(in.Rules, slots)
	in.Provisions = maps.Clone(in.Provisions)
	for student, provision := range in.Provisions {
		provision.Away = below(provision.Away, slots)
		in.Provisions[student] = provision
	}
	return in
}

// Monotone reports whether a timetable that is valid in the first slots of a problem is sure to be valid
// in more of them. An even load allows fewer students in each of more slots, and the advanced model
// asks for no rest that would run past the last slot.
func Monotone(in *ettp.Instance, goal ettp.Goal) bool {
	evenLoad := slices.ContainsFunc(in.Rules, func(r ettp.Rule) bool { return rule.SpecOf(r.Kind).CountsSlots && r.Weight == 0 })
	return !evenLoad && goal.Model != ettp.Advanced
}

// keepLengths writes down the length of a slot that ends when a dropped one starts, if some exam is longer.
func keepLengths(in *ettp.Instance, slots int) {
	longest := slices.Max(lower.Minutes(in))
	for t := slots - 1; t >= 0 && in.Slots[t].Start.Equal(in.Slots[slots-1].Start); t-- {
		if in.SlotMinutes(t) < longest {
			in.Slots[t].Minutes = in.SlotMinutes(t)
		}
	}
}

// keepClosures writes down when a room closes that is closed for a dropped slot, as extra time may run into that.
func keepClosures(in *ettp.Instance, room ettp.Room, slots int) map[int]int {
	if !in.Dated() || len(in.Provisions) == 0 {
		return room.ClosesAfter
	}
	after := map[int]int{}
	for t := range slots {
		later := slices.DeleteFunc(slices.Clone(room.Closed), func(closed int) bool { return closed < t || in.Overlap(t, closed) })
		if minutes, closes := room.ClosesAfter[t]; closes {
			after[t] = minutes
		} else if len(later) > 0 && slices.Min(later) >= slots {
			after[t] = int(in.Slots[slices.Min(later)].Start.Sub(in.Slots[t].Start).Minutes())
		}
	}
	return after
}

// cutRules keeps each rule at its index.
func cutRules(rules []ettp.Rule, slots int) []ettp.Rule {
	cut := slices.Clone(rules)
	for k, r := range rules {
		cut[k].Slots = below(r.Slots, slots)
		if !losesAll(r, slots) || len(r.Rooms) == 0 {
			continue
		}
		// Rooms without slots would mean at any time.
		cut[k].Rooms = nil
		if rule.SpecOf(r.Kind).Confines {
			r.Slots = nil
			cut = append(cut, r)
		}
	}
	return cut
}

func losesAll(r ettp.Rule, slots int) bool {
	return len(r.Slots) > 0 && slices.Min(r.Slots) >= slots
}

func below(named []int, slots int) []int {
	return slices.DeleteFunc(slices.Clone(named), func(t int) bool { return t >= slots })
}
