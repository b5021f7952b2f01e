package sheets

import (
	"cmp"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
)

// A closure or an absence takes the slots that run into it. Extra time may run on past a slot's end, where the slot
// has no length or the exam no duration.

// ownEnds returns when each slot ends for a student with extra time, in the longest of their exams that fits it.
func (r *reading) ownEnds(student int, p ettp.Provision) []time.Time {
	in, ends := r.Instance, slices.Clone(r.slotEnds())
	for t := 0; t < len(ends) && p.ExtraPercent+p.ExtraMinutes > 0; t++ {
		start := in.Slots[t].Start
		for _, e := range in.Students[student].Exams {
			duration := in.Exams[e].Minutes
			minutes := p.Minutes(cmp.Or(duration, int(r.ends[t].Sub(start).Minutes())))
			fits := duration == 0 || in.SlotMinutes(t) == 0 || minutes <= in.SlotMinutes(t)
			if end := tabular.At(start, when.Clock{Minutes: minutes}); fits && end.After(ends[t]) {
				ends[t] = end
			}
		}
	}
	return ends
}

// slotEnds is nil without dates.
func (r *reading) slotEnds() []time.Time {
	if r.ends == nil && r.Instance.Dated() {
		_, r.ends = r.Instance.Hours()
	}
	return r.ends
}

// closeOnExtraTime notes when each room closes after a slot, where someone's extra time could run into that.
func (r *reading) closeOnExtraTime() {
	in, latest := r.Instance, slices.Clone(r.slotEnds())
	for student, p := range in.Provisions {
		for t, end := range r.ownEnds(student, p) {
			if end.After(latest[t]) {
				latest[t] = end
			}
		}
	}
	for k := 0; k < len(in.Rooms) && !slices.Equal(latest, r.ends); k++ {
		room := &in.Rooms[k]
		for _, text := range slices.DeleteFunc(r.closures[room.Name], tabular.IsNothing) {
			for t, minutes := range when.Onsets(text, in.Slots, r.ends, latest, r.order) {
				if room.ClosesAfter == nil {
					room.ClosesAfter = map[int]int{}
				}
				room.ClosesAfter[t] = min(cmp.Or(room.ClosesAfter[t], minutes), minutes)
			}
		}
	}
}
