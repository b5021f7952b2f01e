package work

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/system/phrase"
)

// Calendar is the form that makes or changes the slots: dates, or else a Count of plain slots.
// It cannot show all that slots may differ in, so only what is changed in it is changed in them.
type Calendar struct {
	First   string   `json:"first"`
	Last    string   `json:"last"`
	DaysOff []string `json:"days_off"`
	Starts  []Start  `json:"starts"`
	Count   int      `json:"count"`
	Seats   int      `json:"seats"` // of each slot; 0 is no limit, or that they differ
}

// Start is the slots that have one time of day and one length.
type Start struct {
	Time    string `json:"time"`
	Minutes int    `json:"minutes"` // 0 lasts until the next
	// Row is its place in the form as that was shown, from 1. A new start has none, and goes on every day.
	Row int `json:"row"`
}

const (
	minutesPerDay = 24 * 60
	timeOfDay     = "15:04"
)

var errTooManySlots = fmt.Errorf("the calendar has more than %d slots, which is the limit", ettp.MaxSlots)

// CalendarOf fills the form in from some slots.
func CalendarOf(slots []ettp.Slot) (c Calendar) {
	if len(slots) == 0 {
		return c
	}
	if !slices.ContainsFunc(slots, func(slot ettp.Slot) bool { return slot.Seats != slots[0].Seats }) {
		c.Seats = slots[0].Seats
	}
	if slots[0].Start.IsZero() {
		c.Count = len(slots)
		return c
	}
	c.First, c.Last = dateOf(slots[0].Start), dateOf(slots[len(slots)-1].Start)
	days := byDate(slots)
	for day := slots[0].Start; dateOf(day) < c.Last; day = day.AddDate(0, 0, 1) {
		if days[dateOf(day)] == nil {
			c.DaysOff = append(c.DaysOff, dateOf(day))
		}
	}
	for _, slot := range slots {
		if c.rowOf(slot) == 0 {
			c.Starts = append(c.Starts, Start{Time: slot.Start.Format(timeOfDay), Minutes: slot.Minutes, Row: len(c.Starts) + 1})
		}
	}
	return c
}

func dateOf(t time.Time) string { return t.Format(time.DateOnly) }

func byDate(slots []ettp.Slot) map[string][]ettp.Slot {
	days := map[string][]ettp.Slot{}
	for _, slot := range slots {
		days[dateOf(slot.Start)] = append(days[dateOf(slot.Start)], slot)
	}
	return days
}

// rowOf is the Row of a slot's start, or 0.
func (c Calendar) rowOf(slot ettp.Slot) int {
	return 1 + slices.IndexFunc(c.Starts, func(s Start) bool { return s.Time == slot.Start.Format(timeOfDay) && s.Minutes == slot.Minutes })
}

// revise returns the slots that the form makes of those that it was filled in from.
func (c Calendar) revise(old []ettp.Slot) (slots []ettp.Slot, err error) {
	shown := CalendarOf(old)
	switch {
	case c.Seats < 0 || c.Count < 0:
		return nil, errors.New("the numbers of slots and seats must not be negative")
	case c.Count > ettp.MaxSlots:
		return nil, errTooManySlots
	case c.Count > 0:
		slots = plainSlots(c.Count, old[:shown.Count])
	default:
		slots, err = c.datedSlots(shown, old[shown.Count:])
	}
	if c.Seats != 0 || shown.Seats != 0 {
		for k := range slots {
			slots[k].Seats = c.Seats
		}
	}
	return slots, err
}

// plainSlots adds slots like the last, but without its cost.
func plainSlots(count int, old []ettp.Slot) []ettp.Slot {
	slots := ettp.PlainSlots(count)
	for k := copy(slots, old); 0 < k && k < count; k++ {
		slots[k].Minutes, slots[k].Seats = slots[k-1].Minutes, slots[k-1].Seats
		if slots[k-1].Day > 0 {
			slots[k].Day = slots[k-1].Day + 1
		}
	}
	return slots
}

func (c Calendar) datedSlots(shown Calendar, old []ettp.Slot) (slots []ettp.Slot, err error) {
	first, errFirst := time.Parse(time.DateOnly, c.First)
	last, errLast := time.Parse(time.DateOnly, c.Last)
	switch {
	case errFirst != nil || errLast != nil:
		return nil, errors.New("give the first and the last day")
	case last.Before(first):
		return nil, errors.New("the last day is before the first")
	case last.After(first.AddDate(0, 0, ettp.MaxSpan)):
		return nil, errTooManySlots
	}
	days, pattern := byDate(old), newDay(old)
	for day := first; !day.After(last); day = day.AddDate(0, 0, 1) {
		if slices.Contains(c.DaysOff, dateOf(day)) {
			continue
		}
		had, known := days[dateOf(day)]
		if !known {
			had = pattern
		}
		revised, err := c.slotsOn(day, shown, had)
		if err != nil {
			return nil, err
		}
		slots = append(slots, revised...)
		if len(slots) > ettp.MaxSlots {
			return nil, errTooManySlots
		}
	}
	if slots == nil {
		return nil, errors.New("the calendar needs at least one day with exams, and one start time")
	}
	return ettp.Calendar(slots), nil
}

