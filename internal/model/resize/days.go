package resize

import (
	"maps"
	"slices"
	"time"

	"ettp-cg/ettp"
)

// Days returns, for each day that has slots, the number of slots up to its end. Without dates each slot is a day.
func Days(in *ettp.Instance) (ends []int) {
	for t := range in.Slots {
		if t == len(in.Slots)-1 || in.Day(t+1) != in.Day(t) {
			ends = append(ends, t+1)
		}
	}
	return ends
}

// FurtherDay returns the slots of one more day after the last, like the fullest day and on a
// weekday that the calendar uses. One of less than a week may also take the rest of its working week.
// Without dates it is one slot.
func FurtherDay(in *ettp.Instance) []ettp.Slot {
	const week = 7
	last := in.Slots[len(in.Slots)-1]
	if !in.Dated() {
		last.Position, last.Name = last.Position+1, ""
		if last.Day > 0 {
			last.Day++
		}
		return []ettp.Slot{last}
	}
	days, used := map[int][]ettp.Slot{}, map[int]bool{}
	fullest := 0
	for t, slot := range in.Slots {
		day := in.Day(t)
		days[day], used[day%week] = append(days[day], slot), true
		if len(days[day]) > len(days[fullest]) {
			fullest = day
		}
	}
	next := in.Day(len(in.Slots)-1) + 1
	isWeekend := func(day int) bool {
		weekday := in.Slots[0].Start.AddDate(0, 0, day).Weekday()
		return weekday == time.Saturday || weekday == time.Sunday
	}
	usesWeekends := slices.ContainsFunc(slices.Collect(maps.Keys(used)), isWeekend)
	for !used[next%week] && (next >= week || isWeekend(next) && !usesWeekends) {
		next++
	}
	for k, slot := range days[fullest] {
		days[fullest][k].Start, days[fullest][k].Name = slot.Start.AddDate(0, 0, next-fullest), ""
	}
	return days[fullest]
}

// AddSlots adds slots at the end, in place.
func AddSlots(in *ettp.Instance, slots []ettp.Slot) {
	in.Slots = append(in.Slots, slots...)
	if in.Dated() {
		in.Slots = ettp.Calendar(in.Slots)
	}
}
