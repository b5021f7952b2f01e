package tabular

import (
	"slices"

	"ettp-cg/internal/input/words"
)

// Ids come first. A weaker header, which could be a name or a degree programme, counts only when there is none.
var (
	StudentColumn = words.Name{
		Label: "student",
		Forms: []string{
			"student id/code/number | exam student number", "registration id/code/number | login id/number", "student",
			"enrolment id/code/number", "id", "login/email", "student name", "name",
		},
		Also: "student active number registration enrolment",
	}
	ExamColumn = words.Name{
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
	NamedStudent = 2 * 6
	CourseIDs    = 2 * 2
	NamedExam    = 2 * 6
)

// Candidate is a reading of the header that might give the student, or the exam.
type Candidate struct {
	Key     Key
	Score   int // the lowest is best
	Meaning words.Meaning
	Caveat  string
}

func ByScore(a, b Candidate) int { return a.Score - b.Score }

// Candidates lists the columns that go by a name, best first, but for those such as "Exam 2".
func (t *Table) Candidates(name words.Name) []Candidate {
	return t.Headed(name, false)
}

func (t *Table) Headed(name words.Name, numbered bool) []Candidate {
	const mostUnknown, weakestLoose = 2, 3
	var found []Candidate
	for column, meaning := range t.Meanings {
		rank, fits := name.Rank(meaning)
		switch {
		case !fits || meaning.Numbered != numbered:
		case meaning.Unknown == 0:
			found = append(found, Candidate{Key: Key{column}, Score: 2 * rank, Meaning: meaning})
		case meaning.Unknown <= mostUnknown && rank <= weakestLoose && !numbered:
			found = append(found, Candidate{Key: Key{column}, Score: looseHeader, Meaning: meaning})
		}
	}
	slices.SortStableFunc(found, ByScore)
	return found
}
