package tabular

import (
	"slices"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/when"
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

// The other columns that several readers know.
var (
	PlainID      = words.Name{Label: "id", Forms: []string{"id"}}
	PrefixColumn = words.Name{Label: "subject", Forms: []string{"subject", "course/unit", "department"}, Also: "course id code name"}
	TitleColumn  = words.Name{Label: "title", Forms: []string{"title", "name"}, Also: "exam course subject unit"}
	// "Time (min)" is a length, but "Start time (h)" is not.
	LengthColumn = words.Name{Label: "length", Forms: []string{"length", "minutes/hours"}, Also: "exam slot time total most minutes hours"}
	NeedsColumn  = words.Name{Label: "needs", Forms: []string{"need"}, Also: "special student exam room other type"}

	DateColumn  = words.Name{Label: "date", Forms: []string{"date", "day"}, Also: "exam slot start day time"}
	StartColumn = words.Name{Label: "start", Forms: []string{"start", "time"}, Also: "exam slot time hours end"}
	EndColumn   = words.Name{Label: "end", Forms: []string{"end", "end date"}, Also: "exam slot time hours"}
	SlotColumn  = words.Name{Label: "slot", Forms: []string{"slot"}, Also: "exam time id number"}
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

// ByScore puts the best first.
func ByScore(a, b Candidate) int { return a.Score - b.Score }

// Candidates lists the columns that go by a name, best first, but for those such as "Exam 2".
func (t *Table) Candidates(name words.Name) []Candidate {
	return t.Headed(name, false)
}

// Headed lists either the columns such as "Exam 2", or the others.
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

// Length reads a cell of a column of lengths, whose header may give the unit.
func (t *Table) Length(row cells.Row, column int) (int, error) {
	if column == Absent {
		return 0, nil
	}
	unit := when.NoUnit
	if meaning := t.Meanings[column]; meaning.Has("minutes") {
		unit = when.Minutes
	} else if meaning.Has("hours") {
		unit = when.Hours
	}
	minutes, err := when.Length(row.Cell(column), unit)
	return minutes, row.Blame(err)
}

// ExamKey claims the column, or two, that name the most known exams. Among equals, the best header wins.
func (t *Table) ExamKey(finder register.Finder) (Key, error) {
	var keys []Key
	for _, c := range t.Candidates(ExamColumn) {
		keys = append(keys, c.Key)
	}
	for column, meaning := range t.Meanings {
		if PlainID.Fits(meaning) {
			keys = append(keys, Key{column})
		}
	}
	if asked, found := t.Resolve(t.pass.Options.ExamColumn); found && !words.IsNumber(t.pass.Options.ExamColumn) {
		keys = append(keys, asked)
	}
	headed := len(keys)
	const pairedColumns = 12 // a code's parts come early in a row
	for a := range min(len(t.Meanings), pairedColumns) {
		keys = append(keys, Key{a})
		for b := range min(len(t.Meanings), pairedColumns) {
			if a != b && t.Filled(a) && t.Filled(b) {
				keys = append(keys, Key{a, b})
			}
		}
	}
	best, bestKnown := Absent, 0
	for k, candidate := range keys {
		known := map[int]bool{}
		for _, row := range t.Data {
			if e, found := finder.Find(candidate.Text(row)); found {
				known[e] = true
			}
		}
		// A column under another header must do far better: numbers match by chance.
		better := len(known) > 2*bestKnown
		if k < headed && (best == Absent || better) || better && 2*len(known) >= len(t.Data) && t.mayBeKey(candidate) {
			best, bestKnown = k, len(known)
		}
		if best != Absent && 2*bestKnown >= len(t.Data) {
			break
		}
	}
	if best == Absent {
		return nil, t.Header.Fail(`no header row with a column "exam"`)
	}
	t.Claim("exam", keys[best]...)
	t.Keep = func(row cells.Row) bool {
		_, known := finder.Find(keys[best].Text(row))
		return known
	}
	return keys[best], nil
}

func (t *Table) mayBeKey(k Key) bool {
	return !slices.ContainsFunc(k, func(column int) bool {
		return t.Meanings[column].Has("length", "minutes", "hours", "slot", "date", "start", "time", "student", "count")
	})
}
