package format

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"ettp-cg/ettp"
)

var (
	dateField  = field{"date", "examdate", "day", "datum", "data"}
	startField = field{"start", "starttime", "time", "begin", "begins", "starts", "from", "beginn", "uhrzeit"}
	endField   = field{"end", "endtime", "finish", "ends", "to", "until", "ende"}
	seatsField = field{"seats", "capacity", "places", "seatsavailable", "maxseats", "platze", "posti"}
	slotField  = field{"slot", "period", "timeslot", "slotnumber", "session"}
)

// columnOrder lets the unambiguous dates of a column settle the others.
func columnOrder(s sheet, header row, column int) (order dateOrder, err error) {
	err = s.each(header, func(r row) error {
		date, _ := splitClock(r.cell(column))
		_, shown, err := parseDate(date, unknownOrder)
		if err != nil || shown == unknownOrder {
			return nil // reported when the row is read
		}
		if order != unknownOrder && order != shown {
			return r.fail("the date " + excerpt(date) + " has day and month the other way round from an earlier one")
		}
		order = shown
		return nil
	})
	return order, err
}

// parseStart joins a date and a time of day, which either cell may hold.
func parseStart(dateCell, startCell string, order dateOrder) (time.Time, error) {
	dateText, clock := splitClock(dateCell)
	date, _, err := parseDate(dateText, order)
	if err != nil {
		return date, err
	}
	if startCell != "" {
		if clock = startCell; len(startCell) > len("12:00:00 p.m.") {
			_, clock = splitClock(startCell)
		}
	}
	if clock == "" {
		return date, errors.New("the start time is missing")
	}
	minutes, err := parseClock(clock)
	return date.Add(time.Duration(minutes) * time.Minute), err
}

// readSlots reads a calendar, or without a date column, a plain list of slots.
func readSlots(s sheet) (slots []ettp.Slot, order dateOrder, err error) {
	header, err := s.header(dateField, startField, seatsField, slotField)
	if err != nil {
		return nil, order, err
	}
	date, start := dateField.in(header), startField.in(header)
	if date < 0 {
		date, start = start, -1
	}
	if order, err = columnOrder(s, header, date); err != nil {
		return nil, order, err
	}
	lines := map[time.Time]int{}
	err = s.each(header, func(r row) error {
		if len(slots) == ettp.MaxSlots {
			return r.fail(fmt.Sprintf("more than %d slots, which is the limit", ettp.MaxSlots))
		}
		slot := ettp.Slot{Position: len(slots)}
		if date >= 0 {
			if slot.Start, err = parseStart(r.cell(date), r.cell(start), order); err != nil {
				return r.fail(err.Error())
			}
			if line := lines[slot.Start]; line != 0 {
				return r.fail(fmt.Sprintf("this slot starts at the same time as the one on line %d", line))
			}
			lines[slot.Start] = r.line
		}
		if err := readSlotLimits(header, r, &slot); err != nil {
			return r.fail(err.Error())
		}
		slots = append(slots, slot)
		return nil
	})
	if err != nil || date < 0 {
		return slots, order, err
	}
	slots = ettp.Calendar(slots)
	for t := 1; t < len(slots); t++ {
		if before := slots[t-1]; before.Start.Add(time.Duration(before.Minutes) * time.Minute).After(slots[t].Start) {
			return nil, order, place{s.name, lines[slots[t].Start]}.fail(fmt.Sprintf("this slot starts before the one on line %d has ended", lines[before.Start]))
		}
	}
	return slots, order, nil
}

func readSlotLimits(header, r row, slot *ettp.Slot) (err error) {
	length := durationField.in(header)
	if slot.Minutes, err = parseLength(r.cell(length), header.cell(length)); err != nil {
		return err
	}
	if text := r.cell(endField.in(header)); text != "" && slot.Minutes == 0 && !slot.Start.IsZero() {
		end, err := parseClock(text)
		if err != nil {
			return err
		}
		if slot.Minutes = end - minuteOfDay(slot.Start); slot.Minutes <= 0 {
			return errors.New("the slot ends before it starts")
		}
	}
	if text := r.cell(seatsField.in(header)); text != "" && !strings.EqualFold(text, "unlimited") {
		var ok bool
		if slot.Seats, ok = parseCount(text); !ok || slot.Seats == 0 {
			return errors.New("the seats must be a positive whole number, or empty for no limit, not " + excerpt(text))
		}
	}
	return nil
}

func minuteOfDay(t time.Time) int { return t.Hour()*60 + t.Minute() }
