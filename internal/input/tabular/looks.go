package tabular

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

// Shape is what ids look like.
type Shape int

const (
	LikeEither Shape = iota
	LikeExams
	LikeStudents
)

var (
	CourseCode  = regexp.MustCompile(`^\pL{2,8}[ _-]?\d{1,5}\pL{0,2}$`)
	StudentCode = regexp.MustCompile(`(?i)\d{6}|^(?:s|st|stu|std|stud|student|cand|candidate|id|user|anon|pupil|person)[ _-]?\d+$|@`)
	// sheetNumber is what a spreadsheet or an office calls the parts of one list.
	sheetNumber = regexp.MustCompile(`(?i)^(?:sheet|table|tabelle|feuil|feuille|hoja|foglio|blad|page|part|list|year|level|term|sem|semester|group|block|day|week|batch)[ _-]?\d+$`)
)

func ShapeOf(ids []string) Shape {
	const considered = 500
	switch ids = ids[:min(len(ids), considered)]; {
	case Most(ids, StudentCode.MatchString):
		return LikeStudents
	case Most(ids, CourseCode.MatchString):
		return LikeExams
	}
	return LikeEither
}

// NamesAnExam reports whether a sheet's name starts with the code of a course.
func NamesAnExam(sheet string) bool {
	first, _, _ := strings.Cut(sheet, " ")
	return !sheetNumber.MatchString(sheet) && (CourseCode.MatchString(sheet) || CourseCode.MatchString(first))
}

// Mask reduces an id to its runs of capitals, small letters and digits: MA101 is A9, and Ann Lee is Aa Aa.
func Mask(id string) string {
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
	WordStuff stuff = iota
	numberStuff
	CodeStuff // digits and more
)

func StuffOf(id string) stuff {
	switch {
	case words.IsNumber(id):
		return numberStuff
	case HasDigit(id):
		return CodeStuff
	}
	return WordStuff
}

// Commonest returns the look that most of the ids have.
func Commonest[Look comparable](ids []string, look func(string) Look) (best Look) {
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

// AreKindsOrDates recognises the values of a column that describes exams, but does not name them.
func AreKindsOrDates(values []string) bool {
	const considered = 200
	return len(values) == 2 && All(values, IsBit) || Most(values[:min(len(values), considered)], func(value string) bool {
		date, _ := when.SplitClock(value)
		_, _, err := when.Date(date, when.DayFirst)
		return examKinds.Has(value) || examKinds.Has(strings.TrimSuffix(words.Plain(value), "exam")) || err == nil && !words.IsNumber(date)
	})
}

func IsBit(text string) bool { return text == "0" || text == "1" }

func IsLetter(text string) bool { return len(text) == 1 && !IsDigit(text[0]) }

func IsSmallNumber(text string) bool { return len(text) <= len("99999") && words.IsNumber(text) }

func HasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func HasNoDigit(text string) bool { return !HasDigit(text) }

// IsWordOrSign leaves out codes without a digit, such as DISS and jsmith.
func IsWordOrSign(id string) bool {
	cased := id != strings.ToUpper(id) && id != strings.ToLower(id)
	return HasNoDigit(id) && !strings.Contains(id, "@") && (cased || strings.Contains(id, " ") || !strings.ContainsFunc(id, unicode.IsLetter) || id == "ditto")
}

// All reports whether there are values, and each passes the test.
func All(values []string, test func(string) bool) bool {
	return values != nil && !slices.ContainsFunc(values, func(value string) bool { return !test(value) })
}

// Most is All, but for one value in ten.
func Most(values []string, test func(string) bool) bool {
	passing := 0
	for _, value := range values {
		if test(value) {
			passing++
		}
	}
	return passing > 0 && 10*passing >= 9*len(values)
}

func IsDigit(b byte) bool { return b >= '0' && b <= '9' }

var (
	nothing       = words.NewSet("none no na nil null false nein keine non aucun")
	tickedWords   = words.NewSet("1 1.0 1,0 1.00 x × y yes true t ✓ ✔ ✔️ ☑ ✅ √ ü ● • * + ja j wahr oui vrai si sí sì sim verdadero vero enrolled registered")
	untickedWords = words.NewSet("0 0.0 0,0 0.00 n no false f - – — . ☐ nein falsch non faux não nee falso na n/a nan null")
)

func IsDash(text string) bool { return strings.Trim(text, "-–— ") == "" }

// IsNothing recognises what people write in a cell that they mean to leave empty.
func IsNothing(text string) bool { return IsDash(text) || nothing.Has(text) }

func IsTick(text string) bool {
	_, ok := ParseTick(text)
	return ok
}

// ParseTick reads a yes or a no. An empty cell is a no.
func ParseTick(text string) (ticked, ok bool) {
	if text == "" || text == "0" {
		return false, true
	}
	text = strings.ToLower(text)
	return tickedWords[text], tickedWords[text] || untickedWords[text]
}

// IsUnticked reports whether a cell is empty or says no.
func IsUnticked(value string) bool {
	ticked, ok := ParseTick(value)
	return ok && !ticked
}
