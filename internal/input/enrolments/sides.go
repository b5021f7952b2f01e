package enrolments

import (
	"slices"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

// This file lists the places in which a table could have its students, or its exams.

// numberedRank puts "Exam 1" and "Exam 2" before any one column.
const numberedRank = -1

// sides returns those that an option states, or else that the headers name.
func (t *enrolmentTable) sides() (students, exams []side) {
	singleStudents, numberedStudents := t.candidatesFor(studentRole)
	singleExams, numberedExams := t.candidatesFor(examRole)
	t.leaveAside(&singleStudents, &singleExams)
	if t.r.Options.StudentColumn != "" {
		students = t.statedSides(studentRole)
	} else {
		students = t.namedSides(singleStudents, numberedStudents, studentRole)
	}
	if t.r.Options.ExamColumn != "" {
		return students, t.statedSides(examRole)
	}
	if students != nil {
		singleExams = t.withTwoPartCode(singleExams, students[0].keys[0])
	}
	return students, t.withPooled(students, t.namedSides(singleExams, numberedExams, examRole))
}

// leaveAside drops what stands past an empty column, such as a count for each exam, if
// the table is whole without it and it is no second table of enrolments.
func (t *enrolmentTable) leaveAside(students, exams *[]tabular.Candidate) {
	if len(*students) == 0 || len(*exams) == 0 {
		return
	}
	whole := max((*students)[0].Key[0], (*exams)[0].Key[0])
	gap := slices.IndexFunc(t.Header.Cells[whole:], func(cell cells.Cell) bool { return cell.Text == "" })
	aside := func(c tabular.Candidate) bool { return gap >= 0 && c.Key[0] > whole+gap }
	if slices.ContainsFunc(*students, func(c tabular.Candidate) bool { return aside(c) && !c.Meaning.Plural }) && slices.ContainsFunc(*exams, aside) {
		return
	}
	*students, *exams = slices.DeleteFunc(*students, aside), slices.DeleteFunc(*exams, aside)
}

func (t *enrolmentTable) statedSides(of *role) []side {
	s, found := t.statedSide(*of.option(&t.r.Options))
	if !found {
		return nil
	}
	if s.single() && len(s.keys[0]) == 1 && t.r.Options.Layout == "" {
		column := s.keys[0][0]
		s = t.withPlural(s)
		s.onward = s.onward || t.runsOn(column)
		if s.single() && (column == t.listStart() || t.Header.Line == 0 && column > 0 && t.isUneven() && t.areAlike(column, column+1)) {
			run := t.runFrom(column, func(int) bool { return true })
			run.basis = stated
			return []side{run, s} // only the user can say whether the rest of the list is meant too
		}
	}
	return []side{s}
}

// runsOn reports whether the cells past the header look like those of its last column.
func (t *enrolmentTable) runsOn(column int) bool {
	if column != len(t.Header.Cells)-1 || t.Widest() == column+1 {
		return false
	}
	var past []string
	for _, row := range t.Data {
		past = append(past, row.Texts()[min(column+1, len(row.Cells)):]...)
	}
	own := t.Values(tabular.Key{column})
	usual := tabular.Commonest(own, tabular.Mask)
	return tabular.Most(slices.DeleteFunc(past, tabular.IsDash), func(id string) bool { return tabular.Mask(id) == usual || slices.Contains(own, id) })
}

func (t *enrolmentTable) namedSides(single, numbered []tabular.Candidate, of *role) (sides []side) {
	for _, first := range single { // the first of "Exam", "Exam 2" and "Exam 3" is among the numbered
		if len(numbered) > 0 && first.Key[0]+1 == numbered[0].Key[0] && slices.Equal(first.Meaning.Terms, numbered[0].Meaning.Terms) {
			numbered = slices.Insert(numbered, 0, first)
		}
	}
	if len(numbered) > 1 || len(numbered) > 0 && len(single) == 0 {
		s := t.several(numbered)
		if of == examRole || len(single) == 0 || single[0].Score >= numbered[0].Score {
			s.rank = numberedRank
		}
		sides = append(sides, s)
	}
	for k, c := range single {
		twin := func(other tabular.Candidate) bool {
			return len(c.Key) == 1 && len(other.Key) == 1 && strings.EqualFold(t.Header.Text(other.Key[0]), t.Header.Text(c.Key[0]))
		}
		twins := slices.DeleteFunc(slices.Clone(single), func(other tabular.Candidate) bool { return !twin(other) })
		switch {
		case len(twins) < 2:
			sides = append(sides, t.withPlural(side{keys: []tabular.Key{c.Key}, basis: named, rank: c.Score, meaning: c.Meaning, caveat: c.Caveat}))
		case !slices.ContainsFunc(single[:k], twin):
			sides = append(sides, t.several(twins))
		}
	}
	return sides
}

// withPlural lets a header such as "Exams" cover the columns that it is merged over, and if it is the last, all that follow.
func (t *enrolmentTable) withPlural(s side) side {
	last := s.keys[0][0]
	if len(s.keys[0]) > 1 || !t.Meaning(last).Plural {
		return s
	}
	for t.Header.Cell(last + 1).Spread {
		last++
		s.keys = append(s.keys, tabular.Key{last})
	}
	s.onward = last == len(t.Header.Cells)-1
	return s
}

// several makes a side of columns such as "Exam 1" and "Exam 2". Each may be a code in two columns.
func (t *enrolmentTable) several(candidates []tabular.Candidate) side {
	first := candidates[0]
	s := side{basis: named, rank: first.Score, meaning: first.Meaning}
	last := tabular.Absent
	for _, c := range candidates {
		column := c.Key[0]
		if c.Meaning.Has("name", "title") != first.Meaning.Has("name", "title") || c.Score > first.Score && slices.Contains(c.Meaning.Terms, first.Meaning.Terms[0]) {
			continue // another column on the same exam
		}
		k := tabular.Key{column}
		if before := column - 1; before >= 0 && t.isHalves(before, column) {
			k = tabular.Key{before, column}
		} else if t.isHalves(column, column+1) {
			k = tabular.Key{column, column + 1}
		}
		if !slices.ContainsFunc(s.keys, func(other tabular.Key) bool { return slices.Equal(other, k) }) {
			s.keys = append(s.keys, k)
		}
		last = max(last, k[len(k)-1])
	}
	slices.SortFunc(s.keys, slices.Compare)
	s.onward = last == len(t.Header.Cells)-1 && len(s.keys[0]) == 1
	return s
}

// guessedColumns is how far to the right a column is tried that no header names.
const guessedColumns = 12

// guessedSides lists the columns, and the runs of columns, that could hold ids although no header or option says so.
func (t *enrolmentTable) guessedSides(of *role) (sides []side) {
	if *of.option(&t.r.Options) != "" {
		return nil
	}
	width, listed := t.Widest(), t.listStart()
	for column := range min(width, guessedColumns) {
		values := t.Values(tabular.Key{column})
		if of == examRole && t.lookLikeHalves(column, column+1) {
			sides = append(sides, side{keys: []tabular.Key{{column, column + 1}}})
		}
		if !t.IsOpen(column) || values == nil || width > 2 && (tabular.AreKindsOrDates(values) || t.onlyNumbersRows(column)) {
			continue
		}
		continues := column > 1 && t.IsOpen(column-1) && t.areAlike(column-1, column)
		if !continues || width <= 3 {
			sides = append(sides, side{keys: []tabular.Key{{column}}})
		}
		if run := t.runFrom(column, t.IsOpen); (column == listed || listed == tabular.Absent && !continues) && column < width-1 && run.several() {
			sides = append(sides, run)
		}
	}
	return sides
}

// listStart is the column at which even a header in unknown words shows a list to start, or Absent.
func (t *enrolmentTable) listStart() int {
	for column := range t.Header.Cells {
		if tabular.CountsOn(t.Header.Text(column), t.Header.Text(column+1)) {
			return column
		}
	}
	if last := len(t.Header.Cells) - 1; last > 0 && t.runsOn(last) {
		return last
	}
	return tabular.Absent
}

// onlyNumbersRows recognises an index of the rows, unless it comes first and nothing else but a list follows.
func (t *enrolmentTable) onlyNumbersRows(column int) bool {
	return len(t.Data) > 2 && t.CountsRows(column) && (column > 0 || !t.areAlike(1, 2))
}

// areAlike reports whether a column and the next seem to hold ids of one kind.
func (t *enrolmentTable) areAlike(a, b int) bool {
	const near = 4
	x, y := t.Values(tabular.Key{a}), t.Values(tabular.Key{b})
	if x == nil || y == nil || tabular.Commonest(x, tabular.StuffOf) != tabular.Commonest(y, tabular.StuffOf) || tabular.All(x, isMark) && !slices.ContainsFunc(y, isMark) {
		return false
	}
	own, sameMask := tabular.Commonest(x, tabular.StuffOf), tabular.Commonest(x, tabular.Mask) == tabular.Commonest(y, tabular.Mask)
	length := func(id string) int { return len(id) }
	if own != tabular.WordStuff && sameMask && tabular.Commonest(x, length) == tabular.Commonest(y, length) {
		return true
	}
	for column := b; column < b+near && !t.CountsRows(a); column++ {
		if t.sharesValues(a, column) {
			return true
		}
	}
	// In sorted lists, what comes first may never come later.
	return sameMask && !tabular.All(x, isMark) && (own == tabular.CodeStuff || own == tabular.WordStuff && t.Repeats(tabular.Key{a}) > 0 && !strings.Contains(x[0], " "))
}

// runFrom is a column and those after it, as far as they are wanted.
func (t *enrolmentTable) runFrom(first int, wanted func(column int) bool) side {
	s := side{keys: []tabular.Key{{first}}, onward: true}
	for column := first + 1; column < len(t.Header.Cells) && s.onward; column++ {
		s.onward = wanted(column)
		if s.onward {
			s.keys = append(s.keys, tabular.Key{column})
		}
	}
	return s
}

// pairs makes a layout of each two sides that can go together, in the form that the options ask for.
func (t *enrolmentTable) pairs(students, exams []side) (layouts []*layout) {
	for _, s := range students {
		for _, e := range exams {
			l := &layout{enrolmentTable: t, students: s, exams: e}
			if l.conform(studentRole, examRole) && l.conform(examRole, studentRole) && l.sidesAreApart() &&
				t.r.Options.Allows(tabular.LongLayout, tabular.ListsLayout, tabular.GroupedLayout, tabular.WideLayout, tabular.ByExamLayout) {
				layouts = append(layouts, l)
			}
		}
	}
	return layouts
}

// conform gives a side one column or several, as the stated layout has it, and reports whether it can have that.
func (l *layout) conform(of, otherRole *role) bool {
	s, other := l.side(of), l.side(otherRole)
	switch l.r.Options.Layout {
	case "":
		// Several columns that no header names follow a column that names each row.
		return s.basis != guessed || !s.several() || other.single() && other.keys[0][0] < s.keys[0][0] && l.NamesRows(other.keys[0])
	case of.many:
		if s.single() && len(s.keys[0]) == 1 && s.basis != guessed {
			run := l.runFrom(s.keys[0][0], func(column int) bool { return !slices.Contains(other.columns(), column) })
			s.keys, s.onward = run.keys, run.onward && slices.Max(other.columns()) < s.keys[0][0]
			return true
		}
		return s.several() || l.Widest() == 2
	}
	s.onward = s.onward && s.basis == guessed
	return s.single() || l.r.Options.Layout == tabular.ListsLayout && of == examRole && (s.basis == stated || s.pooled)
}

func (l *layout) sidesAreApart() bool {
	overlaps := func(s, other *side) bool {
		return slices.ContainsFunc(other.columns(), func(column int) bool { return l.covers(s, column) })
	}
	return !overlaps(&l.students, &l.exams) && !overlaps(&l.exams, &l.students)
}

// sheetLayouts reads a sheet as the list of one exam's students.
func (t *enrolmentTable) sheetLayouts(students []side) (layouts []*layout) {
	for _, s := range students {
		s.onward = false
		if s.single() && t.r.Options.Sheets != "" && t.r.Options.ExamColumn == "" && t.r.Options.Allows(tabular.SheetsLayout) {
			exam := side{fixed: t.Sheet.Name, basis: named}
			if t.r.Options.Layout != "" {
				exam.basis = stated
			}
			layouts = append(layouts, &layout{enrolmentTable: t, students: s, exams: exam})
		}
	}
	return layouts
}

// columnLayouts reads a sheet as exams in the header, each with its students under it.
func (t *enrolmentTable) columnLayouts() []*layout {
	o := t.r.Options
	if first := slices.IndexFunc(t.Data, func(row cells.Row) bool { return row.Filled() > 1 }); first >= 0 && t.Header.Line == 0 && o.HeaderRow == "" {
		t = t.r.under(t.Sheet, t.Data[first], t.head)
	}
	l := &layout{enrolmentTable: t, exams: side{above: true}}
	if t.Header.Line == 0 || !o.Allows(tabular.ColumnsLayout) || o.ExamColumn != "" {
		return nil
	}
	if o.Layout != "" {
		l.students.basis, l.exams.basis = stated, stated
	}
	if o.StudentColumn != "" {
		s, found := t.statedSide(o.StudentColumn)
		if l.students.keys = s.keys; !found || o.Layout == "" {
			return nil
		}
		return []*layout{l}
	}
	for column, cell := range t.Header.Cells {
		values := t.Values(tabular.Key{column})
		if o.Layout == "" && (cell.Text == "" || !t.IsOpen(column) && !t.Meaning(column).Numbered || !t.NamesRows(tabular.Key{column}) || column > 0 && !t.areAlike(0, column) && !t.areAlike(column-1, column) && tabular.Commonest(values, tabular.Mask) != tabular.Commonest(t.Values(tabular.Key{0}), tabular.Mask) || tabular.All(values, isMark) && values[0] <= "9") {
			return nil
		}
		if cell.Text != "" {
			l.students.keys = append(l.students.keys, tabular.Key{column})
		}
	}
	if o.Layout == "" && (len(l.students.keys) < 2 || t.Widest() > len(t.Header.Cells)) {
		return nil
	}
	return []*layout{l}
}

// candidatesFor lists the columns that could be one side: those that stand alone, and those such as "Exam 2".
func (t *enrolmentTable) candidatesFor(of *role) (single, numbered []tabular.Candidate) {
	numbered = slices.DeleteFunc(t.Headed(of.column, true), func(c tabular.Candidate) bool { return of == studentRole && !c.Meaning.Has("student") })
	return t.Candidates(of.column), numbered
}
