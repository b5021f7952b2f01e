package document

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
)

// brackets, among a side's separators, stands for those round a list such as ['a', 'b'].
const brackets = "[]"

// none is the value of an option that turns a guess off.
const none = "none"

var separatorNames = map[string]string{"space": " ", "newline": "\n", "and": " and ", "dash": " - "}

// Names hold the weak separators often, and the strong ones seldom.
var (
	strongSeparators = []string{"\n", "|", ";", ","}
	weakSeparators   = []string{"/", "+", "&", " and ", " - ", " "}

	bracketed = regexp.MustCompile(`(?s)^(?:\[.*\]|\{.*\}|\(.*\))$`)
	// bracketedList cannot be a remark in brackets: it is empty, or quotes its items, or has digits or commas in square or curly ones.
	bracketedList = regexp.MustCompile(`(?s)^(?:\[\s*\]|[\[{(]\s*['"].*['"]\s*,?\s*[\]})]|[\[{][^\[\]{}]*[\d,;][^\[\]{}]*[\]}])$`)

	code = regexp.MustCompile(`^(?:\p{Lu}{1,8} |\pL{1,8} \d\d)?[^\s,;|]*\d[^\s,;|]*$|^\S+@\S+$`)
)

// split appends the ids in a cell.
func split(ids []string, text string, separators []string) []string {
	if len(separators) == 0 {
		if text == "" {
			return ids
		}
		return append(ids, text)
	}
	separator, rest := separators[0], separators[1:]
	switch separator {
	case brackets:
		if !isBracketed(text) {
			return split(ids, text, rest)
		}
		for _, item := range listItem.FindAllString(text[1:len(text)-1], -1) {
			item = strings.TrimSpace(item)
			if name := unquote(item); name != item && !isCode(name) { // its quotes keep it whole
				ids = split(ids, name, nil)
			} else {
				ids = split(ids, name, rest)
			}
		}
	case " ":
		for _, item := range spacedItem.FindAllString(text, -1) {
			ids = split(ids, item, rest)
		}
	default:
		for item := range strings.SplitSeq(text, separator) {
			ids = split(ids, strings.TrimSpace(item), rest)
		}
	}
	return ids
}

var (
	listItem   = regexp.MustCompile(`'[^']*'|"[^"]*"|[^,;\s][^,;]*`)
	spacedItem = regexp.MustCompile(`\p{Lu}{2,8} \d{3,4}\pL?\b|\S+`) // MATH 101 is one id
)

// isBracketed leaves out a name that only starts and ends with a remark, as in (A) Law (B).
func isBracketed(text string) bool {
	if !bracketed.MatchString(text) {
		return false
	}
	inside := text[1 : len(text)-1]
	opens, closes := strings.IndexByte(inside, text[0]), strings.IndexByte(inside, text[len(text)-1])
	return opens <= closes || isBracketedList(text)
}

func isBracketedList(text string) bool {
	return strings.IndexAny(text, "[{(") == 0 && bracketedList.MatchString(text)
}

func unquote(text string) string {
	if len(text) > 1 && strings.ContainsAny(text[:1], `'"`) && text[len(text)-1] == text[0] {
		return strings.TrimSpace(text[1 : len(text)-1])
	}
	return text
}

