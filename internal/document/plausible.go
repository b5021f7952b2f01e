package document

import (
	"cmp"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/roster"
	"ettp-cg/internal/words"
)

// findFillDown recognises a report that names each group once, as merged cells do when saved as CSV.
func (l *layout) findFillDown(s, other *side) {
	if !s.single() || s.separators != nil || !other.single() || other.fillDown || len(l.data) == 0 || !l.r.options.allows(groupedLayout) {
		return
	}
	k, blanks := s.keys[0], 0
	named := map[string]bool{}
	for _, row := range l.data {
		if k.text(row) != "" {
			named[other.keys[0].text(row)] = true
		} else if other.keys[0].text(row) != "" {
			blanks++
		}
	}
	if l.r.options.Layout == groupedLayout {
		// With headings on rows of their own, both sides have empty cells, but only one starts filled.
		s.fillDown = blanks > 0 && k.text(l.data[0]) != ""
		return
	}
	// Right of the other side, an empty cell is more likely a student who takes nothing.
	grouping := k[0] < other.keys[0][0] || l.repeats(other.keys[0]) > 0 && slices.ContainsFunc(l.data, func(row cells.Row) bool {
		return k.text(row) == "" && named[other.keys[0].text(row)]
	})
	if blanks >= 2 && 4*blanks >= len(l.data) && grouping && k.text(l.data[0]) != "" && l.repeats(k) == 0 {
		s.fillDown = true
		l.r.Account.Warn(account.Guess, l.header.Place, "%s names each value once and is then empty; an empty cell is read as the one above", l.keyName(k))
	}
}

// warnOfSides says what is weak about the headers of the chosen reading.
func (v *rival) warnOfSides(rivals []*rival) {
	log := &v.r.Account
	for _, of := range []*role{studentRole, examRole} {
		s := v.side(of)
		if s.caveat != "" {
			log.Warn(account.Guess, v.header.Place, "%s", s.caveat)
		}
		if s.basis == named && s.keys != nil && s.meaning.Unknown > 0 {
			log.Warn(account.Guess, v.header.Place, "%s is taken for the %s; --%[2]s-column names another", v.keyName(s.keys[0]), of.noun)
		}
	}
	if v.students.basis == named && v.students.single() && v.students.rank >= namedStudent && most(v.values(v.students.keys[0]), hasNoDigit) {
		log.Note(account.Guess, v.header.Place, "students are told apart by name, so namesakes count as one")
	}
	if v.r.options.HeaderRow == "" && v.header.Line == 0 && len(v.data) > 1 && compare(v.data[0], v.data[1:]) == unclear && !slices.ContainsFunc(v.data[0].Texts(), hasDigit) {
		log.Warn(account.Guess, v.data[0].Place, "this row is read as an enrolment; if it is a header, pass --header-row %d", v.data[0].Line)
	}
	if v.exams.basis != named || !v.exams.single() || !v.exams.meaning.Has("crn", "class") {
		return
	}
	class := v.exams.keys[0]
	for _, other := range v.alternatives(examRole, rivals) {
		if k := other.keys[0]; other.rank < namedExam && most(v.values(k), hasDigit) && !v.determines(k, class) && v.determines(class, k) {
			log.Warn(account.Guess, v.header.Place, "each value of %s is an exam of its own; if sections share an exam, pass --exam-column %s", v.keyName(class), cells.Excerpt(v.option(k)))
			return
		}
	}
}

var yearHeaders = words.NewSet("academicyear acadyear ayear schoolyear examyear anneeuniversitaire annoaccademico cursoacademico anoletivo")

// warnOfUnreadColumns points out those that may change what a row means.
func (l *layout) warnOfUnreadColumns() {
	log, ticks := &l.r.Account, slices.Concat(l.students.ticks, l.exams.ticks)
	for column, meaning := range l.meanings {
		if _, used := l.roles[column]; used || !l.filled(column) {
			continue
		}
		provision := meaning.Has("extra") && meaning.Has("time") || needsColumn.Fits(meaning) && meaning.Has("special")
		switch terms := l.values(key{column}); {
		case provision && findSheet(l.r.unread, studentsSheet) < 0:
			log.Warn(account.Ignored, l.header.Place, "%s is not read here; extra time and needs go in a students sheet", l.columnName(column))
		case (meaning.Known() && meaning.Has("term") || yearHeaders.Has(l.header.Text(column))) && len(terms) > 1:
			log.Warn(account.Check, l.header.Place, "%s has several values, such as %s and %s; the rows of all are read", l.columnName(column), cells.Excerpt(terms[0]), cells.Excerpt(terms[1]))
		case len(ticks) > 0 && meaning.Unknown > 0 && l.r.options.Layout == "":
			log.Warn(account.Guess, l.header.Place, "%s is not read, as it does not hold ticks", l.columnName(column))
		}
	}
	l.keepUnread()
	if len(l.students.keys) == 1 && len(l.exams.keys) > 0 {
		l.warnOfFurtherExams()
	}
}

