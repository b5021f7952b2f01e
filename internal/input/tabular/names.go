package tabular

import (
	"slices"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// The names that sheets go by.
var (
	EnrolmentsSheet = words.Name{Label: "enrolments", Forms: []string{"enrolment", "registration"}, Also: "student exam course"}
	ExamsSheet      = words.Name{Label: "exams", Forms: []string{"exam"}, Also: "length"}
	CoursesSheet    = words.Name{Label: "courses", Forms: []string{"course/subject/unit"}, Also: "name title catalogue code"}
	SlotsSheet      = words.Name{Label: "slots", Forms: []string{"slot", "calendar"}, Also: "exam time"}
	RulesSheet      = words.Name{Label: "rules", Forms: []string{"rule"}, Also: "exam"}
	RoomsSheet      = words.Name{Label: "rooms", Forms: []string{"room", "where"}, Also: "exam seats"}
	StudentsSheet   = words.Name{Label: "students", Forms: []string{"student", "need", "extra time"}, Also: "student exam special need"}
	CostsSheet      = words.Name{Label: "costs", Forms: []string{"cost", "weight"}, Also: "weight"}
	AboutSheet      = words.Name{Label: "about", Forms: []string{"about"}}
)

// SheetNames are those of a problem, and SheetsSince the versions that brought the later ones.
var (
	SheetNames  = []words.Name{EnrolmentsSheet, ExamsSheet, CoursesSheet, RulesSheet, SlotsSheet, RoomsSheet, StudentsSheet, CostsSheet}
	SheetsSince = map[string]int{CoursesSheet.Label: ReadingVersion, RoomsSheet.Label: PolicyVersion, StudentsSheet.Label: PolicyVersion, CostsSheet.Label: PolicyVersion}
)

// KnownSheets says which sheets a problem may have.
func KnownSheets() string {
	var labels []string
	for _, name := range SheetNames {
		labels = append(labels, name.Label)
	}
	return "the sheets of a problem are named " + strings.Join(labels, ", ")
}

// IsPart reports whether a sheet's name gives it a part in a problem.
func IsPart(sheet string) bool {
	meaning := words.Parse(sheet)
	return slices.ContainsFunc(append(SheetNames, AboutSheet), func(name words.Name) bool { return name.Fits(meaning) })
}

// IsAside recognises notes, and our own results.
func IsAside(sheet string) bool { return words.Parse(sheet).Has("note", "about", "timetable") }

// FindSheet returns the index of the sheet that best goes by a name, or -1.
func FindSheet(sheets []cells.Sheet, name words.Name) int {
	best, bestScore := -1, 0
	for k, sheet := range sheets {
		meaning := words.Parse(sheet.Name)
		if !name.Fits(meaning) {
			continue
		}
		score, _ := name.Rank(meaning)
		score += len(meaning.Terms)
		if words.Plain(sheet.Name) == name.Label {
			score = 0
		} else if meaning.Numbered || sheet.Hidden {
			score += len(name.Forms)
		}
		if best < 0 || score < bestScore {
			best, bestScore = k, score
		}
	}
	return best
}
