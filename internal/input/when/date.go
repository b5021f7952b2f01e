// Package when reads dates, times, lengths and counts as people write them, and
// the phrases by which a rule picks out slots.
package when

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// Order is whether numeric dates put the day or the month first.
type Order int

// The orders.
const (
	UnknownOrder Order = iota
	DayFirst
	MonthFirst
	YearFirst // of two digits
)

// ErrAmbiguous marks a date that needs an Order.
var ErrAmbiguous = errors.New("ambiguous: day and month could be swapped")

var errUnreadable = errors.New("cannot read the date")

// weekdayError is a date that is given the wrong weekday.
type weekdayError struct {
	text string
	date time.Time
}

func (e *weekdayError) Error() string {
	return fmt.Sprintf("%s is a %v", cells.Excerpt(e.text), e.date.Weekday())
}

// monthNames are in English, German, French, Spanish, Italian, Dutch and Portuguese.
var monthNames = [...]string{
	"january januar janner janvier enero gennaio januari janeiro",
	"february februar fevrier febrero febbraio februari fevereiro",
	"march marz maerz mrz mars marzo maart mrt marco",
	"april avril abril aprile",
	"may mai mayo maggio mei maio",
	"june juni juin junio giugno junho",
	"july juli juillet julio luglio julho",
	"august aout agosto augustus",
	"september septembre septiembre settembre setembro",
	"october oktober octobre octubre ottobre outubro",
	"november novembre noviembre novembro",
	"december dezember decembre diciembre dicembre dezembro",
}

var weekdayNames = [...]words.Set{
	words.NewSet("sonntag sonntags so dimanche dim domingo domenica dom zondag"),
	words.NewSet("montag montags mo lundi lun lunes lunedi maandag"),
	words.NewSet("dienstag dienstags di mardi martes martedi dinsdag"),
	words.NewSet("mittwoch mittwochs mi mercredi mer miercoles mercoledi woensdag weds"),
	words.NewSet("donnerstag donnerstags do jeudi jeu jueves giovedi donderdag"),
	words.NewSet("freitag freitags fr vendredi ven viernes venerdi vrijdag"),
	words.NewSet("samstag samstags sa samedi sam sabado sabato zaterdag"),
}

const shortestAbbreviation = 3

// parseMonth takes the start of a name, if only one month starts so.
func parseMonth(word string) (time.Month, bool) {
	var found time.Month
	word = words.Plain(word)
	for k, names := range monthNames {
		if len(word) < shortestAbbreviation || !strings.Contains(" "+names, " "+word) {
			continue
		}
		if found != 0 {
			return 0, false
		}
		found = time.Month(k + 1)
	}
	return found, found != 0
}

// Weekday reads the name of one.
func Weekday(word string) (time.Weekday, bool) {
	word = words.Plain(word)
	for day := time.Sunday; day <= time.Saturday; day++ {
		english := strings.ToLower(day.String()) + "s"
		if len(word) >= shortestAbbreviation && strings.HasPrefix(english, word) || weekdayNames[day][word] {
			return day, true
		}
	}
	return 0, false
}

var (
	dateToken  = regexp.MustCompile(`\d+|\pL+`)
	serial     = regexp.MustCompile(`^[3-6]\d{4}(?:[.,]\d+)?$`)
	dateFiller = words.NewSet("st nd rd th of the de del le el er den")
	// A range or list of days, whose second number must not pass for a short year.
	daysAfterMonth = regexp.MustCompile(`\pL\.? +\d{1,2}\pL* ?[-–/&] ?\d{1,2}\pL*$`)
)

// dateParts is a date taken apart.
type dateParts struct {
	numbers     []string
	month       time.Month // if it is named
	beforeMonth int        // how many numbers come first
	weekday     time.Weekday
	hasWeekday  bool
}

