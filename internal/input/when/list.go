package when

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
)

// Match is the slots that a phrase means.
type Match struct {
	Slots  []int
	Doubts []string // guesses, and parts that match no slot
}

// Slots reads which of the slots, at least one, a phrase means; docs/sheets.md has the grammar.
func Slots(text string, slots []ettp.Slot, order Order) (Match, error) {
	return Overlapping(text, slots, nil, order)
}

// Overlapping is Slots for a closure: it also takes the slots that run into it, given their ends.
func Overlapping(text string, slots []ettp.Slot, ends []time.Time, order Order) (Match, error) {
	p := &parser{slots: slots, ends: ends, order: order}
	holds, err := p.whole(text)
	if err != nil {
		return Match{}, err
	}
	return Match{Slots: p.matching(p.atAnyTime(holds)), Doubts: p.doubts}, nil
}

// Onsets finds the slots after whose end a closure begins, before the given later ends. It returns the minutes from their start to that.
func Onsets(text string, slots []ettp.Slot, ends, later []time.Time, order Order) map[int]int {
	p := &parser{slots: slots, ends: ends, order: order}
	holds, err := p.whole(text)
	onsets := map[int]int{}
	for t := 0; t < len(slots) && err == nil; t++ {
		if p.atAnyTime(holds)(t) {
			continue
		}
		for p.elapsed = ends[t].Sub(slots[t].Start); p.elapsed < later[t].Sub(slots[t].Start); p.elapsed += time.Minute {
			if p.atMinute(holds, t) {
				onsets[t] = int(p.elapsed.Minutes())
				break
			}
		}
	}
	return onsets
}

// atMinute tries a period in the elapsed minute and the next, so that one which only names a start does not count.
func (p *parser) atMinute(holds period, t int) bool {
	if !holds(t) {
		return false
	}
	p.elapsed += time.Minute
	defer func() { p.elapsed -= time.Minute }()
	return holds(t)
}

func (p *parser) whole(text string) (period, error) {
	const longestPhrase = 20_000
	if len(text) > longestPhrase {
		return nil, fmt.Errorf("the slots take more than the limit of %d characters", longestPhrase)
	}
	halves := exception.Split(normalise(text), 2)
	wanted := period(func(int) bool { return true })
	unwanted := period(func(int) bool { return false })
	var err error
	if len(halves) == 1 || !everything.MatchString(halves[0]) {
		wanted, err = p.list(halves[0])
		if len(halves) == 2 && strings.ContainsAny(halves[1], ";\n") {
			p.doubt("all of %s is read as the exception", cells.Excerpt(halves[1]))
		}
	}
	if err == nil && len(halves) == 2 {
		unwanted, err = p.list(halves[1])
	}
	return func(t int) bool { return wanted(t) && !unwanted(t) }, err
}

// atAnyTime tries a period at the start of a slot and through it. It steps back from the
// last minute, and so passes over round times, which by themselves name only starts.
func (p *parser) atAnyTime(holds period) period {
	if p.ends == nil {
		return holds
	}
	const step = 5 * time.Minute
	return func(t int) bool {
		defer func() { p.elapsed = 0 }()
		found := holds(t)
		for p.elapsed = p.ends[t].Sub(p.slots[t].Start) - time.Minute; !found && p.elapsed > 0; p.elapsed -= step {
			found = holds(t)
		}
		return found
	}
}

