package sheets

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

var (
	examinerColumn = words.Name{Label: "examiner", Forms: []string{"examiner"}, Also: "exam course name id code other detail"}

	nobody           = words.NewSet("tba tbc tbd staff various unknown nn")
	betweenExaminers = regexp.MustCompile(`(?i)[;\n|/&+]|\s(?:and|und|et)\s`)
	initials         = regexp.MustCompile(`^(?:\p{Lu}\.[ -]?)+$|^\p{Lu}$`)
)

// staffing is one cell of examiners.
type staffing struct {
	cells.Place
	exam, names string
}

// examiner is a person, as first spelt, and their exams.
type examiner struct {
	name  string
	exams []int
}

// examiners lists them by name.
func (m *ruleMaker) examiners() []examiner {
	alone := words.Set{} // the names that fill a cell
	for _, s := range m.staffing {
		alone[words.Plain(s.names)] = true
	}
	found := map[string]examiner{}
	for _, s := range m.staffing {
		for _, name := range m.splitNames(s, alone) {
			person := found[words.Plain(name)]
			found[words.Plain(name)] = examiner{name: cmp.Or(person.name, name), exams: union(person.exams, m.remaining([]string{s.exam}, m.exams))}
		}
	}
	return slices.SortedFunc(maps.Values(found), func(a, b examiner) int { return strings.Compare(a.name, b.name) })
}

func (m *ruleMaker) splitNames(s staffing, alone words.Set) (names []string) {
	if tabular.IsNothing(s.names) {
		return nil
	}
	for _, part := range betweenExaminers.Split(s.names, -1) {
		part = strings.TrimSpace(part)
		items, sure := splitAtCommas(part, alone)
		switch {
		case sure:
		case strings.Contains(s.names, ";"):
			items = []string{part}
		default:
			m.Account.WarnRow(account.Guess, s.Place, `a comma is read as standing between two examiners; if it is part of a name, end each name with ";"`)
		}
		for _, name := range items {
			if nobody.Has(name) {
				m.Account.NoteRow(account.Ignored, s.Place, cells.Excerpt(name)+" is read as no examiner")
			} else if words.Plain(name) != "" {
				names = append(names, name)
			}
		}
	}
	return names
}

// splitAtCommas is not sure of a text that could be a family name and a given one.
func splitAtCommas(text string, alone words.Set) (names []string, sure bool) {
	isID := func(word string) bool {
		return tabular.HasDigit(word) && !words.IsNumber(word) || strings.Contains(word, "@")
	}
	if ids := strings.Fields(strings.ReplaceAll(text, ",", " ")); tabular.All(ids, isID) || tabular.All(ids, words.IsNumber) {
		return ids, true
	}
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		if last := len(names) - 1; last >= 0 && initials.MatchString(item) && !initials.MatchString(names[last]) {
			names[last] += ", " + item
		} else if item != "" {
			names = append(names, item)
		}
	}
	whole := func(name string) bool { return strings.Contains(name, " ") || initials.MatchString(name) }
	return names, len(names) < 2 || tabular.All(names, whole) || slices.ContainsFunc(names, alone.Has)
}

// addExaminers makes a rule like the given one for each examiner. Of exams that are tied together, one stands for all.
func (m *ruleMaker) addExaminers(row *ruleRow, like ettp.Rule) error {
	examiners := m.examiners()
	if len(examiners) == 0 {
		m.Account.Warn(account.Skipped, row.Place, "the rule does nothing, as no exams sheet names an examiner")
		return nil
	}
	_, sitting := m.Instance.Sittings()
	before := len(m.Instance.Rules)
	for _, person := range examiners {
		made := like
		made.Kind, made.Exams = ettp.Apart, nil
		taken := map[int]bool{}
		for _, e := range person.exams {
			if !taken[sitting[e]] && (like.Exams == nil || slices.Contains(like.Exams, e)) {
				taken[sitting[e]] = true
				made.Exams = append(made.Exams, e)
			}
		}
		if len(made.Exams) < 2 {
			continue
		}
		if err := m.add(row, made, person.name); err != nil {
			return err
		}
	}
	if len(m.Instance.Rules) == before {
		m.Account.Note(account.Rule, row.Place, "no examiner has two exams to keep apart")
	}
	return nil
}
