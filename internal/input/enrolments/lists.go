package enrolments

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

var separatorNames = map[string]string{"space": " ", "newline": "\n", "and": " and ", "dash": " - "}

// Names hold the weak separators often, and the strong ones seldom.
var weakSeparators = []string{"/", "+", "&", " and ", " - ", " "}

// findLists decides whether the cells of one side hold lists, and what separates their items.
func (l *layout) findLists(s, other *side, of *role) {
	option := l.r.Options.ListSeparator
	if option == tabular.None || len(s.keys) == 0 || len(s.keys[0]) > 1 {
		return
	}
	var values []string
	for _, k := range s.keys[:min(len(s.keys), guessedColumns)] {
		values = append(values, l.Values(k)...)
	}
	// Where a cell holds them all, the other side needs only one row for each id.
	oneRowEach := len(other.keys) == 1 && l.NamesRows(other.keys[0]) || other.headings != nil
	plural := l.Meaning(s.keys[0][0]).Plural || oneRowEach && other.separators == nil && (l.r.Options.Layout == tabular.ListsLayout || s.basis == guessed && l.hasLongLists(s))
	if tabular.All(values, tabular.IsBracketed) || slices.ContainsFunc(values, tabular.IsBracketedList) {
		s.separators = []string{tabular.Brackets}
	}
	switch {
	case option != "" && (of == examRole || plural || oneRowEach && other.separators == nil):
		separator := cmp.Or(separatorNames[option], option)
		if l.r.Options.Layout == "" || slices.ContainsFunc(values, func(value string) bool { return strings.Contains(value, separator) }) {
			s.separators = append(s.separators, separator)
		}
	case option == "" && l.r.Options.Allows(tabular.ListsLayout, tabular.BlocksLayout):
		for _, separator := range slices.Concat(tabular.StrongSeparators, weakSeparators) {
			var items []string
			for _, value := range values {
				items = tabular.Split(items, value, s.separators)
			}
			switch evidence := weighList(items, separator, oneRowEach); {
			case evidence.convincing(oneRowEach, plural):
				s.separators = append(s.separators, separator)
				if separator != "," || of != examRole {
					continue
				}
				if name := splitName(items); name != "" {
					l.r.Account.Warn(account.Guess, l.Place(), "%s is read as two exams; if it is one, put semicolons between the exams of a list", cells.Excerpt(name))
				}
			case evidence.example != "" && oneRowEach && plural && (evidence.strong || evidence.shared && (evidence.alone || evidence.codes)) && s.separators == nil:
				l.r.Account.Warn(account.Guess, l.Header.Place, "%s is read as one %s; if it is a list, %s", cells.Excerpt(evidence.example), of.noun, l.r.Account.Set("--list-separator", strconv.Quote(separator)))
			}
		}
	}
	if s.separators != nil {
		l.r.Account.Note(account.Guess, l.Place(), "%s holds lists, split at %q; %s none keeps each cell whole", l.KeyName(s.keys[0]), s.separators, l.r.Account.Option("--list-separator"))
	}
}

// hasLongLists reports whether some cell has more items than a name such as "Lee, Ann" would.
func (l *layout) hasLongLists(s *side) bool {
	return slices.ContainsFunc(l.Values(s.keys[0]), func(value string) bool { return len(tabular.Split(nil, value, tabular.StrongSeparators)) > 2 })
}

// listEvidence is what the values of a column say about one separator.
type listEvidence struct {
	example   string // a value that it splits
	strong    bool
	separator string
	codes     bool // every item looks like a code, and like the others in its value
	numbers   bool // every item is a short number, as in 18,01
	shared    bool // some item is in two values
	alone     bool // some item is a value by itself
	pattern   bool // the values are one id in parts, as in 2020/1234
	composed  bool // some value is made wholly of other values
}

