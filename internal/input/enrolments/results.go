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

// This file reads the columns that narrow down who sits: results, kinds of assessment, and answers of yes and no.

var (
	passes = words.NewSet(`pass passed merit distinction credit compensated compensation condoned condonement honours honors
		bestanden admis admise reussi aprobado aprobada notable sobresaliente superato promosso geslaagd`)
	passDetails   = words.NewSet("with by at on after high higher low bare marginal conceded capped resit first second attempt")
	fails         = words.NewSet("fail failed absent deferred defer referred refer incomplete notpassed nichtbestanden durchgefallen ajourne ajournee echec suspenso respinto bocciato gezakt")
	resultHeaders = regexp.MustCompile(`(?i)r[eé]sult|outcome|ergebnis|esito|uitslag`)

	coursework = words.NewSet(`coursework courseworkonly cw cwk essay assignment project portfolio dissertation thesis report labreport presentation
		continuous continuousassessment noexam hausarbeit referat controlecontinu`)
	examKind = regexp.MustCompile(`(?i)\b(?:exam\w*|ex|exm|written|final|klausur)\b`)

	exemption = regexp.MustCompile(`(?i)exempt|excused|waive|befreit|dispens|exent|esoner|vrijst|vrijgest`)
	ofMoney   = regexp.MustCompile(`(?i)fee|tuition|tax|vat|visa|levy`)
	// idleWords change nothing in a question such as "Is exempt from exam?".
	idleWords = words.NewSet("is has was already student exam final module course from the for to flag ind indicator status y n yn yes granted")
	wordPart  = regexp.MustCompile(`\p{Lu}?[\p{Ll}\pM]+|\p{Lu}+`)
)

func isPass(value string) bool {
	parts := wordPart.FindAllString(value, -1)
	return slices.ContainsFunc(parts, passes.Has) && tabular.All(parts, func(part string) bool { return passes.Has(part) || passDetails.Has(part) })
}

// isFail leaves out "Condoned fail", which may need no resit.
func isFail(value string) bool {
	parts := wordPart.FindAllString(value, -1)
	if slices.ContainsFunc(parts, passes.Has) {
		return slices.ContainsFunc(parts, negations.Has) || fails.Has(value)
	}
	return slices.ContainsFunc(parts, fails.Has)
}

func isExamKind(value string) bool { return examKind.MatchString(value) && !coursework.Has(value) }

// mixesAssessments recognises a column that tells exams from other work.
func mixesAssessments(header words.Meaning, values []string) bool {
	kinds := !header.Has("name", "title") && (header.Has("exam") || slices.ContainsFunc(values, isExamKind))
	return kinds && slices.ContainsFunc(values, coursework.Has)
}

// isAnswer recognises a yes or a no, but not a status that would also do for a tick.
func isAnswer(value string) bool {
	return tabular.IsTick(value) && len(value) < len("enrolled") || strings.EqualFold(value, "verdadero")
}

func isYes(value string) bool { return isAnswer(value) && !tabular.IsUnticked(value) }

// question is what a yes means under a header.
type question int

const (
	unclear question = iota
	sits
	hasLeft
	hasPassed
)

func questionOf(header string) question {
	parts := slices.DeleteFunc(wordPart.FindAllString(header, -1), idleWords.Has)
	negated := len(parts) > 1 && negations.Has(parts[0])
	if negated {
		parts = parts[1:]
	}
	word, meant := strings.Join(parts, " "), unclear
	switch {
	case len(parts) > 1, roleHeaders.MatchString(word):
	case passes.Has(word):
		meant = hasPassed
	case IsLeaving(word) || exemption.MatchString(word) || droppedColumn.Fits(words.Parse(word)):
		meant = hasLeft
	case SittingWords.Has(word) || sittingHeaders.Has(word) || fails.Has(word) && !strings.EqualFold(word, "absent") || needed.MatchString(word),
		word == "" && needed.MatchString(header):
		meant = sits
	}
	switch {
	case !negated || meant == unclear:
		return meant
	case meant == sits:
		return hasLeft
	}
	return sits
}

// roleHeaders start like a status that takes a row out, but say nothing of that.
var roleHeaders = regexp.MustCompile(`(?i)teacher|instructor|manager|credit|honou?rs|merit|distinction`)

// askedStatus reads the column that the user names. It reports whether that adds to a column of statuses, or replaces it.
func (l *layout) askedStatus(column int) (s status, adds bool) {
	header, values := l.Header.Text(column), l.Values(tabular.Key{column})
	s = status{column: column, skips: l.byWords(column, true), sure: func(value string) bool {
		return IsLeaving(value) || isPass(value) || isLetter("P")(value) || coursework.Has(value)
	}}
	answers, meant := tabular.All(values, isAnswer), questionOf(header)
	switch {
	case (answers || values == nil) && meant >= hasLeft:
		s.skips, s.sure, s.results, adds = l.whenSet(column), isAnswer, meant == hasPassed, true
	case answers && !resultHeaders.MatchString(header):
		s.skips = func(value string) string {
			if !isAnswer(value) {
				l.r.Account.Warn(account.Guess, l.Header.Place, "%s has the value %s, which is neither yes nor no", l.ColumnName(column), cells.Excerpt(value))
			}
			return l.reason(column, "says "+cells.Excerpt(value), value != "" && tabular.IsUnticked(value) || IsLeaving(value))
		}
		s.sure, adds = func(string) bool { return meant == sits }, meant == sits && !activeColumn.Fits(l.Meaning(column))
		blanks, noes := l.FilledRows(tabular.Key{column}) < len(l.Data), slices.ContainsFunc(values, tabular.IsUnticked)
		if meant == unclear && noes || blanks && !noes {
			l.r.Account.Warn(account.Guess, l.Header.Place, "in %s, a yes or an empty cell is taken to mean that the student sits the exam, and a no that they do not; if a yes takes the row out, head the column \"Exempt\"", l.ColumnName(column))
		}
	case resultHeaders.MatchString(header) || slices.ContainsFunc(values, func(value string) bool { return isPass(value) || isFail(value) || isLetter("F")(value) }):
		s.results, adds = true, true
	default:
		adds = slices.ContainsFunc(values, coursework.Has)
	}
	s.skips, s.sure = remembered(s.skips), remembered(s.sure)
	return s, adds
}

// checkResult points out a row whose result does not settle whether the student resits.
func (e *enroller) checkResult(row cells.Row, s status, skipped bool) {
	value := row.Text(s.column)
	if len(e.examIDs) == 0 || skipped && IsLeaving(value) {
		return
	}
	if value == "" {
		e.r.Account.WarnRow(account.Check, row.Place, e.ColumnName(s.column)+" is empty, which is no pass, so the row counts")
	}
	for _, student := range e.studentIDs {
		for _, exam := range e.examIDs {
			pair := [2]string{strings.Clone(student), strings.Clone(exam)}
			if passed, seen := e.r.passed[pair]; seen && passed != skipped {
				e.r.Account.WarnRow(account.Check, row.Place, "the student has both a pass and another result in this exam, and is taken to sit it; if the pass stands, delete the other row")
			}
			e.r.passed[pair] = skipped
		}
	}
}
