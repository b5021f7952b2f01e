package sheets

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/system/phrase"
)

// A calendar without dates may still have days, as in "Day 2" or "Wednesday Morning", and names.

var (
	numberedDay = regexp.MustCompile(`(?i)^(?:(?:day|d|tag|jour|d[ií]a|giorno|dag)[ _.-]*(\d{1,3})\b.*|(\d{1,3}))$`)
	year        = regexp.MustCompile(`\d{4}|\d+[-./]\d+[-./]\d+|(?i)\d.{0,4}(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\pL* \d`)
	weekNumber  = regexp.MustCompile(`(?i)\b(?:w|wk|week) ?\d|\pL \d\b(?: |$)`)
)

// dayLabel is the day that a text names: by number from 1, or else by weekday.
type dayLabel struct {
	number  int
	weekday time.Weekday
}

func parseDay(text string) (dayLabel, bool) {
	if found := numberedDay.FindStringSubmatch(text); found != nil {
		number, _ := strconv.Atoi(found[1] + found[2]) // the pattern has checked it
		return dayLabel{number: number + 1}, true
	}
	for _, token := range tabular.NameToken.FindAllString(text, -1) {
		if weekday, isDay := when.Weekday(token); isDay && len(token) > 2 {
			return dayLabel{weekday: weekday}, true
		}
	}
	return dayLabel{}, false
}

// holdsDays reports whether the column of dates has days only, and no dates.
func (c *calendar) holdsDays() bool {
	return tabular.All(c.Values(tabular.Key{c.date}), func(text string) bool {
		_, isDay := parseDay(text)
		return isDay && !year.MatchString(text)
	})
}

// readUndated names a slot by its row, and notes its day.
func (c *calendar) readUndated(row cells.Row, own tabular.Times, slot *ettp.Slot) error {
	dayText := slot.Name
	if c.date != tabular.Absent {
		c.lastDate = cmp.Or(row.Text(c.date), c.lastDate)
		dayText = c.lastDate
	}
	if day, isDay := parseDay(dayText); isDay {
		c.days = append(c.days, day)
	}
	if c.date == tabular.Absent {
		return nil
	}
	start := c.startText(row, own)
	parts := []string{dayText, start}
	if words.IsNumber(dayText) {
		parts[0] = "day " + dayText
	}
	for _, column := range c.labels {
		if text := row.Text(column); start == "" && c.Repeats(tabular.Key{column}) > 0 {
			if words.IsNumber(text) {
				text = "session " + text
			}
			parts = append(parts, text)
		}
	}
	if slot.Name == "" {
		slot.Name = strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
	}
	if !tabular.IsClock(start) {
		return nil
	}
	clocks, _ := when.ParseClocks(start)
	return c.readEnd(row, own, clocks[0], clocks, slot)
}

// numberDays gives the slots their days, if each has one and those of a day stand together.
func (c *calendar) numberDays() error {
	const week = 7
	if len(c.days) != len(c.slots) || c.date == tabular.Absent && c.r.Version < tabular.ReadingVersion {
		return nil
	}
	numbers := make([]int, len(c.days))
	for t, day := range c.days {
		switch before := c.days[max(t-1, 0)]; {
		case t == 0:
			numbers[t] = 1
		case (day.number == 0) != (before.number == 0) || day.number < before.number:
			return c.disorder()
		case day.number > 0:
			numbers[t] = numbers[t-1] + day.number - before.number
		default:
			numbers[t] = numbers[t-1] + (int(day.weekday-before.weekday)+week)%week
		}
	}
	// "Mon am, Tue am, Mon pm" is one week in another order, but "Mon am, Tue am, Mon am" is two.
	names := map[string]bool{}
	for _, slot := range c.slots {
		names[tabular.NameKey(slot.Name)] = true
	}
	if c.days[0].number == 0 && numbers[len(numbers)-1] > week && len(names) == len(c.slots) && !slices.ContainsFunc(c.slots, func(s ettp.Slot) bool { return weekNumber.MatchString(s.Name) }) {
		return c.disorder()
	}
	for t := range c.slots {
		c.slots[t].Day = numbers[t]
		if len(names) < len(c.slots) {
			c.slots[t].Name = ""
		}
	}
	c.r.Account.Note(account.Guess, c.Header.Place, "there are no dates; the slots fall on %s, in the order of their rows", phrase.Count(len(slices.Compact(numbers)), "day"))
	return nil
}

// disorder refuses days that go backwards. Mere names have always been read as plain slots, and still are.
func (c *calendar) disorder() error {
	if c.date != tabular.Absent {
		return c.Header.Fail("the days are out of order; put the slots in order of time, or give dates")
	}
	return nil
}

// namedSlots reads a list of slots' names, or of words in them such as "Monday". It is nil unless every item is one.
func namedSlots(text string, slots []ettp.Slot) (found []int) {
	for _, item := range tabular.Split(nil, text, []string{";", ",", "\n"}) {
		wanted, before := " "+tabular.NameKey(item)+" ", len(found)
		whole := slices.IndexFunc(slots, func(s ettp.Slot) bool { return s.Name != "" && words.Plain(s.Name) == words.Plain(item) })
		for t, slot := range slots {
			own := " " + tabular.NameKey(slot.Name) + " "
			part := slot.Start.IsZero() && wanted != "  " && (tabular.HasNoDigit(wanted) || tabular.IsClock(item)) && (strings.Contains(own, wanted) || strings.Contains(own, strings.TrimSuffix(wanted, "s ")+" "))
			day, isDay := parseDay(item)
			sameDay, _ := parseDay(slot.Name)
			if t == whole || whole < 0 && (part || isDay && day.number > 0 && !words.IsNumber(item) && len(tabular.NameToken.FindAllString(item, -1)) == 2 && day == sameDay) {
				found = append(found, t)
			}
		}
		if len(found) == before {
			return nil
		}
	}
	return union(found, nil)
}

// slotsOf reads a phrase about slots: by their names, or else as when.Overlapping does.
func (r *reading) slotsOf(text string, ends []time.Time) (when.Match, error) {
	slots := r.Instance.Slots
	match, err := when.Overlapping(text, slots, ends, r.order)
	if err != nil && slices.ContainsFunc(slots, func(s ettp.Slot) bool { return s.Name != "" }) {
		if named := namedSlots(text, slots); named != nil {
			return when.Match{Slots: named}, nil
		}
	}
	return match, err
}