const (
	dayNumber = `\d{1,2}(?:st|nd|rd|th|\.)?`
	monthWord = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\pL*`
)

var (
	exception  = regexp.MustCompile(`,? ?\b(?:except(?: for)?|but not|not|excluding) `)
	everything = regexp.MustCompile(`^(?:(?:any|all|every)(?: ?(?:time|day|slot)s?)?)?$`)
	spaces     = regexp.MustCompile(`[\pZ\t]+`)
	joiner     = regexp.MustCompile(`, (?:or|and) |[,;\n&]| (?:or|and|oder|und|et|ou) `)

	// rewrites take out the commas, slashes and "and"s that do not separate alternatives, and the reverse.
	rewrites = []struct {
		pattern *regexp.Regexp
		to      string
	}{
		{regexp.MustCompile(`[‐‑‒–—−]`), "-"},
		{regexp.MustCompile(`[()]`), ""},
		{regexp.MustCompile(`\bbetween ([^,;]+?) (?:and|&) `), "$1 to "},
		{regexp.MustCompile(`(^|[,;] ?| )(?:<>|!=?|≠) ?`), "${1}not "},
		{regexp.MustCompile(`(?:\bon or after |\bno(?:t)? earlier than |(?:>=|≥) ?)`), "from "},
		{regexp.MustCompile(`(?:\bon or before |\bup to |\bno(?:t)? later than |(?:<=|≤) ?)`), "until "},
		{regexp.MustCompile(`(^|[,;] ?| )< ?`), "${1}before "},
		{regexp.MustCompile(`(^|[,;] ?| )> ?`), "${1}after "},
		{regexp.MustCompile(`(?: ?\+| (?:or|and) (?:later|after))($|[,;\n])`), " onwards$1"},
		{regexp.MustCompile(`(^|[,;\n] ?)([^,;\n]+?) or (?:earlier|before)($|[,;\n])`), "${1}until $2$3"},
		{regexp.MustCompile(`\b(?:w/[cb]|week (?:commencing|beginning|starting)) ?`), weekFrom},
		{regexp.MustCompile(`(\pL{3,}\.? ` + dayNumber + `(?:(?: ?- ?|, | or | and | to )` + dayNumber + `)*|\d ` + monthWord + `), (\d{4}(?:$|[^-/.]))`), "$1 $2"},
		{regexp.MustCompile(`\b((?:mon|tue|wed|thu|fri|sat|sun)\pL*), (` + dayNumber + ` ` + monthWord + `|` + monthWord + ` \d)`), "$1 $2"},
		{regexp.MustCompile(`(\pL) ?/ ?(\pL)`), "$1 or $2"},
		{regexp.MustCompile(`(^| )(` + dayNumber + `)/(` + dayNumber + ` ` + monthWord + `)`), "$1$2 or $3"},
	}
)

func normalise(text string) string {
	text = spaces.ReplaceAllString(strings.ToLower(narrow(text)), " ")
	for _, rewrite := range rewrites {
		text = rewrite.pattern.ReplaceAllString(text, rewrite.to)
	}
	return strings.TrimSpace(text)
}

// joint is what stands between two items of a list.
type joint int

const (
	comma joint = iota
	or
	and
	semicolon
)

func jointOf(text string) joint {
	switch strings.Trim(text, ", ") {
	case "":
		return comma
	case "or", "oder", "ou":
		return or
	case ";", "\n":
		return semicolon
	}
	return and
}

func anyJoint(items []item, joints ...joint) bool {
	return slices.ContainsFunc(items, func(i item) bool { return slices.Contains(joints, i.joint) })
}

// item is one alternative of a list.
type item struct {
	text  string
	joint joint // to the one before
}

func splitList(text string) []item {
	var items []item
	before := comma
	for text != "" {
		at := joiner.FindStringIndex(text)
		if at == nil {
			at = []int{len(text), len(text)}
		}
		if part := strings.TrimSpace(text[:at[0]]); part != "" {
			items = append(items, item{text: part, joint: before})
		}
		before = jointOf(text[at[0]:at[1]])
		text = text[at[1]:]
	}
	return items
}

func (p *parser) list(text string) (period, error) {
	items := splitList(text)
	if items == nil {
		return nil, errors.New(`the rule needs slots, dates or times under "when"`)
	}
	if p.dated() {
		if err := p.shareMonths(items); err != nil {
			return nil, err
		}
		items = p.joinDaysAndTimes(items)
		p.shareDaysAndTimes(items)
	}
	var periods []period
	for k, item := range items {
		holds, err := p.phrase(item.text)
		if errors.Is(err, errUnreadable) {
			return nil, fmt.Errorf(`cannot read %s; write slots like "7 June", "7-11 June", "Friday pm", "before 14 June" or "7 June 14:00 to 9 June 09:00"`, cells.Excerpt(item.text))
		}
		if err != nil {
			return nil, err
		}
		if k > 0 && (item.joint == and || item.joint == comma) && p.enclose(items[k-1].text, item.text) {
			if item.joint == comma {
				p.doubt("%s is read as both at once; to say so, put \"and\" between", cells.Excerpt(items[k-1].text+", "+item.text))
			}
			opening := periods[len(periods)-1]
			periods[len(periods)-1] = func(t int) bool { return opening(t) && holds(t) }
			continue
		}
		if len(items) > 1 && p.matching(p.atAnyTime(holds)) == nil {
			p.doubt("no slot of the calendar matches %s", cells.Excerpt(item.text))
		}
		periods = append(periods, holds)
	}
	either := func(t int) bool { return slices.ContainsFunc(periods, func(holds period) bool { return holds(t) }) }
	mixed := slices.ContainsFunc(items, func(i item) bool { return p.unitOf(i.text) != p.unitOf(items[0].text) })
	if mixed && len(p.matching(either)) == len(p.slots) {
		p.doubt("%s is read as any of them, which is every slot", cells.Excerpt(text))
	}
	return either, nil
}