func splitDate(text string) (dateParts, bool) {
	var p dateParts
	for _, token := range dateToken.FindAllString(text, -1) {
		month, isMonth := parseMonth(token)
		weekday, isWeekday := Weekday(token)
		switch {
		case words.IsNumber(token):
			p.numbers = append(p.numbers, token)
		case isMonth && p.month == 0:
			p.month, p.beforeMonth = month, len(p.numbers)
		case isWeekday && !p.hasWeekday:
			p.weekday, p.hasWeekday = weekday, true
		case !dateFiller.Has(token):
			return p, false
		}
	}
	if len(p.numbers) == 1 && len(p.numbers[0]) == len("20270125") && p.month == 0 {
		digits := p.numbers[0]
		p.numbers = []string{digits[:4], digits[4:6], digits[6:]}
	}
	wanted := 3
	if p.month != 0 {
		wanted = 2
	}
	oddLength := func(number string) bool { return len(number) > 4 || len(number) == 3 }
	if len(p.numbers) != wanted || slices.ContainsFunc(p.numbers, oddLength) {
		return p, false
	}
	if len(p.numbers[0]) == 4 {
		return p, true
	}
	return p, p.beforeMonth < 2 && len(p.numbers[wanted-1]) > 1 && !daysAfterMonth.MatchString(text)
}

// Date reads a date. A numeric date whose day and month could be swapped needs an
// order; otherwise the order that it shows is returned.
func Date(text string, order Order) (time.Time, Order, error) {
	text = narrow(text)
	parts, ok := splitDate(text)
	if !ok && serial.MatchString(text) {
		return time.Time{}, order, fmt.Errorf("cannot read the date %s, which is a spreadsheet's number for one; format the column as dates", text)
	}
	if !ok {
		return time.Time{}, order, fmt.Errorf("%w %s; write it with its year, like 2027-01-25", errUnreadable, cells.Excerpt(text))
	}
	n := make([]int, len(parts.numbers))
	for k, number := range parts.numbers {
		n[k], _ = strconv.Atoi(number) // at most four digits
	}
	year, month, day, shown := n[len(n)-1], int(parts.month), n[0], UnknownOrder
	dotted := strings.Count(text, ".") >= 2 // dots are written day first everywhere
	switch {
	case len(parts.numbers[0]) == 4 || order == YearFirst && month == 0 && len(parts.numbers[2]) < 4:
		year, day = n[0], n[len(n)-1]
		if month == 0 {
			month = n[1]
		}
	case month != 0:
	case n[0] == n[1]:
		month = n[1]
	case n[0] > 12 || n[1] <= 12 && (order == DayFirst || dotted && order == UnknownOrder):
		month, shown = n[1], DayFirst
	case n[1] > 12 || order == MonthFirst:
		month, day, shown = n[0], n[1], MonthFirst
	default:
		return time.Time{}, order, fmt.Errorf("the date %s is %w; write it like 2027-01-25", cells.Excerpt(text), ErrAmbiguous)
	}
	if year < 100 {
		year = 1970 + (year+30)%100
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if date.Day() != day || int(date.Month()) != month || year < 1900 {
		return time.Time{}, order, errors.New("there is no date " + cells.Excerpt(text))
	}
	if parts.hasWeekday && parts.weekday != date.Weekday() {
		return time.Time{}, order, &weekdayError{text: text, date: date}
	}
	return date, shown, nil
}

const oneClock = `\d{1,2}(?::\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]\.?m\.?|h|uhr)?|(?:\.\d\d)?\s*(?:[ap]\.?m\.?|uhr)|h\d\d)`

var clockInDate = regexp.MustCompile(`(?i)(?:[\s\pZ,]+(?:at |um |à |@ ?)?|T)(` + oneClock + `(?:\s*(?:-|–|to)\s*` + oneClock + `)?)Z?$`)

// SplitClock separates a time of day, or a range of two, from the end of a date.
func SplitClock(text string) (date, clock string) {
	text = narrow(text)
	if found := clockInDate.FindStringSubmatchIndex(text); found != nil {
		return text[:found[0]], text[found[2]:found[3]]
	}
	return text, ""
}
