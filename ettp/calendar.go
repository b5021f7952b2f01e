package ettp

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// Dated reports whether the slots have dates and times.
func (in *Instance) Dated() bool { return len(in.Slots) > 0 && !in.Slots[0].Start.IsZero() }

// Span is the number of grid cells from the first slot to the last, closed ones included.
func (in *Instance) Span() int {
	if len(in.Slots) == 0 {
		return 0
	}
	return in.Slots[len(in.Slots)-1].Position + 1
}

// Positions returns the grid cell of each slot.
func (in *Instance) Positions() []int {
	positions := make([]int, len(in.Slots))
	for t, slot := range in.Slots {
		positions[t] = slot.Position
	}
	return positions
}

// Day counts calendar days from the first slot. Without dates or days each cell is a day.
func (in *Instance) Day(slot int) int {
	if !in.Dated() && in.Slots[0].Day > 0 {
		return in.Slots[slot].Day - in.Slots[0].Day
	}
	if !in.Dated() {
		return in.Slots[slot].Position
	}
	return dayNumber(in.Slots[slot].Start) - dayNumber(in.Slots[0].Start)
}

func dayNumber(t time.Time) int {
	const secondsPerDay = 24 * 60 * 60
	return int(time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// Follows reports whether slot b is directly after slot a: the next to start on the
// same day once a has ended, or, without dates, the next cell.
func (in *Instance) Follows(a, b int) bool {
	if !in.Dated() {
		return in.Slots[b].Position == in.Slots[a].Position+1 && in.Slots[a].Day == in.Slots[b].Day
	}
	if b <= a || in.Day(a) != in.Day(b) {
		return false
	}
	next := a + 1
	for next < b && in.Overlap(a, next) {
		next++
	}
	return !in.Overlap(a, b) && in.Slots[next].Start.Equal(in.Slots[b].Start)
}

// Overlap reports whether nobody can sit both slots. A slot overlaps itself. ITC 2007
// knows its periods by number, so under that objective no others do.
func (in *Instance) Overlap(a, b int) bool {
	if a == b || !in.Dated() || in.Objective == ITC2007 {
		return a == b
	}
	first, second := &in.Slots[min(a, b)], &in.Slots[max(a, b)]
	return second.Start.Sub(first.Start).Minutes() < float64(max(first.Minutes, 1))
}

// SlotMinutes is the length of a slot, or 0 if it has no limit. A dated slot
// without a length ends when the next starts.
func (in *Instance) SlotMinutes(slot int) int {
	if in.Slots[slot].Minutes > 0 || !in.Dated() {
		return in.Slots[slot].Minutes
	}
	for _, later := range in.Slots[slot+1:] {
		if minutes := int(later.Start.Sub(in.Slots[slot].Start).Minutes()); minutes > 0 {
			return minutes
		}
	}
	return 0
}

// Hours returns when each dated slot starts and ends, for measuring the time between
// them. One without a length is taken to last as long as the longest exam, or two hours
// if none has a duration, but not past the next start.
func (in *Instance) Hours() (starts, ends []time.Time) {
	const usualMinutes = 120
	longest := 0
	for _, exam := range in.Exams {
		longest = max(longest, exam.Minutes)
	}
	for t, slot := range in.Slots {
		minutes := cmp.Or(slot.Minutes, longest, usualMinutes)
		if !within(minutes, in.SlotMinutes(t)) {
			minutes = in.SlotMinutes(t)
		}
		starts = append(starts, slot.Start)
		ends = append(ends, slot.Start.Add(time.Duration(minutes)*time.Minute))
	}
	return starts, ends
}

// SlotName names a slot for people, counting from 1.
func (in *Instance) SlotName(slot int) string {
	if name := in.Slots[slot].Name; !in.Dated() && name != "" {
		return fmt.Sprintf("slot %d (%s)", slot+1, name)
	}
	if !in.Dated() {
		return fmt.Sprintf("slot %d", slot+1)
	}
	return fmt.Sprintf("slot %d (%s)", slot+1, in.Slots[slot].Start.Format("Mon 2 Jan 15:04"))
}

// MostSeats is the seating of the largest slot, or 0 when some slot is unlimited.
func (in *Instance) MostSeats() int {
	most := 0
	for _, slot := range in.Slots {
		if slot.Seats == 0 {
			return 0
		}
		most = max(most, slot.Seats)
	}
	return most
}

// Calendar sorts dated slots and lays them on the grid of days × daily start times.
// Slots that start together get a column each, the shortest first.
func Calendar(slots []Slot) []Slot {
	slots = slices.Clone(slots)
	slices.SortStableFunc(slots, func(a, b Slot) int { return cmp.Or(a.Start.Compare(b.Start), a.Minutes-b.Minutes) })
	keys, rank := make([]int, len(slots)), 0
	for t, slot := range slots {
		rank++
		if t == 0 || !slot.Start.Equal(slots[t-1].Start) {
			rank = 0
		}
		keys[t] = (slot.Start.Hour()*60+slot.Start.Minute())*len(slots) + rank
	}
	columns := slices.Compact(slices.Sorted(slices.Values(keys)))
	cell := func(t int) int { return dayNumber(slots[t].Start)*len(columns) + slices.Index(columns, keys[t]) }
	for t := range slots {
		slots[t].Position = cell(t) - cell(0)
	}
	return slots
}

// within compares with a limit for which 0 means none.
func within(amount, limit int) bool { return limit == 0 || amount <= limit }
