package enrolments

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// findFillDown recognises a report that names each group once, as merged cells do when saved as CSV.
func (l *layout) findFillDown(s, other *side) {
	if !s.single() || s.separators != nil || !other.single() || other.fillDown || len(l.Data) == 0 || !l.r.Options.Allows(tabular.GroupedLayout) {
		return
	}
	k, blanks := s.keys[0], 0
	named := map[string]bool{}
	for _, row := range l.Data {
		if k.Text(row) != "" {
			named[other.keys[0].Text(row)] = true
		} else if other.keys[0].Text(row) != "" {
			blanks++
		}
	}
	if l.r.Options.Layout == tabular.GroupedLayout {
		// With headings on rows of their own, both sides have empty cells, but only one starts filled.
		s.fillDown = blanks > 0 && k.Text(l.Data[0]) != ""
		return
	}
	// Right of the other side, an empty cell is more likely a student who takes nothing.
	grouping := k[0] < other.keys[0][0] || l.Repeats(other.keys[0]) > 0 && slices.ContainsFunc(l.Data, func(row cells.Row) bool {
		return k.Text(row) == "" && named[other.keys[0].Text(row)]
	})
	if blanks >= 2 && 4*blanks >= len(l.Data) && grouping && k.Text(l.Data[0]) != "" && l.Repeats(k) == 0 {
		s.fillDown = true
		l.r.Account.Warn(account.Guess, l.Header.Place, "%s names each value once and is then empty; an empty cell is read as the one above", l.KeyName(k))
	}
}

// warnOfSides says what is weak about the headers of the chosen reading.
func (v *rival) warnOfSides(rivals []*rival) {
	log := &v.r.Account
	for _, of := range []*role{studentRole, examRole} {
		s := v.side(of)
		if s.caveat != "" {
			log.Warn(account.Guess, v.Header.Place, "%s", s.caveat)
		}
		if s.basis == named && s.keys != nil && s.meaning.Unknown > 0 {
			log.Warn(account.Guess, v.Header.Place, "%s is taken for the %s; %s names another", v.KeyName(s.keys[0]), of.noun, log.Option("--"+of.noun+"-column"))
		}
	}
	if v.students.basis == named && v.students.single() && v.students.rank >= tabular.NamedStudent && tabular.Most(v.Values(v.students.keys[0]), tabular.HasNoDigit) {
		log.Note(account.Guess, v.Header.Place, "students are told apart by name, so namesakes count as one")
	}
	if v.r.Options.HeaderRow == "" && v.Header.Line == 0 && len(v.Data) > 1 && tabular.Compare(v.Data[0], v.Data[1:]) == tabular.Unclear && !slices.ContainsFunc(v.Data[0].Texts(), tabular.HasDigit) {
		log.Warn(account.Guess, v.Data[0].Place, "this row is read as an enrolment; if it is a header, %s", log.Set("--header-row", strconv.Itoa(v.Data[0].Line)))
	}
	if v.exams.basis != named || !v.exams.single() || !v.exams.isClass() {
		return
	}
	class := v.exams.keys[0]
	for _, other := range v.alternatives(examRole, rivals) {
		if k := other.keys[0]; other.rank < tabular.NamedExam && tabular.Most(v.Values(k), tabular.HasDigit) && !v.Determines(k, class) && v.Determines(class, k) {
			log.Warn(account.Guess, v.Header.Place, "each value of %s is an exam of its own; if sections share an exam, %s", v.KeyName(class), log.Set("--exam-column", cells.Excerpt(v.Option(k))))
			return
		}
	}
}

var yearHeaders = words.NewSet("academicyear acadyear ayear schoolyear examyear anneeuniversitaire annoaccademico cursoacademico anoletivo")

// warnOfUnreadColumns points out those that may change what a row means.
func (l *layout) warnOfUnreadColumns() {
	log, ticks := &l.r.Account, slices.Concat(l.students.ticks, l.exams.ticks)
	for column, meaning := range l.Unclaimed {
		if !l.Filled(column) {
			continue
		}
		provision := meaning.Has("extra") && meaning.Has("time") || tabular.NeedsColumn.Fits(meaning) && meaning.Has("special")
		switch terms := l.Values(tabular.Key{column}); {
		case provision && tabular.FindSheet(l.r.Unread, tabular.StudentsSheet) < 0:
			log.Warn(account.Ignored, l.Header.Place, "%s is not read here; extra time and needs go in a students sheet", l.ColumnName(column))
		case (meaning.Known() && meaning.Has("term") || yearHeaders.Has(l.Header.Text(column))) && len(terms) > 1:
			log.Warn(account.Check, l.Header.Place, "%s has several values, such as %s and %s; the rows of all are read", l.ColumnName(column), cells.Excerpt(terms[0]), cells.Excerpt(terms[1]))
		case len(ticks) > 0 && l.r.Options.ExamColumn == "" && l.isQuestion(column, l.exams.ticks):
			log.Warn(account.Guess, l.Header.Place, "%s is not read, as it seems to answer a question; if it is an exam, %s and name all the columns of ticks with %s",
				l.ColumnName(column), log.Set("--layout", tabular.TicksLayout), log.Option("--exam-column"))
		case len(ticks) > 0 && meaning.Unknown > 0 && l.r.Options.Layout == "":
			log.Warn(account.Guess, l.Header.Place, "%s is not read, as it does not hold ticks", l.ColumnName(column))
		}
	}
	l.KeepUnread()
	if len(l.students.keys) == 1 && len(l.exams.keys) > 0 {
		l.warnOfFurtherExams()
	}
}

