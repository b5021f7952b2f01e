package document

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"ettp-cg/internal/when"
	"ettp-cg/internal/words"
)

// shape is what ids look like.
type shape int

const (
	likeEither shape = iota
	likeExams
	likeStudents
)

var (
	courseCode  = regexp.MustCompile(`^\pL{2,8}[ _-]?\d{1,5}\pL{0,2}$`)
	studentCode = regexp.MustCompile(`(?i)\d{6}|^(?:s|st|stu|std|stud|student|cand|candidate|id|user|anon|pupil|person)[ _-]?\d+$|@`)
	// sheetNumber is what a spreadsheet or an office calls the parts of one list.
	sheetNumber = regexp.MustCompile(`(?i)^(?:sheet|table|tabelle|feuil|feuille|hoja|foglio|blad|page|part|list|year|level|term|sem|semester|group|block|day|week|batch)[ _-]?\d+$`)
)

func shapeOf(ids []string) shape {
	const considered = 500
	switch ids = ids[:min(len(ids), considered)]; {
	case most(ids, studentCode.MatchString):
		return likeStudents
	case most(ids, courseCode.MatchString):
		return likeExams
	}
	return likeEither
}

// namesAnExam reports whether a sheet's name starts with the code of a course.
func namesAnExam(sheet string) bool {
	first, _, _ := strings.Cut(sheet, " ")
	return !sheetNumber.MatchString(sheet) && (courseCode.MatchString(sheet) || courseCode.MatchString(first))
}

// mask reduces an id to its runs of capitals, small letters and digits: MA101 is A9, and Ann Lee is Aa Aa.
func mask(id string) string {
	runs := []rune(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsDigit(r):
			return '9'
		case unicode.IsUpper(r):
			return 'A'
		case unicode.IsLetter(r):
			return 'a'
		}
		return r
	}, id))
	return string(slices.Compact(runs))
}

// stuff is the coarsest look of an id.
type stuff int

const (
	wordStuff stuff = iota
	numberStuff
	codeStuff // digits and more
)

func stuffOf(id string) stuff {
	switch {
	case words.IsNumber(id):
		return numberStuff
	case hasDigit(id):
		return codeStuff
	}
	return wordStuff
}

// commonest returns the look that most of the ids have.
func commonest[Look comparable](ids []string, look func(string) Look) (best Look) {
	counts := map[Look]int{}
	for _, id := range ids {
		own := look(id)
		counts[own]++
		if counts[own] > counts[best] {
			best = own
		}
	}
	return best
}

var examKinds = words.NewSet(`final finals midterm mid resit retake repeat main first second sit firstsit regular supplementary deferred makeup special
	written oral practical online coursework exam examination test quiz endterm endsem yes no y n true false none
	klausur schriftlich mundlich ecrit escrito scritto orale ja nein oui non si`)

// areKindsOrDates recognises the values of a column that describes exams, but does not name them.
func areKindsOrDates(values []string) bool {
	const considered = 200
	return len(values) == 2 && all(values, isBit) || most(values[:min(len(values), considered)], func(value string) bool {
		date, _ := when.SplitClock(value)
		_, _, err := when.Date(date, when.DayFirst)
		return examKinds.Has(value) || examKinds.Has(strings.TrimSuffix(words.Plain(value), "exam")) || err == nil && !words.IsNumber(date)
	})
}

func isBit(text string) bool { return text == "0" || text == "1" }

func isLetter(text string) bool { return len(text) == 1 && !isDigit(text[0]) }

func isSmallNumber(text string) bool { return len(text) <= len("99999") && words.IsNumber(text) }

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func hasNoDigit(text string) bool { return !hasDigit(text) }

// isWordOrSign leaves out codes without a digit, such as DISS and jsmith.
func isWordOrSign(id string) bool {
	cased := id != strings.ToUpper(id) && id != strings.ToLower(id)
	return hasNoDigit(id) && !strings.Contains(id, "@") && (cased || strings.Contains(id, " ") || !strings.ContainsFunc(id, unicode.IsLetter) || id == "ditto")
}

// all reports whether there are values, and each passes the test.
func all(values []string, test func(string) bool) bool {
	return values != nil && !slices.ContainsFunc(values, func(value string) bool { return !test(value) })
}

// most is all, but for one value in ten.
func most(values []string, test func(string) bool) bool {
	passing := 0
	for _, value := range values {
		if test(value) {
			passing++
		}
	}
	return passing > 0 && 10*passing >= 9*len(values)
}
