package when

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

var (
	days         = `(?:on |the )?(\d{1,2})(?:st|nd|rd|th|\.)?(?:(?: ?- ?| to )` + dayNumber + `)?`
	bareDays     = regexp.MustCompile(`^(?:\pL{3,} )??` + days + `$`)
	daysOfMonth  = regexp.MustCompile(`^(?:\pL{3,} )??` + days + `( ?(?:of |de )?(\pL{3,}).*)$`)
	monthAndDays = regexp.MustCompile(`^(?:on )?((\pL{3,})\.? )` + days + `$`)
	daysAndYear  = regexp.MustCompile(`^` + days + `(?: \d{4})?$`)
)

// shareMonths completes "7, 8 and 9 June" and "June 7, 8". A bare number is
// otherwise a slot.
func (p *parser) shareMonths(items []item) error {
	for k := 1; k < len(items); k++ {
		before, next := monthAndDays.FindStringSubmatch(items[k-1].text), daysAndYear.FindStringSubmatch(items[k].text)
		if before != nil && next != nil && isMonth(before[2]) {
			if err := p.asDay(&items[k], before[1]+items[k].text, before[3], next[1], items[k:]); err != nil {
				return err
			}
		}
	}
	slotsUntil := -1 // "slots 3, 4" has said what its numbers are
	for k, item := range items {
		if strings.HasPrefix(item.text, "slot") || k == slotsUntil+1 && k > 0 && bareDays.MatchString(item.text) {
			slotsUntil = k
		}
	}
	for k := len(items) - 2; k > slotsUntil; k-- {
		bare, next := bareDays.FindStringSubmatch(items[k].text), daysOfMonth.FindStringSubmatch(items[k+1].text)
		if bare != nil && next != nil && isMonth(next[3]) && !isMonth(strings.Fields(items[k].text)[0]) {
			if err := p.asDay(&items[k], items[k].text+next[2], bare[1], next[1], items[k+1:]); err != nil {
				return err
			}
		}
	}
	return nil
}

func isMonth(word string) bool {
	_, found := parseMonth(word)
	return found && !strings.ContainsAny(word, "0123456789")
}

// asDay completes a bare number to a date, if the days of the list rise.
func (p *parser) asDay(bare *item, date, earlier, later string, rest []item) error {
	first, _ := strconv.Atoi(earlier) // the patterns have checked both
	second, _ := strconv.Atoi(later)
	couldBeSlot := p.isSlot(bare.text)
	if first >= second && couldBeSlot {
		return fmt.Errorf("%s is ambiguous: write \"slot %s\", or %s", cells.Excerpt(bare.text), bare.text, cells.Excerpt(date))
	}
	if couldBeSlot && !anyJoint(rest, and, or) {
		p.doubt("%s is read as %s; for a slot, write \"slot %s\"", cells.Excerpt(bare.text), cells.Excerpt(date), bare.text)
	}
	bare.text = date
	return nil
}

// enclose reports whether two open ranges make one, as in "after 7 June and before 14 June".
func (p *parser) enclose(a, b string) bool {
	first, errFirst := p.condition(a)
	second, errSecond := p.condition(b)
	if first.from == -far {
		first, second = second, first
	}
	return errFirst == nil && errSecond == nil && first.unit == second.unit && first.to == far && second.from == -far && first.from <= second.to
}

// joinDaysAndTimes reads "7 June, 09:00" as one moment, and points out items that may belong together.
func (p *parser) joinDaysAndTimes(items []item) []item {
	for k := len(items) - 1; k > 0; k-- {
		a, b := items[k-1].text, items[k].text
		first, second := p.unitOf(a), p.unitOf(b)
		dayThenTime := first.isDay() && second == clockUnit && items[k].joint == comma
		timeThenDay := first == clockUnit && second.isDay() && items[k].joint == comma && !p.isTimed(b)
		timed := p.isTimed(a)
		switch {
		case dayThenTime && !timed && startsWithDigit(b):
			p.doubt("%s is read as %s; for either of them, put \"or\" between", cells.Excerpt(a+", "+b), cells.Excerpt(a+" at "+b))
			items[k-1].text = a + " " + b
			items = slices.Delete(items, k, k+1)
		case dayThenTime && !timed, timeThenDay && (k == 1 || !p.isTimed(items[k-2].text)):
			p.doubt("%s is read as either of them; for both at once, leave out the comma", cells.Excerpt(a+", "+b))
		case first == dateUnit && words.IsNumber(b) && items[k].joint == and:
			p.doubt("%s is read as a slot's number", cells.Excerpt(b))
		case second == clockUnit && words.IsNumber(a) && first == slotUnit && startsWithDigit(b):
			p.doubt("%s is read as a slot's number", cells.Excerpt(a))
		}
	}
	return items
}

// shareDaysAndTimes completes "7 June 09:00, 14:00" and "Monday and Tuesday mornings".
func (p *parser) shareDaysAndTimes(items []item) {
	share := func(k int, whole string) {
		p.doubt("%s is read as %s; to keep it whole, move it in the list", cells.Excerpt(items[k].text), cells.Excerpt(whole))
		items[k].text = whole
	}
	for k := 1; k < len(items); k++ {
		if items[k].joint == semicolon && !startsWithDigit(items[k].text) || p.unitOf(items[k].text) != clockUnit {
			continue
		}
		switch day, clock, found := p.dayAndTime(items[k-1].text); {
		case !found:
		case everyDay.MatchString(items[k].text) && !everyDay.MatchString(clock):
			p.doubt("%s is read as on every day; to say so, put \";\" before it", cells.Excerpt(items[k].text))
		default:
			share(k, day+" "+items[k].text)
		}
	}
	for k := len(items) - 2; k >= 0; k-- {
		if items[k+1].joint == semicolon || p.unitOf(items[k].text) != weekdayUnit {
			continue
		}
		switch day, clock, found := p.dayAndTime(items[k+1].text); {
		case !found || p.unitOf(day) != weekdayUnit:
		case anyJoint(items[k+1:], and):
			share(k, items[k].text+" "+clock)
		default:
			p.doubt("%s is read as all day; if it is, put \";\" after it, and if not, write %s", cells.Excerpt(items[k].text), cells.Excerpt(items[k].text+" "+clock))
		}
	}
}

var everyDay = regexp.MustCompile(`^(?:any|all|every) |(?:ing|noon)s$`)

func startsWithDigit(text string) bool { return strings.ContainsAny(text[:1], "0123456789") }

func (p *parser) isTimed(text string) bool {
	_, _, found := p.dayAndTime(text)
	return found
}

// dayAndTime splits a phrase such as "Thursday pm".
func (p *parser) dayAndTime(text string) (day, clock string, found bool) {
	for first, second := range halves(text) {
		if unit := p.unitOf(first); unit.isDay() && p.unitOf(second) == clockUnit {
			day, clock, found = first, second, true
		}
	}
	return day, clock, found
}
