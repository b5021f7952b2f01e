package document

import (
	"slices"

	"ettp-cg/internal/words"
)

// Ids come first. A weaker header, which could be a name or a degree programme, counts only when there is none.
var (
	studentColumn = words.Name{
		Label: "student",
		Forms: []string{
			"student id/code/number | exam student number", "registration id/code/number | login id/number", "student",
			"enrolment id/code/number", "id", "login/email", "student name", "name",
		},
		Also: "student active number registration enrolment",
	}
	examColumn = words.Name{
		Label: "exam",
		Forms: []string{
			"exam id/code/number", "exam", "course/subject/unit/class id/code/number | exam course/subject/unit id/code/number | crn",
			"course/subject", "unit/class", "code | catalogue", "exam/course/subject/unit/class name/title",
		},
		Also: "active enrolment number",
	}
)

// Scores are twice the rank of a header's form. One with unknown words stands between the ids and the names.
const (
	looseHeader  = 2*4 + 1
	namedStudent = 2 * 6
	courseIDs    = 2 * 2
	namedExam    = 2 * 6
)

// candidate is a reading of the header that might give the student, or the exam.
type candidate struct {
	key     key
	score   int // the lowest is best
	meaning words.Meaning
	caveat  string
}

func byScore(a, b candidate) int { return a.score - b.score }

// candidates lists the columns that go by a name, best first, but for those such as "Exam 2".
func (t *table) candidates(name words.Name) []candidate {
	return t.headed(name, false)
}

func (t *table) headed(name words.Name, numbered bool) []candidate {
	const mostUnknown, weakestLoose = 2, 3
	var found []candidate
	for column, meaning := range t.meanings {
		rank, fits := name.Rank(meaning)
		switch {
		case !fits || meaning.Numbered != numbered:
		case meaning.Unknown == 0:
			found = append(found, candidate{key: key{column}, score: 2 * rank, meaning: meaning})
		case meaning.Unknown <= mostUnknown && rank <= weakestLoose && !numbered:
			found = append(found, candidate{key: key{column}, score: looseHeader, meaning: meaning})
		}
	}
	slices.SortStableFunc(found, byScore)
	return found
}

// candidatesFor lists the columns that could be one side: those that stand alone, and those such as "Exam 2".
func (t *table) candidatesFor(of *role) (single, numbered []candidate) {
	numbered = slices.DeleteFunc(t.headed(of.column, true), func(c candidate) bool { return of == studentRole && !c.meaning.Has("student") })
	if len(numbered) == 0 {
		numbered = nil
	}
	return t.candidates(of.column), numbered
}
