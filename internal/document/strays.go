package document

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// isHeader recognises a header among the data: the second line of one, or that of a table pasted below.
func (e *enroller) isHeader(row cells.Row) bool {
	if e.header.Line == 0 || e.students.keys == nil || e.exams.keys == nil {
		return false
	}
	student, exam := e.inOrder(row)
	return e.isHeaderText(student) && e.isHeaderText(exam)
}

func (e *enroller) isHeaderText(text string) bool {
	if text == "" || hasDigit(text) && !strings.HasSuffix(text, " 1") {
		return false
	}
	verdict, known := e.headerWords[text]
	if !known {
		meaning := words.Parse(text)
		// Short words of the vocabulary, such as Mat and Art, may well be names or subjects.
		verdict = meaning.Known() && (len(text) > len("Mat") || meaning.Has("id", "number"))
		e.headerWords[text] = verdict
	}
	return verdict
}

// skipHeader refuses one that has the student or the exam in another column.
func (e *enroller) skipHeader(row cells.Row) error {
	again := &table{meanings: meaningsOf(row)}
	moved := func(s side, candidates []candidate) bool {
		stays := func(c candidate) bool { return slices.Contains(s.keys[0], c.key[0]) }
		return len(candidates) > 0 && candidates[0].meaning.Has("student", "exam", "course") && !slices.ContainsFunc(candidates, stays)
	}
	if moved(e.students, again.candidates(studentColumn)) || e.exams.single() && moved(e.exams, again.candidates(examColumn)) {
		return row.Fail("this is a second header, with its columns in another order; put them in the order of the first, or on a sheet of their own and pass --sheets")
	}
	e.r.Account.WarnRow(account.Skipped, row.Place, "skipped, as it looks like a header")
	return nil
}

var optionHeaders = words.NewSet("option options optional minor major elective electives extra language")

// mayHoldOptions reports whether a column beside "Exam 1" and "Exam 2" looks like one more of them.
func (l *layout) mayHoldOptions(column int) bool {
	meaning, values := l.meanings[column], l.values(key{column})
	if len(l.exams.keys) < 2 || meaning.Has("detail", "room", "term", "count", "total", "note", "status", "title", "name") || all(values, isTick) {
		return false
	}
	coded := most(l.values(l.exams.keys[0]), courseCode.MatchString)
	if coded {
		return most(values, courseCode.MatchString)
	}
	return !meaning.Numbered && (meaning.Has("exam", "course", "subject") || optionHeaders.Has(l.header.Text(column)))
}

// warnOfOddIDs points out the few ids that are words, signs or dates among codes: a footer, a ditto mark, a column that is no exam.
func (r *reading) warnOfOddIDs(source string) {
	warn := func(kind string, n int, id func(int) string) {
		var odd []string
		var phrases []string // such as a title with a number in it
		coded, numbers := 0, 0
		for k := range n {
			switch text := id(k); {
			case text == "0" && kind == "exam", isWordOrSign(text), shownDate.MatchString(text):
				odd = append(odd, text)
			case words.IsNumber(text):
				numbers++
			case kind == "student" && phrase.MatchString(text):
				phrases = append(phrases, text)
			case hasDigit(text):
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
			r.Account.Warn(account.Check, cells.Place{File: source}, "%d %s id(s) are unlike the others, and are read all the same; the first is %s", len(odd), kind, cells.Excerpt(odd[0]))
		}
	}
	warn("exam", len(r.roster.Exams), func(e int) string { return r.roster.Exams[e].ID })
	warn("student", len(r.roster.Students), func(s int) string { return r.roster.Students[s].ID })
}

var phrase = regexp.MustCompile(`\p{Ll}{3} .*\d|\d.* \pL?\p{Ll}{3}`)

// shownDate matches what a spreadsheet saves as text, once it has taken MAR1 or 1-3 for a date.
var shownDate = regexp.MustCompile(`^(?:\d\d?[-. ]+\p{Lu}\p{Ll}{2}(?:[- ]\d\d)?|(?:Jan|Feb|Mar|Mrz|Apr|Ma[yi]|Ju[nl]|Aug|Sep|O[ck]t|Nov|De[cz])[- ]\d\d|\d\d?[-./]\d\d?[-./]\d{4}|\d{4}-\d\d-\d\d)$`)
