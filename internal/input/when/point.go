package when

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

var (
	slotRange    = regexp.MustCompile(`^(?:(?:slot|period|session)s? ?)?(\d{1,4})(?: ?- ?(\d{1,4}))?$`)
	bareDay      = regexp.MustCompile(`^(?:(?:mon|tue|wed|thu|fri|sat|sun)\pL* )?(?:the )?(\d{1,2})(?:st|nd|rd|th|\.)?(?: \d{4})?$`)
	militaryTime = regexp.MustCompile(`^(?:0[6-9]|1\d|2[01])[0-5][05]$`)
	ordinal      = regexp.MustCompile(`\d(?:st|nd|rd|th)$`)
	// Dates and names are found by their letters and digits, so any other sign would be lost.
	straySign = regexp.MustCompile(`[^\pL\pM\d.,:'’"“”/@ -]|\.\.|^[-/]|[-/]$`)

	namedStretches = map[string]stretch{
		"am":         {unit: clockUnit, from: 0, to: Noon - 1},
		"morning":    {unit: clockUnit, from: 0, to: Noon - 1},
		"vormittag":  {unit: clockUnit, from: 0, to: Noon - 1},
		"matin":      {unit: clockUnit, from: 0, to: Noon - 1},
		"pm":         {unit: clockUnit, from: Noon, to: minutesPerDay},
		"afternoon":  {unit: clockUnit, from: Noon, to: evening - 1},
		"nachmittag": {unit: clockUnit, from: Noon, to: evening - 1},
		"evening":    {unit: clockUnit, from: evening, to: minutesPerDay},
		"abend":      {unit: clockUnit, from: evening, to: minutesPerDay},
		"weekend":    {unit: weekdayUnit, from: fromMonday(time.Saturday), to: fromMonday(time.Sunday)},
		"weekday":    {unit: weekdayUnit, from: fromMonday(time.Monday), to: fromMonday(time.Friday)},
	}
)

// weekFrom is what normalise makes of "w/c" and the like.
const weekFrom = "week from "

func (p *parser) slotNumbers(text string) (stretch, error) {
	parts := slotRange.FindStringSubmatch(text)
	if parts == nil {
		return stretch{}, errors.New(cells.Excerpt(text) + " is not a slot number, and dates and times need a slots sheet with dates")
	}
	from, _ := strconv.ParseInt(parts[1], 10, 64) // the pattern has checked both
	to, _ := strconv.ParseInt(cmp.Or(parts[2], parts[1]), 10, 64)
	if from < 1 || to < from || to > int64(len(p.slots)) {
		return stretch{}, fmt.Errorf("there is no slot %s: they run from 1 to %d", cells.Excerpt(text), len(p.slots))
	}
	return stretch{unit: slotUnit, from: from, to: to}, nil
}

func (p *parser) isSlot(text string) bool {
	_, err := p.slotNumbers(text)
	return err == nil
}

// point reads a slot, a day or a time.
func (p *parser) point(text string) (stretch, error) {
	if !p.dated() || slotRange.MatchString(text) && (!militaryTime.MatchString(text) || p.isSlot(text)) {
		return p.slotNumbers(text)
	}
	if straySign.MatchString(text) {
		return stretch{}, fmt.Errorf("%w %s", errUnreadable, cells.Excerpt(text))
	}
	if first, isWeek := strings.CutPrefix(text, weekFrom); isWeek {
		s, err := p.day(first, p.order)
		s.to = s.start().AddDate(0, 0, 7).Unix()/60 - 1
		return s, err
	}
	if !strings.ContainsAny(text, "0123456789") {
		if s, named := namedStretches[strings.TrimSuffix(words.Plain(text), "s")]; named {
			s.byStart = true
			return s, nil
		}
		if day, found := Weekday(text); found {
			return stretch{unit: weekdayUnit, from: fromMonday(day), to: fromMonday(day)}, nil
		}
		if _, found := parseMonth(text); found {
			s, err := p.moment("1 " + text)
			s.to = s.start().AddDate(0, 1, 0).Unix()/60 - 1
			return s, err
		}
	}
	if clock, err := ParseClock(text); err == nil {
		minutes := int64(p.byDay(clock).Minutes)
		return stretch{unit: clockUnit, from: minutes, to: minutes}, nil
	}
	if bareDay.MatchString(text) && ordinal.MatchString(text) {
		return p.dayOfCalendar(text)
	}
	return p.moment(text)
}

