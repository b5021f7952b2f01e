package enrolments

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// isHeader recognises a header among the data: the second line of one, or that of a table pasted below.
func (e *enroller) isHeader(row cells.Row) bool {
	if e.Header.Line == 0 || e.students.keys == nil || e.exams.keys == nil {
		return false
	}
	student, exam := e.inOrder(row)
	isID := func(text string) bool { return tabular.HasDigit(text) && !strings.HasSuffix(text, " 1") }
	return !isID(student) && !isID(exam) && e.isHeaderText(student) && e.isHeaderText(exam)
}

func isHeaderText(text string) bool {
	meaning := words.Parse(text)
	// Short words of the vocabulary, such as Mat and Art, may well be names or subjects.
	return meaning.Known() && (len(text) > len("Mat") || meaning.Has("id", "number"))
}

// skipHeader refuses one that has the student or the exam in another column.
func (e *enroller) skipHeader(row cells.Row) error {
	again := tabular.HeaderOnly(row)
	moved := func(s side, candidates []tabular.Candidate) bool {
		stays := func(c tabular.Candidate) bool { return slices.Contains(s.keys[0], c.Key[0]) }
		return len(candidates) > 0 && candidates[0].Meaning.Has("student", "exam", "course") && !slices.ContainsFunc(candidates, stays)
	}
	if moved(e.students, again.Candidates(tabular.StudentColumn)) || e.exams.single() && moved(e.exams, again.Candidates(tabular.ExamColumn)) {
		return row.Fail("this is a second header, with its columns in another order; put them in the order of the first, or on a sheet of their own and name both with " + e.r.Account.Option("--sheets"))
	}
	e.r.Account.WarnRow(account.Skipped, row.Place, "skipped, as it looks like a header")
	return nil
}

var optionHeaders = words.NewSet("option options optional minor major elective electives extra language")

// mayHoldOptions reports whether a column beside "Exam 1" and "Exam 2" looks like one more of them.
func (l *layout) mayHoldOptions(column int) bool {
	meaning, values := l.Meanings[column], l.Values(tabular.Key{column})
	if len(l.exams.keys) < 2 || meaning.Has("detail", "room", "term", "count", "total", "note", "status", "title", "name") || tabular.All(values, tabular.IsTick) {
		return false
	}
	if tabular.Most(l.Values(l.exams.keys[0]), tabular.CourseCode.MatchString) {
		return tabular.Most(values, tabular.CourseCode.MatchString)
	}
	return !meaning.Numbered && (meaning.Has("exam", "course", "subject") || optionHeaders.Has(l.Header.Text(column)))
}

// warnOfOddIDs points out the few ids that are words, signs or dates among codes: a footer, a ditto mark, a column that is no exam.
func (r *Reader) warnOfOddIDs(source string) {
	warn := func(kind string, ids []string) {
		var odd []string
		var phrases []string // such as a title with a number in it
		coded, numbers := 0, 0
		for _, text := range ids {
			switch {
			case text == "0" && kind == "exam", tabular.IsWordOrSign(text), shownDate.MatchString(text):
				odd = append(odd, text)
			case words.IsNumber(text):
				numbers++
			case kind == "student" && wordyID.MatchString(text):
				phrases = append(phrases, text)
			case tabular.HasDigit(text):
				coded++
			}
		}
		if numbers > 0 {
			odd = slices.DeleteFunc(odd, words.IsNumber)
		}
		const few = 20 // one in so many
		usual := coded + numbers
		if len(phrases) > 0 && usual >= 2*len(phrases) {
			odd = append(phrases, odd...)
		} else if usual += len(phrases); usual < 2*len(odd) || len(odd) > max(2, usual/few) {
			return
		}
		if len(odd) > 0 {
			r.Account.Warn(account.Check, cells.Place{File: source}, "%d %s id{s} {is|are} unlike the others, and {is|are} read all the same; the first is %s", len(odd), kind, cells.Excerpt(odd[0]))
		}
	}
	warn("exam", r.Register.ExamIDs())
	warn("student", r.Register.StudentIDs())
}

var wordyID = regexp.MustCompile(`\p{Ll}{3} .*\d|\d.* \pL?\p{Ll}{3}`)

// shownDate matches what a spreadsheet saves as text, once it has taken MAR1 or 1-3 for a date.
var shownDate = regexp.MustCompile(`^(?:\d\d?[-. ]+\p{Lu}\p{Ll}{2}(?:[- ]\d\d)?|(?:Jan|Feb|Mar|Mrz|Apr|Ma[yi]|Ju[nl]|Aug|Sep|O[ck]t|Nov|De[cz])[- ]\d\d|\d\d?[-./]\d\d?[-./]\d{4}|\d{4}-\d\d-\d\d)$`)
