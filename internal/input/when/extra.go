package when

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"ettp-cg/internal/input/cells"
)

// Extra is a student's extra time.
type Extra struct {
	Percent, Minutes int
	Doubt            string
}

func (e Extra) String() string {
	switch {
	case e.Minutes == 0:
		return fmt.Sprintf("%d%%", e.Percent)
	case e.Percent == 0:
		return fmt.Sprintf("%d min", e.Minutes)
	}
	return fmt.Sprintf("%d%% and %d min", e.Percent, e.Minutes)
}

const decimal = `(\d{1,4}(?:\.\d+)?)`

var (
	extraWords = strings.NewReplacer("timeandahalf", "50%", "timeandaquarter", "25%", "doubletime", "100%", "extratime", "", "extra", "", "percent", "%", "×", "x", "plus", "+")
	bareNumber = regexp.MustCompile(`^` + decimal + `$`)
	twoAmounts = regexp.MustCompile(`^(.*%)(?:\+|and|&)(.+)$`)

	// shares are the ways to write a part of the duration, with what makes a percentage of their number.
	shares = []struct {
		pattern       *regexp.Regexp
		scale, offset float64
	}{
		{pattern: regexp.MustCompile(`^` + decimal + `%$`), scale: 1},
		{pattern: regexp.MustCompile(`^` + decimal + minuteWords + `(?:per|an|a|/|pro|par|each|every)` + hourWords + `$`), scale: 100.0 / 60},
		{pattern: regexp.MustCompile(`^` + decimal + `x$`), scale: 100, offset: -100},
		{pattern: regexp.MustCompile(`^x` + decimal + `$`), scale: 100, offset: -100},
	}
)

// ExtraTime reads "25%", "30 min", "15 min per hour", "1.5x" or "25% + 10 min". A bare number
// is in the given unit, which is written as in a cell, and is refused without one.
func ExtraTime(cell, unit string) (extra Extra, err error) {
	const mostPercent, mostMinutes = 400, minutesPerDay
	const advice = `write it like "25%", "30 min" or "15 min per hour"`
	text := strings.TrimPrefix(extraWords.Replace(fractions.Replace(compact(cell))), "+")
	if bareNumber.MatchString(text) {
		number, _ := strconv.ParseFloat(text, 64) // the pattern has checked it
		if number == 0 {
			return Extra{}, nil
		}
		// Under "%", 0.25 and 1.25 are more likely a share that has lost its format.
		if unit == "" || unit == "%" && number <= 2 {
			return Extra{}, fmt.Errorf("the extra time %s is ambiguous; %s", cells.Excerpt(cell), advice)
		}
		text += compact(unit)
	}
	length := text
	if parts := twoAmounts.FindStringSubmatch(text); parts != nil {
		text, length = parts[1], parts[2]
	}
	exact, isShare := percentage(text)
	if !isShare || length != text {
		extra.Minutes, err = extraMinutes(length)
	}
	if err != nil || !isShare && length != text || exact < 0 || exact > mostPercent || extra.Minutes > mostMinutes {
		return Extra{}, fmt.Errorf("cannot read the extra time %s; %s", cells.Excerpt(cell), advice)
	}
	const noise = 1e-6
	extra.Percent = int(math.Ceil(exact - noise))
	if float64(extra.Percent) > exact+noise {
		extra.Doubt = fmt.Sprintf("the extra time %s is rounded up to %d%%", cells.Excerpt(cell), extra.Percent)
	} else if extra.Percent > 100 && strings.HasSuffix(text, "%") {
		extra.Doubt = fmt.Sprintf("%s is read as added to the exam's duration, which it more than doubles", cells.Excerpt(cell))
	}
	return extra, nil
}

func percentage(text string) (percent float64, found bool) {
	for _, share := range shares {
		if parts := share.pattern.FindStringSubmatch(text); parts != nil {
			number, _ := strconv.ParseFloat(parts[1], 64) // the pattern has checked it
			return number*share.scale + share.offset, true
		}
	}
	return 0, false
}

var noTime = regexp.MustCompile(`^0+(?::00)*(?:` + minuteWords + `|` + hourWords + `)?$`)

// extraMinutes is Length, but takes no time at all, and no number without a unit.
func extraMinutes(text string) (int, error) {
	if noTime.MatchString(text) {
		return 0, nil
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil || text == "" {
		return 0, strconv.ErrSyntax
	}
	if minutes, past := strings.CutPrefix(text, "12:"); past && strings.HasSuffix(text, "am") { // a spreadsheet took 0:30 for a time of day
		text = "0:" + strings.TrimSuffix(minutes, "am")
	}
	return Length(cells.Cell{Text: text}, NoUnit)
}