// warnOfFurtherExams points out a column that is not read, but holds the ids of other exams.
func (l *layout) warnOfFurtherExams() {
	known := map[string]bool{}
	for _, k := range l.exams.keys {
		for _, id := range l.values(k) {
			known[id] = courseCode.MatchString(id)
		}
	}
	for column := range l.meanings {
		if _, used := l.roles[column]; used {
			continue
		}
		optional := l.mayHoldOptions(column)
		further := func(row cells.Row) bool {
			return (known[row.Text(column)] || optional && row.Text(column) != "") && row.Text(column) != l.exams.keys[0].text(row)
		}
		if k := slices.IndexFunc(l.data, further); k >= 0 {
			l.r.Account.Warn(account.Check, l.data[k].Place, "%s is not read, but holds exams such as %s; head columns of exams \"exam 1\", \"exam 2\" and so on", l.columnName(column), cells.Excerpt(l.data[k].Text(column)))
		}
	}
}

// checkRoster looks in all the enrolments for what the first rows did not show.
func (r *reading) checkRoster(source string) error {
	at := cells.Place{File: source}
	doubts := 0
	for _, exam := range r.roster.Exams {
		for _, separator := range slices.Concat(strongSeparators, weakSeparators) {
			if r.options.ListSeparator != "" || !strings.Contains(exam.ID, separator) {
				continue
			}
			items := split(nil, exam.ID, []string{separator})
			if len(items) < 2 || !all(items, r.roster.HasExam) {
				continue
			}
			const advice = "the exam %s looks like a list of other exams; pass --list-separator %q to split it, or none to keep it whole"
			if slices.Contains(strongSeparators, separator) {
				return at.Failf(advice, cells.Excerpt(exam.ID), strings.ReplaceAll(separator, "\n", "newline"))
			}
			doubts++
			if doubts == 1 {
				r.Account.Warn(account.Check, at, advice, cells.Excerpt(exam.ID), separator)
			}
		}
	}
	const fewStudents = 20 // so few may well take one exam each
	students := r.roster.Students
	if len(students) > fewStudents && len(r.roster.Exams) > 1 && !slices.ContainsFunc(students, func(s ettp.Student) bool { return len(s.Exams) > 1 }) {
		r.Account.Warn(account.Check, at, "no student takes two exams, so nothing can clash; see that the right columns were read")
	}
	if exams := r.roster.Exams; len(exams) == 2 && isBit(exams[0].ID) && isBit(exams[1].ID) {
		r.Account.Warn(account.Check, at, "the only exams are 0 and 1; see that the right columns were read")
	}
	return nil
}

// warnLookalikes points out ids that differ only by case, spacing or leading zeros.
func (r *reading) warnLookalikes(source string) {
	warn := func(kind string, n int, id func(int) string) {
		seen, count := make(map[string]int, n), 0
		var first [2]string
		for k := range n {
			key := strings.TrimLeft(strings.TrimSuffix(roster.Compactly(strings.Trim(id(k), "'’`*†")), ".0"), "0")
			if other, taken := seen[key]; taken {
				count++
				if count == 1 {
					first = [2]string{id(other), id(k)}
				}
			}
			seen[key] = k
		}
		for k := range n {
			bare, _, remarked := strings.Cut(id(k), " (")
			if !remarked {
				continue
			}
			if other, taken := seen[roster.Compactly(bare)]; taken {
				count++
				first = cmp.Or(first, [2]string{id(other), id(k)})
			}
		}
		if count > 0 {
			r.Account.Warn(account.Check, cells.Place{File: source}, "%d %s id(s) differ from another only by case, spacing, leading zeros, \".0\" or a mark, and are kept apart: %q and %q", count, kind, first[0], first[1])
		}
	}
	warn("exam", len(r.roster.Exams), func(e int) string { return r.roster.Exams[e].ID })
	warn("student", len(r.roster.Students), func(s int) string { return r.roster.Students[s].ID })
}
