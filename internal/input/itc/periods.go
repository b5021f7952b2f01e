package itc

import (
	"cmp"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
)

const (
	day       = 24 * time.Hour
	firstYear = 2 // a start in the year 1 could be the zero time, which stands for none
)

func (r *reader) readPeriod(l line) error {
	if len(l.fields) != 4 {
		return l.expected("day:month:year, hh:mm:ss, minutes, penalty")
	}
	start, errStart := r.readStart(l)
	minutes, errMinutes := l.number(2, "the period's minutes", maxMinutes)
	penalty, errPenalty := l.number(3, "the period's penalty", ettp.MaxWeight)
	if err := cmp.Or(errStart, errMinutes, errPenalty); err != nil {
		return err
	}
	period := len(r.in.Slots)
	r.in.Slots = append(r.in.Slots, ettp.Slot{Position: period, Start: start, Minutes: minutes, Cost: int64(penalty)})
	if minutes == 0 {
		r.closePeriod(l.Place, period)
	}
	return nil
}

// readStart gives the next period its start. The costs depend on the periods' numbers and
// on which share a date, but slots must be in order of time. So a period that is not gets
// the earliest start that keeps both.
func (r *reader) readStart(l line) (time.Time, error) {
	date, err := time.Parse("2:1:2006", l.fields[0])
	if err != nil || date.Year() < firstYear {
		return date, l.Fail("the date must exist, and be day:month:year as in 15:04:2005, not " + cells.Excerpt(l.fields[0]))
	}
	clock, err := parseClock(l.fields[1])
	if err != nil {
		return date, l.Fail("the time must be hh:mm:ss as in 09:30:00, not " + cells.Excerpt(l.fields[1]))
	}
	written := date.Add(clock)
	period := len(r.in.Slots)
	last, seen := r.dates[date.Unix()]
	r.dates[date.Unix()] = period
	if period == 0 {
		return written, nil
	}
	if seen && last != period-1 {
		return date, l.Failf("period %d has the date of period %d, but another date lies between them; list each date's periods together", period, last)
	}
	previous := r.in.Slots[period-1].Start
	earliest := previous.Truncate(day).Add(day)
	if seen {
		earliest = previous
	}
	start := later(later(date, earliest.Truncate(day)).Add(clock), earliest)
	if !start.Equal(written) {
		r.log.WarnRow(account.Guess, l.Place, "the periods are not in order of time: the file's order is kept, so the score is not affected, but this one is shown with a later start")
	}
	return start, nil
}

func parseClock(text string) (time.Duration, error) {
	t, err := time.Parse("15:4:5", text)
	if err != nil {
		t, err = time.Parse("15:4", text)
	}
	return t.Sub(t.Truncate(day)), err
}

func later(a, b time.Time) time.Time { return slices.MaxFunc([]time.Time{a, b}, time.Time.Compare) }

// closePeriod keeps exams out of a period of 0 minutes. As a slot it would have no limit.
func (r *reader) closePeriod(at cells.Place, period int) {
	var longer []int
	for e, exam := range r.in.Exams {
		if exam.Minutes > 0 {
			longer = append(longer, e)
		}
	}
	if len(longer) > 0 {
		r.in.Rules = append(r.in.Rules, ettp.Rule{Kind: ettp.Never, Exams: longer, Slots: []int{period}, Source: at.String()})
		r.log.WarnRow(account.Check, at, "the period lasts 0 minutes, so no longer exam can be in it")
	}
}
