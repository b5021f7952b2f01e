package when

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// Times of day, in minutes.
const (
	Dawn          = 6 * 60 // no exam is expected to start before it
	Noon          = 12 * 60
	evening       = 17 * 60
	minutesPerDay = 24 * 60
)

// Clock is a time of day.
type Clock struct {
	Minutes int  // from midnight
	Open    bool // it says neither am nor pm, and so could be twelve hours later
}

// Later is the same reading of a twelve-hour clock, in the afternoon.
func (c Clock) Later() Clock { return Clock{Minutes: c.Minutes + Noon} }

func (c Clock) String() string { return fmt.Sprintf("%02d:%02d", c.Minutes/60, c.Minutes%60) }

// MinuteOfDay counts from midnight.
func MinuteOfDay(t time.Time) int { return t.Hour()*60 + t.Minute() }

var (
	clockPattern = regexp.MustCompile(`^(\d{1,2})(?:[:.hu]?(\d\d)(?::\d\d(?:\.\d+)?)?)?(am|pm|h|hrs|uhr|uur|o'clock)?$`)
	clockWords   = strings.NewReplacer("a.m.", "am", "p.m.", "pm", "a.m", "am", "p.m", "pm", "12:00noon", "12pm", "12noon", "12pm", "noon", "12pm", "midday", "12pm")
	clockRange   = regexp.MustCompile(`(?i)\s*(?:[-–—]|\bto\b|\bbis\b|\buntil\b|\bà)\s*`)
)

func compact(text string) string {
	return strings.ToLower(strings.Join(strings.Fields(narrow(text)), ""))
}

// narrow writes full-width signs, and the digits of other scripts, in ASCII.
func narrow(text string) string {
	const fullWidth = '０' - '0'
	return strings.Map(func(r rune) rune {
		switch {
		case r >= '！' && r <= '～':
			return r - fullWidth
		case r > unicode.MaxASCII && unicode.IsDigit(r):
			zero := r
			for unicode.IsDigit(zero - 1) { // Unicode keeps digits in runs from 0 to 9
				zero--
			}
			return '0' + (r-zero)%10
		}
		return r
	}, text)
}

// ParseClock reads a time of day.
func ParseClock(text string) (Clock, error) {
	unreadable := errors.New("cannot read the time " + cells.Excerpt(text) + "; write it like 09:00 or 1:30 pm")
	parts := clockPattern.FindStringSubmatch(clockWords.Replace(compact(text)))
	if parts == nil {
		return Clock{}, unreadable
	}
	hour, _ := strconv.Atoi(parts[1])
	minute, _ := strconv.Atoi(parts[2]) // 0 when absent
	twelve := parts[3] == "am" || parts[3] == "pm"
	// 0.25 is a spreadsheet's fraction of a day.
	if minute >= 60 || hour >= 24 || twelve && (hour < 1 || hour > 12) || strings.HasPrefix(text, "0.") {
		return Clock{}, unreadable
	}
	if twelve {
		hour %= 12
	}
	if parts[3] == "pm" {
		hour += 12
	}
	return Clock{Minutes: hour*60 + minute, Open: !twelve && hour >= 1 && hour < 12}, nil
}

// ParseClocks reads one time of day, or the two ends of a range such as "2-4 pm".
func ParseClocks(text string) ([]Clock, error) {
	var clocks []Clock
	for _, end := range clockRange.Split(narrow(text), 2) {
		clock, err := ParseClock(end)
		if err != nil {
			return nil, err
		}
		clocks = append(clocks, clock)
	}
	if len(clocks) == 2 && clocks[0].Open && strings.HasSuffix(clockWords.Replace(compact(text)), "pm") && clocks[0].Later().Minutes < clocks[1].Minutes {
		clocks[0] = clocks[0].Later()
	}
	return clocks, nil
}

// Unit is what a header says its lengths are in.
type Unit int

// The units.
const (
	NoUnit Unit = iota
	Minutes
	Hours
)

const (
	hourWords   = `(?:h|hrs?|hours?|std|stunden?|heures?|horas?|or[ae]|uur)\.?`
	minuteWords = `(?:m|mn|mins?|minut(?:es?|en|os?|i)|')\.?`
)

var lengthPatterns = []*regexp.Regexp{
	regexp.MustCompile(`^(\d{1,2}(?:\.\d+)?|\.\d+)` + hourWords + `(?:(?:and)?(\d{1,2})(?:` + minuteWords + `)?)?$`),
	regexp.MustCompile(`^(\d{1,2}):([0-5]\d)(?::00)?(?:` + hourWords + `)?$`),
	regexp.MustCompile(`^([1-9]|0[1-9]):([0-5]\d)(?::00)?am$`), // a spreadsheet took it for a time of day
	regexp.MustCompile(`^()(\d{1,4})(?:\.0+)?` + minuteWords + `$`),
}

var (
	fractions = strings.NewReplacer(",", ".", "½", ".5", "¼", ".25", "¾", ".75")
	// Decimal hours that look like hours and minutes.
	clockLike = regexp.MustCompile(`^\d\.(15|30?|45)(?:` + hourWords + `)?$`)
)

// Length reads a duration in minutes; an empty one is 0. A bare number is in the
// given unit, or else hours up to 12 and minutes above.
func Length(cell cells.Cell, unit Unit) (int, error) {
	const mostBareHours, leastBareHours = 12, 0.25
	const advice = "write it like 2:30, 2.5 h or 150 min"
	text := fractions.Replace(compact(cell.Text))
	if text == "" {
		return 0, nil
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		switch {
		case unit == Minutes || number > mostBareHours && unit != Hours:
			text += "m"
		case number >= leastBareHours: // less is a spreadsheet's fraction of a day
			text += "h"
		}
	}
	if clockLike.MatchString(text) {
		return 0, fmt.Errorf("the length %s is ambiguous: it could be decimal hours, or hours and minutes; %s", cells.Excerpt(cell.Text), advice)
	}
	for _, pattern := range lengthPatterns {
		if parts := pattern.FindStringSubmatch(text); parts != nil {
			hours, _ := strconv.ParseFloat(parts[1], 64) // 0 when absent
			minutes, _ := strconv.Atoi(parts[2])
			minutes += int(math.Round(hours * 60))
			if minutes > 0 {
				return minutes, nil
			}
		}
	}
	return 0, errors.New("cannot read the length " + cells.Excerpt(cell.Text) + "; " + advice)
}

var (
	groupedDigits = regexp.MustCompile(`^\d{1,3}([,.'’\p{Zs}]\d{3})+$`)
	countUnit     = regexp.MustCompile(`(?i) ?(?:seats?|places?|students|plätze|posti|plazas)$`)
)

// Count reads a whole number. As it is whole, the texts 1,550 and 1.550 mean the same.
func Count(cell cells.Cell) (int, bool) {
	const most = 1e15
	count := cell.Value
	if cell.Kind != cells.Number {
		digits := countUnit.ReplaceAllString(strings.TrimPrefix(narrow(cell.Text), "+"), "")
		point := strings.LastIndexAny(digits, ".,")
		if !groupedDigits.MatchString(digits) && point > 0 && strings.Trim(digits[point+1:], "0") == "" {
			digits = digits[:point]
		}
		if groupedDigits.MatchString(digits) {
			digits = words.Plain(digits)
		}
		var err error
		count, err = strconv.ParseFloat(digits, 64) // also as 1.55E+03
		if err != nil {
			return 0, false
		}
	}
	if count != math.Floor(count) || count < 0 || count > most {
		return 0, false
	}
	return int(count), true
}
