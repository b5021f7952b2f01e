package enrolments

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// The halves of a code in two columns, such as BIO and 101.
var (
	numberColumn = words.Name{Label: "number", Forms: []string{"catalogue", "course/unit/exam", "number/code"}, Also: "course id code number"}

	courseNumber = regexp.MustCompile(`^\pL?\d{1,5}(?:[.-]?\pL{1,3}|\.\d{1,2})?$`)
)

// withTwoPartCode puts a code in two columns in the place of its halves.
func (t *enrolmentTable) withTwoPartCode(candidates []tabular.Candidate, student tabular.Key) []tabular.Candidate {
	for _, number := range t.Candidates(numberColumn) {
		if !number.Meaning.Known() || number.Key[0] == student[0] || !tabular.Most(t.Values(number.Key), courseNumber.MatchString) {
			continue
		}
		if !number.Meaning.Has("catalogue", "course", "unit", "exam") && t.Repeats(number.Key) == 0 && t.CountsRows(number.Key[0]) || t.countsWithin(student, number.Key) {
			continue
		}
		for _, prefix := range t.Candidates(tabular.PrefixColumn) {
			if t.joins(prefix, number, candidates, student) {
				return t.replaceHalves(candidates, prefix, number)
			}
		}
	}
	return candidates
}

func (t *enrolmentTable) isHalves(prefix, number int) bool {
	return t.Meaning(prefix).Has("subject", "department") && numberColumn.Fits(t.Meaning(number)) &&
		tabular.Most(t.Values(tabular.Key{prefix}), tabular.HasNoDigit) && tabular.Most(t.Values(tabular.Key{number}), courseNumber.MatchString)
}

// isShortPrefix tells BIO from a title.
func isShortPrefix(value string) bool {
	return len(value) <= len("BIOCHEM") && value == strings.ToUpper(value)
}

// lookLikeHalves is isHalves for columns that no header names.
func (t *enrolmentTable) lookLikeHalves(prefix, number int) bool {
	letters := t.Values(tabular.Key{prefix})
	return tabular.Most(letters, tabular.HasNoDigit) && (tabular.Most(letters, isShortPrefix) || t.isBareSubject(tabular.Key{prefix})) && tabular.Most(t.Values(tabular.Key{number}), longNumber.MatchString)
}

// isBareSubject recognises a column that may be only the first half of a code.
func (t *enrolmentTable) isBareSubject(k tabular.Key) bool {
	return len(k) == 1 && t.Meaning(k[0]).Has("subject") && tabular.Most(t.Values(k), tabular.HasNoDigit)
}

// scoreOf is that of a half among the candidates, or else that of a name.
func scoreOf(candidates []tabular.Candidate, half tabular.Candidate) (score int, listed bool) {
	k := slices.IndexFunc(candidates, func(c tabular.Candidate) bool { return c.Key[0] == half.Key[0] })
	if k < 0 {
		return tabular.NamedExam, false
	}
	return candidates[k].Score, true
}

// joins reports whether a number needs the prefix to name an exam.
func (t *enrolmentTable) joins(prefix, number tabular.Candidate, candidates []tabular.Candidate, student tabular.Key) bool {
	certain := prefix.Meaning.Has("subject") && number.Meaning.Has("catalogue")
	if !prefix.Meaning.Known() || prefix.Key[0] == number.Key[0] || !t.Filled(prefix.Key[0]) || !certain && !tabular.Most(t.Values(prefix.Key), tabular.HasNoDigit) {
		return false
	}
	numberScore, listed := scoreOf(candidates, number)
	prefixScore, _ := scoreOf(candidates, prefix)
	standsAlone := listed && !number.Meaning.Has("catalogue")
	if prefix.Meaning.Has("department") && standsAlone && t.Repeats(student) > 0 && t.Determines(student, prefix.Key) {
		return false // it is the student's department
	}
	// A title beside a number adds nothing to it.
	short := tabular.Most(t.Values(prefix.Key), isShortPrefix)
	if certain || short && (!standsAlone || numberScore >= prefixScore && prefix.Meaning.Has("subject")) {
		return true
	}
	// The rows may be sorted by subject, so only all of them can show that a number is used twice.
	prefixes := map[string]string{}
	for row, err := range t.Sheet.Rows {
		if err != nil {
			return false // reading the rows reports it
		}
		first, second := prefix.Key.Text(row), number.Key.Text(row)
		if first == "" || second == "" || t.Judge(row) != "" {
			continue
		}
		if before, known := prefixes[second]; known && before != first {
			return true
		}
		prefixes[second] = first
	}
	return false
}

func (t *enrolmentTable) replaceHalves(candidates []tabular.Candidate, prefix, number tabular.Candidate) []tabular.Candidate {
	numberScore, _ := scoreOf(candidates, number)
	prefixScore, _ := scoreOf(candidates, prefix)
	pair := tabular.Candidate{Key: tabular.Key{prefix.Key[0], number.Key[0]}, Score: min(numberScore, prefixScore, tabular.CourseIDs+1)}
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c tabular.Candidate) bool { return slices.Contains(pair.Key, c.Key[0]) })
	for k, c := range candidates {
		if c.Meaning.Has("class") { // a class is one section of a course
			candidates[k].Score = max(c.Score, pair.Score+1)
		}
	}
	if prefix.Meaning.Has("department") && !number.Meaning.Has("catalogue") {
		pair.Caveat = "an exam is named by " + t.KeyName(pair.Key) + " together; " + t.r.Account.Option("--exam-column") + " names others"
	}
	candidates = append(candidates, pair)
	slices.SortStableFunc(candidates, tabular.ByScore)
	return candidates
}