// findLists decides whether the cells of one side hold lists, and what separates their items.
func (l *layout) findLists(s, other *side, of *role) {
	option, role := l.r.options.ListSeparator, of.noun
	if option == none || len(s.keys) == 0 || len(s.keys[0]) > 1 {
		return
	}
	var values []string
	for _, k := range s.keys[:min(len(s.keys), guessedColumns)] {
		values = append(values, l.values(k)...)
	}
	// Where a cell holds them all, the other side needs only one row for each id.
	oneRowEach := len(other.keys) == 1 && l.namesRows(other.keys[0]) || other.headings != nil
	plural := l.meaning(s.keys[0][0]).Plural || oneRowEach && other.separators == nil && (l.r.options.Layout == listsLayout || s.basis == guessed && l.hasLongLists(s))
	if all(values, isBracketed) || slices.ContainsFunc(values, isBracketedList) {
		s.separators = []string{brackets}
	}
	switch {
	case option != "" && (role == "exam" || plural || oneRowEach && other.separators == nil):
		separator := cmp.Or(separatorNames[option], option)
		if l.r.options.Layout == "" || slices.ContainsFunc(values, func(value string) bool { return strings.Contains(value, separator) }) {
			s.separators = append(s.separators, separator)
		}
	case option == "" && l.r.options.allows(listsLayout, blocksLayout):
		for _, separator := range slices.Concat(strongSeparators, weakSeparators) {
			var items []string
			for _, value := range values {
				items = split(items, value, s.separators)
			}
			switch evidence := weighList(items, separator, oneRowEach); {
			case evidence.convincing(oneRowEach, plural):
				s.separators = append(s.separators, separator)
				if separator == "," && role == "exam" {
					l.warnOfSplitName(items)
				}
			case evidence.example != "" && oneRowEach && plural && (evidence.strong || evidence.shared && (evidence.alone || evidence.codes)) && s.separators == nil:
				l.r.Account.Warn(account.Guess, l.header.Place, "%s is read as one %s; if it is a list, pass --list-separator %q", cells.Excerpt(evidence.example), role, separator)
			}
		}
	}
	if s.separators != nil {
		at := cells.Place{File: l.sheet.Source, Line: l.header.Line}
		l.r.Account.Note(account.Guess, at, "%s holds lists, split at %q; --list-separator none keeps each cell whole", l.keyName(s.keys[0]), s.separators)
	}
}

// hasLongLists reports whether some cell has more items than a name such as "Lee, Ann" would.
func (l *layout) hasLongLists(s *side) bool {
	return slices.ContainsFunc(l.values(s.keys[0]), func(value string) bool { return len(split(nil, value, strongSeparators)) > 2 })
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
	e := listEvidence{strong: slices.Contains(strongSeparators, separator), separator: separator, codes: true, numbers: true}
	if !slices.ContainsFunc(values, func(value string) bool { return strings.Contains(value, separator) }) {
		return e
	}
	e.pattern = isPattern(values, separator)
	whole, seenIn := map[string]bool{}, map[string]string{}
	for _, value := range values {
		whole[value] = true
	}
	for _, value := range values {
		items := split(nil, value, []string{separator})
		for _, item := range items {
			e.shared = e.shared || seenIn[item] != "" && seenIn[item] != value
			seenIn[item] = value
		}
		if len(items) < 2 {
			continue
		}
		e.example = value
		e.codes = e.codes && all(items, func(item string) bool { return isCode(item) && (e.strong && oneRowEach || alike(item, items[0])) })
		e.numbers = e.numbers && len(items) == 2 && all(items, func(item string) bool { return len(item) <= 2 && isDigit(item[0]) })
		e.alone = e.alone || slices.ContainsFunc(items, func(item string) bool { return whole[item] })
		e.composed = e.composed || all(items, func(item string) bool { return whole[item] })
	}
	return e
}

// isPattern reports whether all values have as many parts, each of which keeps its
// position, and some of which are no whole id.
func isPattern(values []string, separator string) bool {
	positions := map[string]int{}
	count, fragments := len(split(nil, values[0], []string{separator})), false
	for _, value := range values {
		items := split(nil, value, []string{separator})
		for k, item := range items {
			if before, seen := positions[item]; seen && before != k || len(items) != count {
				return false
			}
			positions[item] = k
			fragments = fragments || !courseCode.MatchString(item) && !studentCode.MatchString(item)
		}
	}
	return fragments
}

// isCode also takes a list of codes, which a later separator will split.
func isCode(text string) bool {
	return all(split(nil, text, strongSeparators), code.MatchString)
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
