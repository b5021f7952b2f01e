package format

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

const minutesPerDay = 24 * 60

// serialText spells a spreadsheet's date or time in a form that cannot be misread.
func serialText(serial string, date, clock, from1904 bool) string {
	days, err := strconv.ParseFloat(serial, 64)
	if err != nil || days > 3e6 {
		return serial
	}
	minutes := int(math.Round(days * minutesPerDay))
	moment, err := excelize.ExcelDateToTime(float64(minutes/minutesPerDay), from1904)
	if err != nil || !date || days < 1 {
		return fmt.Sprintf("%02d:%02d", minutes/60, minutes%60)
	}
	if moment = moment.Add(time.Duration(minutes%minutesPerDay) * time.Minute); clock && minutes%minutesPerDay != 0 {
		return moment.Format("2006-01-02 15:04")
	}
	return moment.Format(time.DateOnly)
}

// dateOrder is whether numeric dates put the day or the month first.
type dateOrder int

const (
	unknownOrder dateOrder = iota
	dayFirst
	monthFirst
)

var (
	dateToken   = regexp.MustCompile(`\d+|\pL+`)
	clockInDate = regexp.MustCompile(`(?i)[ T,]+(\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]\.?m\.?)?)Z?$`)
)

// splitClock separates a time of day from the end of a date.
func splitClock(text string) (date, clock string) {
	if found := clockInDate.FindStringSubmatchIndex(text); found != nil {
		return text[:found[0]], text[found[2]:found[3]]
	}
	return text, ""
}

// abbreviates reports whether word is at least three letters of name.
func abbreviates(word, name string) bool {
	return len(word) >= 3 && strings.HasPrefix(strings.ToLower(name), word)
}

func parseWeekday(word string) (time.Weekday, bool) {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(word, day.String()+"s") {
			return day, true
		}
	}
	return 0, false
}

