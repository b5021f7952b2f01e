package document

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/words"
)

// The halves of a code in two columns, such as BIO and 101.
var (
	prefixColumn = words.Name{Label: "subject", Forms: []string{"subject", "course/unit", "department"}, Also: "course id code name"}
	numberColumn = words.Name{Label: "number", Forms: []string{"catalogue", "course/unit/exam", "number/code"}, Also: "course id code number"}

	courseNumber = regexp.MustCompile(`^\pL?\d{1,5}(?:[.-]?\pL{1,3}|\.\d{1,2})?$`)
)

// withTwoPartCode puts a code in two columns in the place of its halves.
func (t *table) withTwoPartCode(candidates []candidate, student key) []candidate {
	for _, number := range t.candidates(numberColumn) {
		if !number.meaning.Known() || number.key[0] == student[0] || !most(t.values(number.key), courseNumber.MatchString) {
			continue
		}
		if !number.meaning.Has("catalogue", "course", "unit", "exam") && t.repeats(number.key) == 0 && t.countsRows(number.key[0]) || t.countsWithin(student, number.key) {
			continue
		}
		for _, prefix := range t.candidates(prefixColumn) {
			if t.joins(prefix, number, candidates, student) {
				return t.replaceHalves(candidates, prefix, number)
			}
		}
	}
	return candidates
}

func (t *table) isHalves(prefix, number int) bool {
	return t.meaning(prefix).Has("subject", "department") && numberColumn.Fits(t.meaning(number)) &&
		most(t.values(key{prefix}), hasNoDigit) && most(t.values(key{number}), courseNumber.MatchString)
}

// isShortPrefix tells BIO from a title.
func isShortPrefix(value string) bool {
	return len(value) <= len("BIOCHEM") && value == strings.ToUpper(value)
}

// lookLikeHalves is isHalves for columns that no header names.
func (t *table) lookLikeHalves(prefix, number int) bool {
	letters := t.values(key{prefix})
	return most(letters, hasNoDigit) && (most(letters, isShortPrefix) || t.isBareSubject(key{prefix})) && most(t.values(key{number}), longNumber.MatchString)
}

// isBareSubject recognises a column that may be only the first half of a code.
func (t *table) isBareSubject(k key) bool {
	return len(k) == 1 && t.meaning(k[0]).Has("subject") && most(t.values(k), hasNoDigit)
}

func scoreOf(candidates []candidate, half candidate) (score int, listed bool) {
	k := slices.IndexFunc(candidates, func(c candidate) bool { return c.key[0] == half.key[0] })
	if k < 0 {
		return namedExam, false
	}
	return candidates[k].score, true
}

// joins reports whether a number needs the prefix to name an exam.
func (t *table) joins(prefix, number candidate, candidates []candidate, student key) bool {
	certain := prefix.meaning.Has("subject") && number.meaning.Has("catalogue")
	if !prefix.meaning.Known() || prefix.key[0] == number.key[0] || !t.filled(prefix.key[0]) || !certain && !most(t.values(prefix.key), hasNoDigit) {
		return false
	}
	numberScore, listed := scoreOf(candidates, number)
	prefixScore, _ := scoreOf(candidates, prefix)
	standsAlone := listed && !number.meaning.Has("catalogue")
	if prefix.meaning.Has("department") && standsAlone && t.repeats(student) > 0 && t.determines(student, prefix.key) {
		return false // it is the student's department
	}
	// A title beside a number adds nothing to it.
	short := most(t.values(prefix.key), isShortPrefix)
	if certain || short && (!standsAlone || numberScore >= prefixScore && prefix.meaning.Has("subject")) {
		return true
	}
	// The rows may be sorted by subject, so only all of them can show that a number is used twice.
	prefixes := map[string]string{}
	for row, err := range t.sheet.Rows {
		if err != nil {
			return false // reading the rows reports it
		}
		first, second := prefix.key.text(row), number.key.text(row)
		if first == "" || second == "" || t.judge(row) != "" {
			continue
		}
		if before, known := prefixes[second]; known && before != first {
			return true
		}
		prefixes[second] = first
	}
	return false
}

func (t *table) replaceHalves(candidates []candidate, prefix, number candidate) []candidate {
	numberScore, _ := scoreOf(candidates, number)
	prefixScore, _ := scoreOf(candidates, prefix)
	pair := candidate{key: key{prefix.key[0], number.key[0]}, score: min(numberScore, prefixScore, courseIDs+1)}
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return slices.Contains(pair.key, c.key[0]) })
	for k, c := range candidates {
		if c.meaning.Has("class") { // a class is one section of a course
			candidates[k].score = max(c.score, pair.score+1)
		}
	}
	if prefix.meaning.Has("department") && !number.meaning.Has("catalogue") {
		pair.caveat = "an exam is named by " + t.keyName(pair.key) + " together; --exam-column names others"
	}
	candidates = append(candidates, pair)
	slices.SortStableFunc(candidates, byScore)
	return candidates
}
