package format

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
)

// period picks out slots.
type period func(slot int) bool

const monthPrefix = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)`

var (
	// A comma before a year, or after a weekday that a date follows, is part of a date.
	commaBeforeYear   = regexp.MustCompile(`(\pL{3,}\.? \d{1,2}(?:st|nd|rd|th)?), (\d{4}(?:$|[^-]))`)
	commaAfterWeekday = regexp.MustCompile(`\b((?:mon|tue|wed|thu|fri|sat|sun)\pL*), (\d{1,2}(?:st|nd|rd|th)? ` + monthPrefix + `|` + monthPrefix + `\pL* \d)`)
	alternatives      = regexp.MustCompile(`[,;\n]| or `)
	rangeMark         = regexp.MustCompile(`\.\.| to | - |–`)
	slotNumbers       = regexp.MustCompile(`^(?:slots? ?)?(\d{1,4})(?: ?- ?(\d{1,4}))?$`)
)

// parseWhen reads which slots a rule means; docs/office.md has the grammar.
func parseWhen(text string, in *ettp.Instance, order dateOrder) (slots []int, err error) {
	var periods []period
	text = commaAfterWeekday.ReplaceAllString(commaBeforeYear.ReplaceAllString(strings.ToLower(text), "$1 $2"), "$1 $2")
	for _, part := range alternatives.Split(text, -1) {
		if part = strings.Join(strings.Fields(part), " "); part == "" {
			continue
		}
		p, err := (whenParser{in, order}).parse(part)
		if err != nil {
			return nil, err
		}
		periods = append(periods, p)
	}
	if periods == nil {
		return nil, errors.New(`the rule needs slots, dates or times under "when"`)
	}
	for t := range in.Slots {
		if slices.ContainsFunc(periods, func(p period) bool { return p(t) }) {
			slots = append(slots, t)
		}
	}
	return slots, nil
}

type whenParser struct {
	in    *ettp.Instance
	order dateOrder
}

// stretch is the values from..to of some measure of a slot, such as its date.
type stretch struct {
	unit     string
	measure  func(slot int) int64
	from, to int64
}

func (s stretch) holds(slot int) bool { return s.measure(slot) >= s.from && s.measure(slot) <= s.to }

// parse reads one condition, or two that must both hold, such as "thursday pm".
func (w whenParser) parse(text string) (period, error) {
	text = strings.TrimPrefix(text, "any ")
	whole, err := w.condition(text)
	if err == nil {
		return whole.holds, nil
	}
	for at := len(text) - 1; at > 0 && len(text) < 200; at-- {
		if text[at] != ' ' {
			continue
		}
		first, errFirst := w.condition(text[:at])
		second, errSecond := w.condition(strings.TrimPrefix(text[at+1:], "at "))
		if errFirst == nil && errSecond == nil && first.unit != second.unit && first.unit != "slot" && second.unit != "slot" {
			return func(slot int) bool { return first.holds(slot) && second.holds(slot) }, nil
		}
	}
	return nil, err
}

func (w whenParser) condition(text string) (stretch, error) {
	const far = 1 << 62
	if ends := rangeMark.Split(strings.TrimPrefix(text, "from "), 2); len(ends) == 2 {
		first, errFirst := w.point(strings.TrimSpace(ends[0]))
		last, errLast := w.point(strings.TrimSpace(ends[1]))
		if errFirst != nil {
			return first, errFirst
		}
		if errLast == nil && (first.unit != last.unit || last.to < first.from) {
			errLast = errors.New("the range " + excerpt(text) + " runs backwards or mixes kinds")
		}
		first.to = last.to
		return first, errLast
	}
	word, rest, _ := strings.Cut(text, " ")
	s, err := w.point(rest)
	switch word {
	case "before":
		s.from, s.to = -far, s.from-1
	case "after":
		s.from, s.to = s.to+1, far
	case "from":
		s.to = far
	case "until", "by":
		s.from = -far
	case "on", "at":
	default:
		return w.point(text)
	}
	return s, err
}

func (w whenParser) point(text string) (stretch, error) {
	slots := w.in.Slots
	if parts := slotNumbers.FindStringSubmatch(text); parts != nil {
		from, _ := strconv.ParseInt(parts[1], 10, 64) // the pattern has checked both
		to := from
		if parts[2] != "" {
			to, _ = strconv.ParseInt(parts[2], 10, 64)
		}
		if from < 1 || to < from || to > int64(len(slots)) {
			return stretch{}, fmt.Errorf("there is no slot %s: they run from 1 to %d", excerpt(text), len(slots))
		}
		return stretch{"slot", func(t int) int64 { return int64(t + 1) }, from, to}, nil
	}
	if !w.in.Dated() {
		return stretch{}, errors.New(excerpt(text) + " is not a slot number, and dates and times need a slots sheet with dates")
	}
	clock := func(from, to int) (stretch, error) {
		return stretch{"clock", func(t int) int64 { return int64(minuteOfDay(slots[t].Start)) }, int64(from), int64(to)}, nil
	}
	weekdays := func(from, to time.Weekday) (stretch, error) {
		fromMonday := func(day time.Weekday) int64 { return int64(day+6) % 7 }
		return stretch{"weekday", func(t int) int64 { return fromMonday(slots[t].Start.Weekday()) }, fromMonday(from), fromMonday(to)}, nil
	}
	const noon, evening = 12 * 60, 17 * 60
	switch strings.TrimSuffix(plain(text), "s") {
	case "am", "morning":
		return clock(0, noon-1)
	case "pm":
		return clock(noon, minutesPerDay)
	case "afternoon":
		return clock(noon, evening-1)
	case "evening":
		return clock(evening, minutesPerDay)
	case "weekend":
		return weekdays(time.Saturday, time.Sunday)
	case "weekday":
		return weekdays(time.Monday, time.Friday)
	}
	if day, found := parseWeekday(text); found {
		return weekdays(day, day)
	}
	if minutes, err := parseClock(text); err == nil {
		return clock(minutes, minutes)
	}
	return w.moment(text)
}

// moment reads a date, with or without a time. A date without a year is in the calendar's.
func (w whenParser) moment(text string) (stretch, error) {
	slots := w.in.Slots
	dateText, clock := splitClock(text)
	date, _, err := parseDate(dateText, w.order)
	for _, slot := range []ettp.Slot{slots[0], slots[len(slots)-1]} {
		guess, _, failed := parseDate(fmt.Sprint(dateText, " ", slot.Start.Year()), w.order)
		if err != nil && failed == nil && !guess.Before(slots[0].Start.AddDate(0, -2, 0)) {
			date, err = guess, nil
		}
	}
	s := stretch{"date", func(t int) int64 { return slots[t].Start.Unix() / 60 }, date.Unix() / 60, date.Unix()/60 + minutesPerDay - 1}
	if clock != "" && err == nil {
		var minutes int
		minutes, err = parseClock(clock)
		s.from += int64(minutes)
		s.to = s.from
	}
	return s, err
}