// parseDate reads a date as people type it. A numeric date whose day and month could
// be swapped needs an order; otherwise the order it shows is returned.
func parseDate(text string, order dateOrder) (time.Time, dateOrder, error) {
	unreadable := errors.New("cannot read the date " + excerpt(text) + "; write it like 2027-01-25")
	var numbers []string
	month, weekday := 0, time.Weekday(-1)
	for _, token := range dateToken.FindAllString(strings.ToLower(text), -1) {
		named := 1
		for named <= 12 && !abbreviates(token, time.Month(named).String()) {
			named++
		}
		switch day, isWeekday := parseWeekday(token); {
		case isNumber(token):
			numbers = append(numbers, token)
		case named <= 12 && month == 0:
			month = named
		case isWeekday:
			weekday = day
		case !slices.Contains([]string{"st", "nd", "rd", "th", "of", "the"}, token):
			return time.Time{}, order, unreadable
		}
	}
	if len(numbers) == 1 && len(numbers[0]) == 8 && month == 0 {
		numbers = []string{numbers[0][:4], numbers[0][4:6], numbers[0][6:]}
	}
	if len(numbers) != 3-min(month, 1) || slices.ContainsFunc(numbers, func(n string) bool { return len(n) > 4 || len(n) == 3 }) {
		return time.Time{}, order, unreadable
	}
	n := make([]int, len(numbers))
	for k, number := range numbers {
		n[k], _ = strconv.Atoi(number) // at most four digits
	}
	year, day, shown := n[len(n)-1], n[0], unknownOrder
	switch {
	case len(numbers[0]) == 4:
		if year, day = n[0], n[len(n)-1]; month == 0 {
			month = n[1]
		}
	case month != 0:
	case n[0] == n[1]:
		month = n[1]
	case n[0] > 12 || n[1] <= 12 && (order == dayFirst || strings.Count(text, ".") >= 2 && order == unknownOrder):
		month, shown = n[1], dayFirst // dots are written day first everywhere
	case n[1] > 12 || order == monthFirst:
		month, day, shown = n[0], n[1], monthFirst
	default:
		return time.Time{}, order, errors.New("the date " + excerpt(text) + " is ambiguous: day and month could be swapped; write it like 2027-01-25")
	}
	if year < 100 {
		year = 1970 + (year+30)%100
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if date.Day() != day || int(date.Month()) != month || year < 1900 {
		return time.Time{}, order, errors.New("there is no date " + excerpt(text))
	}
	if weekday >= 0 && weekday != date.Weekday() {
		return time.Time{}, order, fmt.Errorf("%s is a %v", excerpt(text), date.Weekday())
	}
	return date, shown, nil
}

var clockPattern = regexp.MustCompile(`^(\d{1,2})(?:[:.h]?(\d\d)(?::\d\d(?:\.\d+)?)?)?(am|pm|h|hrs|uhr)?$`)

// parseClock reads a time of day, in minutes from midnight.
func parseClock(text string) (int, error) {
	compact := strings.NewReplacer("a.m.", "am", "p.m.", "pm", "noon", "12pm").Replace(strings.ToLower(strings.Join(strings.Fields(text), "")))
	if parts := clockPattern.FindStringSubmatch(compact); parts != nil {
		hour, _ := strconv.Atoi(parts[1])
		minute, _ := strconv.Atoi(parts[2]) // 0 when absent
		twelve := parts[3] == "am" || parts[3] == "pm"
		if minute < 60 && hour < 24 && (!twelve || hour >= 1 && hour <= 12) {
			if twelve {
				hour %= 12
			}
			if parts[3] == "pm" {
				hour += 12
			}
			return hour*60 + minute, nil
		}
	}
	return 0, errors.New("cannot read the time " + excerpt(text) + "; write it like 09:00 or 1:30 pm")
}

var (
	lengthInHours   = regexp.MustCompile(`^(\d{1,2}(?:\.\d+)?)(?:h|hrs?|hours?|std)(?:(\d{1,2})(?:m|mins?|minutes?)?)?$`)
	lengthOnClock   = regexp.MustCompile(`^(\d{1,2}):([0-5]\d)(?::00)?h?$`)
	lengthInMinutes = regexp.MustCompile(`^()(\d{1,4})(?:\.0+)?(?:m|mins?|minutes?|')$`)
)

// parseLength reads a duration in minutes; an empty one is 0. A bare number is in
// the unit its header names, or else hours up to 12 and minutes above.
func parseLength(text, header string) (int, error) {
	compact := strings.ReplaceAll(strings.ToLower(strings.Join(strings.Fields(text), "")), ",", ".")
	if compact == "" {
		return 0, nil
	}
	if number, err := strconv.ParseFloat(compact, 64); err == nil {
		if strings.Contains(plain(header), "min") || number > 12 && !strings.Contains(plain(header), "hour") {
			compact += "m"
		} else {
			compact += "h"
		}
	}
	for _, pattern := range []*regexp.Regexp{lengthInHours, lengthOnClock, lengthInMinutes} {
		if parts := pattern.FindStringSubmatch(compact); parts != nil {
			hours, _ := strconv.ParseFloat(parts[1], 64) // 0 when absent
			minutes, _ := strconv.Atoi(parts[2])
			if minutes += int(math.Round(hours * 60)); minutes > 0 {
				return minutes, nil
			}
		}
	}
	return 0, errors.New("cannot read the length " + excerpt(text) + "; write it like 2:30, 2.5 h or 150 min")
}

var groupedDigits = regexp.MustCompile(`^\d{1,3}([,.'’\p{Zs}]\d{3})+$`)

// parseCount reads a whole number. As it is whole, 1,550 and 1.550 mean the same.
func parseCount(text string) (int, bool) {
	digits := strings.TrimPrefix(text, "+")
	if !groupedDigits.MatchString(digits) {
		if at := strings.LastIndexAny(digits, ".,"); at > 0 && strings.Trim(digits[at+1:], "0") == "" {
			digits = digits[:at]
		}
	}
	if groupedDigits.MatchString(digits) {
		digits = plain(digits)
	}
	count, err := strconv.ParseFloat(digits, 64) // also as 1.55E+03
	if err != nil || count != math.Floor(count) || count < 0 || count > 1e15 {
		return 0, false
	}
	return int(count), true
}