func weighList(values []string, separator string, oneRowEach bool) listEvidence {
	e := listEvidence{strong: slices.Contains(tabular.StrongSeparators, separator), separator: separator, codes: true, numbers: true}
	if !slices.ContainsFunc(values, func(value string) bool { return strings.Contains(value, separator) }) {
		return e
	}
	e.pattern = isPattern(values, separator)
	whole, seenIn := map[string]bool{}, map[string]string{}
	for _, value := range values {
		whole[value] = true
	}
	for _, value := range values {
		items := tabular.Split(nil, value, []string{separator})
		for _, item := range items {
			e.shared = e.shared || seenIn[item] != "" && seenIn[item] != value
			seenIn[item] = value
		}
		if len(items) < 2 {
			continue
		}
		e.example = value
		e.codes = e.codes && tabular.All(items, func(item string) bool {
			return tabular.IsCode(item) && (e.strong && oneRowEach || alike(item, items[0]))
		})
		e.numbers = e.numbers && len(items) == 2 && tabular.All(items, func(item string) bool { return len(item) <= 2 && tabular.IsDigit(item[0]) })
		e.alone = e.alone || slices.ContainsFunc(items, func(item string) bool { return whole[item] })
		e.composed = e.composed || tabular.All(items, func(item string) bool { return whole[item] })
	}
	return e
}

// isPattern reports whether all values have as many parts, each of which keeps its
// position, and some of which are no whole id.
func isPattern(values []string, separator string) bool {
	positions := map[string]int{}
	count, fragments := len(tabular.Split(nil, values[0], []string{separator})), false
	for _, value := range values {
		items := tabular.Split(nil, value, []string{separator})
		for k, item := range items {
			if before, seen := positions[item]; seen && before != k || len(items) != count {
				return false
			}
			positions[item] = k
			fragments = fragments || !tabular.CourseCode.MatchString(item) && !tabular.StudentCode.MatchString(item)
		}
	}
	return fragments
}

// alike tells two codes from a code and its section, as in BIO101/02.
func alike(a, b string) bool {
	return unicode.IsDigit(rune(a[0])) == unicode.IsDigit(rune(b[0])) && 2*len(a) >= len(b) && 2*len(b) >= len(a)
}

func (e listEvidence) convincing(oneRowEach, plural bool) bool {
	codes := e.codes && (!e.numbers || plural || e.alone)
	switch {
	case e.example == "":
		return false
	case e.strong:
		return codes || oneRowEach && (e.composed || plural && e.separator != "," || e.shared && (plural || e.alone))
	}
	return oneRowEach && !e.pattern && (codes && (plural || e.alone || e.separator == " " && e.shared) || plural && e.composed)
}

// sequel matches what ends a name, and is none by itself.
var sequel = regexp.MustCompile(`^(?:I{1,3}|IV|\d|(?i:part|paper|level|teil|partie|parte) \w{1,3})$`)

// splitName finds two neighbours at a comma that look like one name: the first leaves a bracket or a quote open, or the second
// is a sequel, or they are not both codes and, in several different lists, one never comes without the other.
func splitName(lists []string) string {
	type pair struct{ first, second string }
	var pairs []pair
	uses, together, seen := map[string]int{}, map[pair]int{}, map[string]bool{}
	for _, list := range lists {
		if seen[list] {
			continue
		}
		seen[list] = true
		items := tabular.Split(nil, list, []string{","})
		for k, item := range items {
			uses[item]++
			if k > 0 {
				p := pair{first: items[k-1], second: item}
				together[p]++
				pairs = append(pairs, p)
			}
		}
	}
	for _, p := range pairs {
		open := strings.Count(p.first, "(") > strings.Count(p.first, ")") || strings.Count(p.first, `"`)%2 == 1
		count := together[p]
		inseparable := count > 1 && uses[p.first] == count && uses[p.second] == count
		ends := sequel.MatchString(p.second) && !sequel.MatchString(p.first) && tabular.IsWordOrSign(p.first)
		if open || ends || inseparable && (!tabular.IsCode(p.first) || !tabular.IsCode(p.second)) {
			return p.first + ", " + p.second
		}
	}
	return ""
}
