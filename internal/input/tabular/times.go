package tabular

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

// DateOrder lets the unambiguous dates of a column settle the others.
func (t *Table) DateOrder(column int) (when.Order, error) {
	order := when.UnknownOrder
	if t.hasShortYearsFirst(column) {
		return when.YearFirst, nil
	}
	for _, row := range t.Data {
		date, _ := when.SplitClock(row.Text(column))
		_, shown, err := when.Date(date, when.UnknownOrder)
		if err != nil || shown == when.UnknownOrder {
			continue // reported when the row is read
		}
		if order != when.UnknownOrder && order != shown {
			return order, row.Fail("the date " + cells.Excerpt(date) + " has day and month the other way round from an earlier one")
		}
		order = shown
	}
	return order, nil
}

var shortDate = regexp.MustCompile(`^\d\d[-/.]\d\d?[-/.]\d\d$`)

// hasShortYearsFirst tells 27-06-07 from 07-06-27: a session is short, and not long past.
func (t *Table) hasShortYearsFirst(column int) bool {
	const longestSession = 180 * 24 * time.Hour
	var days []string
	for _, text := range t.Values(Key{column}) {
		day, _ := when.SplitClock(text)
		days = append(days, day)
	}
	if !All(days, shortDate.MatchString) {
		return false
	}
	session := func(order when.Order) (last time.Time, ok bool) {
		var dates []time.Time
		for _, day := range days {
			date, _, err := when.Date(day, order)
			if err != nil {
				return last, false
			}
			dates = append(dates, date)
		}
		last = slices.MaxFunc(dates, time.Time.Compare)
		return last, last.Sub(slices.MinFunc(dates, time.Time.Compare)) <= longestSession
	}
	yearFirst, ok := session(when.YearFirst)
	dayFirst, okDay := session(when.DayFirst)
	_, okMonth := session(when.MonthFirst)
	switch {
	case !ok:
	case !okDay && !okMonth:
		t.pass.Account.Warn(account.Guess, t.Header.Place, "dates such as %s are read with the year first, as otherwise they would lie years apart; write the year in full", cells.Excerpt(days[0]))
		return true
	case yearFirst.After(dayFirst) && okDay && strings.Contains(days[0], "-"):
		t.pass.Account.Warn(account.Guess, t.Header.Place, "%s is read with the year last, as %s; if it comes first, write the year in full", cells.Excerpt(days[0]), dayFirst.Format("2 January 2006"))
	}
	return false
}

// At is the moment of a date at which the clock shows a time.
func At(date time.Time, clock when.Clock) time.Time {
	return date.Add(time.Duration(clock.Minutes) * time.Minute)
}

// WithoutDate drops the date that some exports put before a time.
func WithoutDate(text string) string {
	if _, err := when.ParseClocks(text); err != nil {
		if _, clock := when.SplitClock(text); clock != "" && isDate(text[:len(text)-len(clock)]) {
			return clock
		}
	}
	return text
}

// ParseStart reads a date, and the one or two times of day that either cell may hold.
func ParseStart(dateCell, startCell string, order when.Order) (time.Time, []when.Clock, error) {
	dateText, clock := when.SplitClock(dateCell)
	date, _, err := when.Date(dateText, order)
	if err != nil {
		if _, notClock := when.ParseClocks(dateCell); notClock == nil && strings.Contains(dateCell, ":") {
			err = errors.New(cells.Excerpt(dateCell) + " is a time without a date; add the dates, or leave the times out for plain slots")
		}
		return date, nil, err
	}
	if startCell != "" {
		clock = WithoutDate(startCell)
	}
	if clock == "" {
		return date, nil, errors.New(`the start time is missing; give each slot a row, with its time under "start"`)
	}
	clocks, err := when.ParseClocks(clock)
	return date, clocks, err
}

// IsClock leaves out bare numbers, which could be anything.
func IsClock(text string) bool {
	_, err := when.ParseClocks(text)
	return err == nil && !words.IsNumber(text)
}

var (
	NameToken   = regexp.MustCompile(`\d+|\pL+`)
	nameFillers = words.NewSet("day session slot period")
)

// NameKey is what the spellings of one slot's name have in common.
func NameKey(parts ...string) string {
	var tokens []string
	for _, token := range NameToken.FindAllString(strings.Join(parts, " "), -1) {
		if day, isDay := when.Weekday(token); isDay {
			token = day.String()
		}
		if !nameFillers.Has(token) {
			tokens = append(tokens, words.Plain(token))
		}
	}
	return strings.Join(tokens, " ")
}

// MinutesUntil is the length of a slot. It says if it has taken an end such as 1:00 to be after noon.
func MinutesUntil(start, end when.Clock) (minutes int, afterNoon bool) {
	const longestGuess = 6 * 60
	if end.Open && end.Minutes < start.Minutes && end.Later().Minutes-start.Minutes <= longestGuess {
		return end.Later().Minutes - start.Minutes, true
	}
	return end.Minutes - start.Minutes, false
}

// Times are the columns that give one slot of a row its hours. A row has several where they stand side by side.
type Times struct {
	Start, End, Length int
	Ticked             bool // the header of Start is the time, and its cell a tick
}

var twoNumbers = regexp.MustCompile(`\d\D+\d`)

func isDate(text string) bool {
	return twoNumbers.MatchString(text) && len(text) >= len("1/1/00 ") && !strings.Contains(text, ":")
}
