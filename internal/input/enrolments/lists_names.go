package enrolments

import (
	"regexp"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

// warnOfSplitName is for lists that are split at commas, which a name may hold too.
func (l *layout) warnOfSplitName(lists []string) {
	name := splitName(lists)
	if name != "" {
		l.r.Account.Warn(account.Guess, cells.Place{File: l.Sheet.Source, Line: l.Header.Line},
			"%s is read as two exams; if it is one, put semicolons between the exams of a list", cells.Excerpt(name))
	}
}

// sequel matches what ends a name, and is none by itself.
var sequel = regexp.MustCompile(`^(?:I{1,3}|IV|\d|(?i:part|paper|level|teil|partie|parte) \w{1,3})$`)

// splitName finds two neighbours that look like one name: the first leaves a bracket or a quote open, or the second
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