// byDay takes 2:00 for 14:00, unless the calendar has slots that early.
func (p *parser) byDay(clock Clock) Clock {
	early := func(s ettp.Slot) bool { return MinuteOfDay(s.Start) < Dawn || MinuteOfDay(s.Start) <= clock.Minutes }
	later := func(s ettp.Slot) bool { return MinuteOfDay(s.Start) == clock.Later().Minutes }
	if clock.Open && !slices.ContainsFunc(p.slots, early) && (clock.Minutes < Dawn || slices.ContainsFunc(p.slots, later)) {
		return clock.Later()
	}
	return clock
}

func wholeDay(date time.Time) stretch {
	return stretch{unit: dateUnit, from: date.Unix() / 60, to: date.Unix()/60 + minutesPerDay - 1}
}

func (s stretch) start() time.Time { return time.Unix(s.from*60, 0).UTC() }

// moment reads a date, with or without a time.
func (p *parser) moment(text string) (stretch, error) {
	dateText, clockText := SplitClock(text)
	s, err := p.day(dateText, p.order)
	if errors.Is(err, ErrAmbiguous) {
		dayFirst, errDay := p.day(dateText, DayFirst)
		monthFirst, errMonth := p.day(dateText, MonthFirst)
		fitsDay, fitsMonth := errDay == nil && p.matchesAny(dayFirst), errMonth == nil && p.matchesAny(monthFirst)
		if fitsDay == fitsMonth {
			return s, err
		}
		s, err = dayFirst, nil
		if fitsMonth {
			s = monthFirst
		}
		s.doubt = fmt.Sprintf("%s is read as %s, as the calendar has that day", cells.Excerpt(dateText), s.start().Format("2 January"))
	}
	midnight := strings.Trim(clockText, "0:.") == "" // as databases write a plain date
	if err != nil || clockText == "" || midnight && !p.matchesAny(stretch{unit: clockUnit}) {
		return s, err
	}
	clock, err := ParseClock(clockText)
	s.from += int64(p.byDay(clock).Minutes)
	s.to = s.from
	return s, err
}

// day reads a date. One without a year is in the year that puts it nearest the calendar.
func (p *parser) day(text string, order Order) (stretch, error) {
	date, _, err := Date(text, order)
	if err == nil || errors.Is(err, ErrAmbiguous) {
		return wholeDay(date), err
	}
	first, last := p.slots[0].Start, p.slots[len(p.slots)-1].Start
	distance := func(t time.Time) time.Duration { return max(first.Sub(t), t.Sub(last)) }
	const halfYear = 184 * 24 * time.Hour
	var contradiction error
	for year := first.Year() - 1; year <= min(last.Year(), first.Year()+1)+1; year++ {
		guess, _, failure := Date(fmt.Sprint(text, " ", year), order)
		wrong, misnamed := errors.AsType[*weekdayError](failure)
		switch {
		case errors.Is(failure, ErrAmbiguous):
			return stretch{}, failure
		case misnamed && distance(wrong.date) <= halfYear:
			contradiction = failure
		case failure == nil && distance(guess) <= halfYear && (err != nil || distance(guess) < distance(date)):
			date, err = guess, nil
		}
	}
	if err != nil && contradiction != nil {
		return stretch{}, contradiction
	}
	return wholeDay(date), err
}

// dayOfCalendar reads a day such as "the 8th", if the calendar spans only one such day.
func (p *parser) dayOfCalendar(text string) (stretch, error) {
	first := wholeDay(p.slots[0].Start.Truncate(24 * time.Hour))
	s, err := dayNear(text, first, +1)
	last := p.slots[len(p.slots)-1].Start
	if err == nil && (s.start().After(last) || !s.start().AddDate(0, 1, 0).After(last)) {
		err = errors.New("the day " + cells.Excerpt(text) + " needs its month")
	}
	return s, err
}

// dayNear finds the nearest day with the given number, going one way from a date.
func dayNear(text string, from stretch, step int) (stretch, error) {
	const longestMonth = 31
	number, _ := strconv.Atoi(bareDay.FindStringSubmatch(text)[1])
	weekday, named := Weekday(strings.Fields(text)[0])
	date := from.start().Truncate(24 * time.Hour)
	for range longestMonth {
		if date.Day() == number && (!named || weekday == date.Weekday()) {
			s := wholeDay(date)
			if date.Month() != from.start().Month() && step < 0 {
				s.doubt = fmt.Sprintf("%s is read as %s", cells.Excerpt(text), date.Format("2 January"))
			}
			return s, nil
		}
		date = date.AddDate(0, 0, step)
	}
	return stretch{}, fmt.Errorf("there is no day %s near %s", cells.Excerpt(text), from.start().Format("2 January"))
}
