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
	_, offset := now.Zone()
	shown := now.Add(time.Duration(offset) * time.Second)
	return len(slices.DeleteFunc(slices.Clone(slots), func(s ettp.Slot) bool { return s.Start.IsZero() || !s.Start.Before(shown) }))
}

// Before counts the slots that start before a day, a day and a time, a slot's number, or "now".
func Before(text string, slots []ettp.Slot, now time.Time) (int, error) {
	p := &parser{slots: slots}
	text = strings.ToLower(strings.TrimSpace(text))
	if p.dated() && text == "now" {
		return Started(slots, now), nil
	}
	if p.dated() && text == "today" {
		text = now.Format(time.DateOnly)
	}
	s, err := p.point(normalise(text))
	switch {
	case err != nil:
		return 0, err
	case s.unit == slotUnit:
		return int(s.from) - 1, nil
	case s.unit == dateUnit:
		return Started(slots, s.start()), nil
	}
	return 0, errors.New("give a date, a date and a time, a slot's number, or now")
}
