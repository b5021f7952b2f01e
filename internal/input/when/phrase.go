package when

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
)

// period picks out slots.
type period func(slot int) bool

// unit is a measure of a slot.
type unit int

const (
	noUnit unit = iota
	slotUnit
	clockUnit
	weekdayUnit // from Monday
	dateUnit    // in minutes
)

func (u unit) isDay() bool { return u == weekdayUnit || u == dateUnit }

// far is the missing end of an open range.
const far = 1 << 62

// stretch is the values from..to of a measure. One of weekdays may wrap round.
type stretch struct {
	unit     unit
	from, to int64
	doubt    string
	byStart  bool // a word such as "pm" names sittings, however long they run
}

// combines reports whether another condition can narrow this one. A weekday beside a
// single date is part of that date, and must agree with it.
func (s stretch) combines(other stretch) bool {
	oneDay := s.unit == dateUnit && s.to-s.from < minutesPerDay
	return s.unit != other.unit && s.unit != slotUnit && (!oneDay || other.unit != weekdayUnit)
}

type parser struct {
	slots  []ettp.Slot
	ends   []time.Time // nil if only the starts count
	order  Order
	doubts []string
	// elapsed is how far into a slot a period is tried.
	elapsed time.Duration
}

func (p *parser) dated() bool { return !p.slots[0].Start.IsZero() }

func (p *parser) doubt(format string, args ...any) {
	p.doubts = append(p.doubts, fmt.Sprintf(format, args...))
}

func (p *parser) matching(holds period) (slots []int) {
	for t := range p.slots {
		if holds(t) {
			slots = append(slots, t)
		}
	}
	return slots
}

func fromMonday(day time.Weekday) int64 { return int64(day+6) % 7 }

func (p *parser) holds(s stretch, slot int) bool {
	start := p.slots[slot].Start
	if !s.byStart {
		start = start.Add(p.elapsed)
	}
	value := start.Unix() / 60
	switch s.unit {
	case slotUnit:
		value = int64(slot + 1)
	case clockUnit:
		value = int64(MinuteOfDay(start))
	case weekdayUnit:
		value = fromMonday(start.Weekday())
	}
	if s.from > s.to {
		return value >= s.from || value <= s.to
	}
	return value >= s.from && value <= s.to
}

func (p *parser) matchesAny(s stretch) bool {
	return p.matching(func(t int) bool { return p.holds(s, t) }) != nil
}

// longestItem bounds the work of trying every way to split an item.
const longestItem = 120

// halves yields the ways to cut a text at a space, the longest first half first.
func halves(text string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for at := len(text) - 1; at > 0 && len(text) <= longestItem; at-- {
			if text[at] == ' ' && !yield(text[:at], text[at+1:]) {
				return
			}
		}
	}
}

// phrase reads one condition, or two that must both hold, such as "thursday pm".
func (p *parser) phrase(text string) (period, error) {
	whole, err := p.condition(text)
	all := []stretch{whole}
	for a, b := range halves(text) {
		if err == nil {
			break
		}
		first, errFirst := p.condition(a)
		second, errSecond := p.condition(b)
		if errFirst == nil && errSecond == nil && first.combines(second) && second.combines(first) {
			all, err = []stretch{first, second}, nil
		}
	}
	if err != nil {
		return nil, err
	}
	for _, s := range all {
		if s.doubt != "" {
			p.doubt("%s", s.doubt)
		}
	}
	return func(t int) bool { return !slices.ContainsFunc(all, func(s stretch) bool { return !p.holds(s, t) }) }, nil
}

func (p *parser) unitOf(text string) unit {
	s, err := p.condition(text)
	if err != nil {
		return noUnit
	}
	return s.unit
}

var (
	padding   = regexp.MustCompile(`^(?:(?:any|all|every|on|at|in|the) )+| (?:inclusive|only|slots?|sessions?)$`)
	rangeMark = regexp.MustCompile(`\.\.+|…| (?:to|through|thru|until|till|bis|au|al) |-|/`)
)

// condition reads a point, a range, or an open range.
func (p *parser) condition(text string) (stretch, error) {
	if len(text) > longestItem {
		return stretch{}, errors.New("cannot read " + cells.Excerpt(text) + "; put commas between its parts")
	}
	text = padding.ReplaceAllString(text, "")
	whole, err := p.point(text)
	if err == nil {
		return whole, nil
	}
	inner := strings.TrimPrefix(text, "from ")
	for _, at := range rangeMark.FindAllStringIndex(inner, -1) {
		s, failure := p.between(strings.TrimSpace(inner[:at[0]]), strings.TrimSpace(inner[at[1]:]))
		if failure == nil {
			return s, nil
		}
		if at[1]-at[0] > 1 || errors.Is(failure, errBackwards) {
			err = failure // a hyphen or a slash may be part of a date, whose error says more
		}
	}
	word, rest, _ := strings.Cut(text, " ")
	if start, open := strings.CutSuffix(strings.TrimSuffix(inner, "s"), " onward"); open {
		word, rest = "from", start
	}
	s, failure := p.point(padding.ReplaceAllString(rest, ""))
	switch word {
	case "before":
		s.from, s.to = -far, s.from-1
	case "after":
		s.from, s.to = s.to+1, far
	case "from":
		s.to = far
	case "until", "till", "by":
		s.from = -far
	default:
		return s, err
	}
	return s, failure
}

var errBackwards = errors.New("runs backwards or mixes kinds")

// between reads a range. One end may lean on the other, as in "7-11 June" and "2-4 pm".
func (p *parser) between(a, b string) (stretch, error) {
	first, errFirst := p.point(a)
	last, errLast := p.point(b)
	clocks, errClocks := ParseClocks(a + "-" + b)
	switch {
	case errLast == nil && last.unit == dateUnit && bareDay.MatchString(a):
		first, errFirst = dayNear(a, last, -1)
	case errFirst == nil && first.unit == dateUnit && bareDay.MatchString(b):
		last, errLast = dayNear(b, first, +1)
	case errClocks == nil && (errFirst == nil && first.unit == clockUnit || errLast == nil && last.unit == clockUnit):
		return p.clockRange(clocks[0], clocks[1], a+" to "+b)
	}
	if err := cmp.Or(errFirst, errLast); err != nil {
		return stretch{}, err
	}
	if first.unit != last.unit || last.to < first.from && first.unit != weekdayUnit {
		return first, fmt.Errorf("the range %s %w", cells.Excerpt(a+" to "+b), errBackwards)
	}
	first.to = last.to
	return first, nil
}

func (p *parser) clockRange(first, last Clock, text string) (stretch, error) {
	first = p.byDay(first)
	if last.Open && last.Minutes < first.Minutes {
		last = last.Later()
	}
	s := stretch{unit: clockUnit, from: int64(first.Minutes), to: int64(last.Minutes)}
	if s.to < s.from {
		return s, fmt.Errorf("the range %s %w", cells.Excerpt(text), errBackwards)
	}
	if p.matchesAny(stretch{unit: clockUnit, from: s.to, to: s.to}) {
		s.doubt = fmt.Sprintf("%s includes the slots that start at %v", cells.Excerpt(text), last)
	}
	return s, nil
}