// newDay is the slots of the first of the fullest days, without their costs and names.
func newDay(slots []ettp.Slot) (fullest []ettp.Slot) {
	days := byDate(slots)
	for _, slot := range slots {
		if len(days[dateOf(slot.Start)]) > len(fullest) {
			fullest = days[dateOf(slot.Start)]
		}
	}
	for k := range fullest {
		fullest[k].Cost, fullest[k].Name = 0, ""
	}
	return fullest
}

// slotsOn revises the slots that one day had. A new start has the seats of the first of them.
func (c Calendar) slotsOn(day time.Time, shown Calendar, had []ettp.Slot) (slots []ettp.Slot, err error) {
	var added ettp.Slot
	if len(had) > 0 {
		added.Seats = had[0].Seats
	}
	for _, start := range c.Starts {
		timed, err := start.on(day)
		if err != nil {
			return nil, err
		}
		models := []ettp.Slot{added}
		if start.Row != 0 {
			models = slices.DeleteFunc(slices.Clone(had), func(slot ettp.Slot) bool { return shown.rowOf(slot) != start.Row })
		}
		twice := slices.ContainsFunc(slots, func(slot ettp.Slot) bool { return slot.Start.Equal(timed) && slot.Minutes == start.Minutes })
		if twice && len(models) > 0 {
			return nil, fmt.Errorf("the start %s is there twice", start.Time)
		}
		for _, model := range models {
			slots = append(slots, ettp.Slot{Start: timed, Minutes: start.Minutes, Seats: model.Seats, Cost: model.Cost, Name: model.Name})
		}
	}
	return slots, nil
}

func (s Start) on(day time.Time) (time.Time, error) {
	start, err := time.Parse(time.DateOnly+" "+timeOfDay, dateOf(day)+" "+s.Time)
	if err != nil {
		return start, errors.New("a start must be a time such as 09:00, not " + cells.Excerpt(s.Time))
	}
	if s.Minutes < 0 || s.Minutes > minutesPerDay {
		return start, fmt.Errorf("the slot at %s must last from 1 to %d minutes", s.Time, minutesPerDay)
	}
	return start, nil
}

// retimings maps the key of each old slot whose start the form has moved to its new key.
func (c Calendar) retimings(old, slots []ettp.Slot) map[string]string {
	shown, oldKeys, newKeys := CalendarOf(old), slotKeys(old), slotKeys(slots)
	keys, taken := map[string]string{}, map[int]bool{}
	for k, slot := range old {
		i := slices.IndexFunc(c.Starts, func(s Start) bool { return s.Row != 0 && s.Row == shown.rowOf(slot) })
		for t := 0; i >= 0 && t < len(slots); t++ {
			if start, _ := c.Starts[i].on(slot.Start); !taken[t] && slots[t].Start.Equal(start) && slots[t].Minutes == c.Starts[i].Minutes {
				keys[oldKeys[k]], taken[t] = newKeys[t], true
				break
			}
		}
	}
	return keys
}

func (c Calendar) apply(_ context.Context, s *State, d *Draft) (string, error) {
	var old []ettp.Slot
	if s.In != nil {
		old = s.In.Slots
	}
	slots, err := c.revise(old)
	if err != nil {
		return "", err
	}
	sat, label := s.Sat(), "Set the calendar"
	if sat > 0 && !slices.Equal(slots[:min(sat, len(slots))], old[:sat]) {
		slots, label = withPast(old[:sat], slots), label+fullStop+phrase.Sprintf("The %d slot{s} that {has|have} begun {is|are} left as published", sat)
		if slices.Equal(slots, old) {
			return "", errors.New("slots that have begun stay as they were published")
		}
	}
	if slices.Equal(slots, old) {
		return "The calendar is as it was", errUnchanged
	}
	d.Sheets.Slots, d.Proof = slots, nil
	if d.Placement != nil {
		keys := c.retimings(old, slots)
		for _, key := range slotKeys(old[:sat]) {
			keys[key] = key
		}
		d.Placement = d.Placement.retimed(keys)
	}
	return label, nil
}
