// Package phrase words numbers and lists for people.
package phrase

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

// token matches a verb of a format, or words that agree with a number: {s} or {is|are}.
var token = regexp.MustCompile(`%[-+#.*\d\[\]]*[a-z%]|\{[a-z' |]*\}`)

// Sprintf is fmt.Sprintf for a format whose words agree with the last %d before them, as in "%d exam{s} {is|are} left".
func Sprintf(format string, args ...any) string {
	if !strings.Contains(format, "{") {
		return fmt.Sprintf(format, args...)
	}
	next, one := 0, false
	agreed := token.ReplaceAllStringFunc(format, func(token string) string {
		switch {
		case token[0] == '{':
			return Agree(token, one)
		case token == "%d":
			one = fmt.Sprint(args[next]) == "1"
		case token == "%%":
			return token
		}
		next += 1 + strings.Count(token, "*")
		return token
	})
	return fmt.Sprintf(agreed, args...)
}

// Agree chooses from words in braces.
func Agree(token string, one bool) string {
	singular, plural, both := strings.Cut(token[1:len(token)-1], "|")
	switch {
	case both && !one:
		return plural
	case both || !one:
		return singular
	}
	return ""
}

// Count puts a number before a noun whose plural takes an s.
func Count(n int, noun string) string { return Sprintf("%d %s{s}", n, noun) }

// First lists the first few items, and counts the rest.
func First(items []string, shown int) string {
	if len(items) <= shown+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}

// Brief is First for a list in a sentence.
func Brief(items []string) string { return First(items, 6) }

// Percent writes a share as a percentage. It rounds up, so that a gap never claims more than is proven.
func Percent(share float64, decimals int) string {
	const noise = 1e-9 // of floating point, which must not round an exact share up
	unit := math.Pow10(decimals)
	return fmt.Sprintf("%.*f%%", decimals, max(math.Ceil(share*100*unit-noise), 0)/unit)
}