// warnOfFurtherExams points out a column that is not read, but holds the ids of other exams.
func (l *layout) warnOfFurtherExams() {
	known := map[string]bool{}
	for _, k := range l.exams.keys {
		for _, id := range l.Values(k) {
			known[id] = tabular.CourseCode.MatchString(id)
		}
	}
	others := l.furtherExams(&l.students, &l.exams)
	for column := range l.Unclaimed {
		optional := l.mayHoldOptions(column) || slices.Contains(others, column)
		further := func(row cells.Row) bool {
			return (known[row.Text(column)] || optional && row.Text(column) != "") && row.Text(column) != l.exams.keys[0].Text(row)
		}
		if k := slices.IndexFunc(l.Data, further); k >= 0 {
			l.r.Account.Warn(account.Check, l.Data[k].Place, "%s is not read, but holds exams such as %s; head columns of exams \"exam 1\", \"exam 2\" and so on", l.ColumnName(column), cells.Excerpt(l.Data[k].Text(column)))
		}
	}
}

// checkRoster looks in all the enrolments for what the first rows did not show.
func (r *Reader) checkRoster(source string) error {
	at := cells.Place{File: source}
	warned := false
	for _, exam := range r.Register.Exams {
		for _, separator := range slices.Concat(tabular.StrongSeparators, weakSeparators) {
			if r.Options.ListSeparator != "" || !strings.Contains(exam.ID, separator) {
				continue
			}
			items := tabular.Split(nil, exam.ID, []string{separator})
			if len(items) < 2 || !tabular.All(items, r.Register.HasExam) {
				continue
			}
			const advice = "the exam %s looks like a list of other exams; %s to split it, or none to keep it whole"
			if slices.Contains(tabular.StrongSeparators, separator) {
				return at.Failf(advice, cells.Excerpt(exam.ID), r.Account.Set("--list-separator", strconv.Quote(strings.ReplaceAll(separator, "\n", "newline"))))
			}
			if !warned {
				warned = true
				r.Account.Warn(account.Check, at, advice, cells.Excerpt(exam.ID), r.Account.Set("--list-separator", strconv.Quote(separator)))
			}
		}
	}
	const fewStudents = 20      // so few may well take one exam each
	resits := len(r.passed) > 0 // and so may those who resit
	if !resits && len(r.Register.Students) > fewStudents && len(r.Register.Exams) > 1 && !r.Register.SomeoneTakesTwo() {
		r.Account.Warn(account.Check, at, "no student takes two exams, so nothing can clash; see that the right columns were read")
	}
	if exams := r.Register.Exams; len(exams) == 2 && tabular.IsBit(exams[0].ID) && tabular.IsBit(exams[1].ID) {
		r.Account.Warn(account.Check, at, "the only exams are 0 and 1; see that the right columns were read")
	}
	return nil
}

// WarnLookalikes points out ids that differ only by case, spacing or leading zeros.
func (r *Reader) WarnLookalikes(source string) {
	warn := func(kind string, ids []string) {
		seen, count := make(map[string]string, len(ids)), 0
		var first [2]string
		lookUp := func(key, id string) {
			if other, taken := seen[key]; taken {
				count++
				first = cmp.Or(first, [2]string{other, id})
			}
		}
		for _, id := range ids {
			key := strings.TrimLeft(strings.TrimSuffix(register.Compactly(strings.Trim(id, "'’`*†")), ".0"), "0")
			lookUp(key, id)
			seen[key] = id
		}
		for _, id := range ids {
			if bare, _, remarked := strings.Cut(id, " ("); remarked {
				lookUp(register.Compactly(bare), id)
			}
		}
		if count > 0 {
			r.Account.Warn(account.Check, cells.Place{File: source}, "%d %s id{s} differ{s|} from another only by case, spacing, leading zeros, \".0\" or a mark, and {is|are} kept apart: %q and %q", count, kind, first[0], first[1])
		}
	}
	warn("exam", r.Register.ExamIDs())
	warn("student", r.Register.StudentIDs())
}
