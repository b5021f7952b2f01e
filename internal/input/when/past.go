package when

import (
	"errors"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
)

// Started counts the slots that have begun by a moment, as the clocks of its zone show it.
func Started(slots []ettp.Slot, now time.Time) int {
	return len(slices.DeleteFunc(slices.Clone(slots), func(s ettp.Slot) bool { return s.Start.IsZero() || !s.Start.Before(OnTheClock(now)) }))
}

// OnTheClock gives a moment as slots have theirs: in UTC, with the time that its zone shows.
func OnTheClock(moment time.Time) time.Time {
	_, offset := moment.Zone()
	return moment.Add(time.Duration(offset) * time.Second).UTC()
}

// Before counts the slots that start before a day, a day and a time, a slot's number, "today" or "now".
// It returns that moment too, which is zero for slots without dates.
func Before(text string, slots []ettp.Slot, now time.Time) (int, time.Time, error) {
	p := &parser{slots: slots}
	text = strings.ToLower(strings.TrimSpace(text))
	switch {
	case !p.dated() && (text == "now" || text == "today"):
		return 0, time.Time{}, errors.New("the slots have no dates, so give a slot's number")
	case text == "now":
		return Started(slots, now), OnTheClock(now), nil
	case text == "today":
		text = now.Format(time.DateOnly)
	}
	s, err := p.point(normalise(text))
	switch {
	case err != nil:
		return 0, time.Time{}, err
	case s.unit == slotUnit:
		return int(s.from) - 1, slots[s.from-1].Start, nil
	case s.unit == dateUnit:
		return Started(slots, s.start()), s.start(), nil
	}
	return 0, time.Time{}, errors.New("give a date, a date and a time, a slot's number, or now")
}
