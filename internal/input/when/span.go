package when

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ettp-cg/internal/input/cells"
)

// Span is a length of time in one unit.
type Span struct{ Days, Minutes, Slots int }

var (
	numberWords = strings.Fields("zero one two three four five six seven eight nine ten eleven twelve")
	hyphenated  = regexp.MustCompile(`([\pL\d])-(\pL)`)
)

// withDigits lowers a text, and writes its small numbers as digits.
func withDigits(text string) string {
	fields := strings.Fields(hyphenated.ReplaceAllString(strings.ToLower(text), "$1 $2"))
	for k, field := range fields {
		if number := slices.Index(numberWords, field); number >= 0 {
			fields[k] = strconv.Itoa(number)
		}
	}
	return strings.Join(fields, " ")
}

var (
	freeOf  = regexp.MustCompile(`(free |clear |empty |rest )`)
	counted = regexp.MustCompile(`^(\d{1,6})? ?` + freeOf.String() + `?(?:calendar |consecutive )?` +
		`(?:(d|days?|tag(?:en?)?|jours?|d[ií]as?|giorn[oi])|(weeks?|wochen?|semaines?|semanas?)|(?:time ?)?slots?|periods?|sessions?)$`)
)

// parseSpan takes a unit without a number for one of it.
func parseSpan(text string) (span Span, ok bool) {
	const daysPerWeek = 7
	text = strings.TrimPrefix(strings.TrimPrefix(text, "a "), "an ")
	parts := counted.FindStringSubmatch(text)
	if parts == nil {
		if text == "hour" {
			text = "1 hour"
		}
		minutes, err := Length(cells.Cell{Text: text}, NoUnit)
		return Span{Minutes: minutes}, err == nil && strings.ContainsFunc(text, unicode.IsLetter) && !strings.HasSuffix(text, "am")
	}
	count, err := strconv.Atoi(parts[1])
	if err != nil {
		count = 1
	}
	switch {
	case parts[3] != "":
		span.Days = count
	case parts[4] != "":
		span.Days = daysPerWeek * count
	default:
		span.Slots = count
	}
	if parts[2] != "" && span.Days > 0 { // one clear day between Monday and Wednesday
		span.Days++
	}
	return span, count > 0 && (parts[1] != "" || !strings.HasSuffix(text, "s"))
}

var gapPadding = regexp.MustCompile(`^(?:(?:at least|min\.?|minimum|by|>=|≥) ?)|(?: (?:apart|gap|between|or more))+$`)

// Gap reads the least time between two exams, such as "3 days", "4 hours" or "1 slot".
func Gap(text string) (Span, error) {
	span, ok := parseSpan(gapPadding.ReplaceAllString(withDigits(text), ""))
	if !ok {
		return Span{}, errors.New("cannot read the gap " + cells.Excerpt(text) + `; write it like "3 days", "4 hours" or "1 slot", and put the exams in one cell`)
	}
	return span, nil
}

var (
	limit   = regexp.MustCompile(`^(?:(?:at most|max\.?|maximum|no more than) )?(\d{1,6})(?: ?(?:exams?|papers?))? ?(?:(?:within|in|on)(?: any)?|per|pro|par|each|every|an |a|/) ?(.*)$`)
	bareRun = regexp.MustCompile(`^\d*$`)
)

// Limit reads a number of exams in days or hours, such as "2 in 1 day", "1 in 24 hours" or "3 a week".
func Limit(text string) (count int, span Span, err error) {
	parts := limit.FindStringSubmatch(withDigits(text))
	ok := parts != nil
	if ok {
		count, _ = strconv.Atoi(parts[1]) // the pattern has checked it
		if bareRun.MatchString(parts[2]) {
			parts[2] += "day"
		}
		span, ok = parseSpan(parts[2])
	}
	if !ok || count == 0 || freeOf.MatchString(parts[2]) || span.Slots > 0 {
		return 0, Span{}, errors.New(`the rule needs a limit such as "2 in 1 day", "1 in 24 hours" or "3 a week" under "when", not ` + cells.Excerpt(text))
	}
	return count, span, nil
}
