package document

import (
	"slices"
	"strings"

	"ettp-cg/internal/cells"
)

// This file lists the places in which a table could have its students, or its exams.

// numberedRank puts "Exam 1" and "Exam 2" before any one column.
const numberedRank = -1

// sides returns those that an option states, or else that the headers name.
func (t *table) sides() (students, exams []side) {
	var numbered [2][]candidate
	var single [2][]candidate
	roles := [2]*role{studentRole, examRole}
	for k, of := range roles {
		single[k], numbered[k] = t.candidatesFor(of)
	}
	t.leaveAside(&single[0], &single[1])
	for k, of := range roles {
		sides := t.statedSides(of)
		if *of.option(&t.r.options) == "" {
			if of == examRole && students != nil {
				single[k] = t.withTwoPartCode(single[k], students[0].keys[0])
			}
			sides = t.namedSides(single[k], numbered[k], of)
		}
		if of == studentRole {
			students = sides
		} else {
			exams = sides
		}
	}
	return students, exams
}

// leaveAside drops what stands past an empty column, such as a count for each exam, if
// the table is whole without it and it is no second table of enrolments.
func (t *table) leaveAside(students, exams *[]candidate) {
	if len(*students) == 0 || len(*exams) == 0 {
		return
	}
	whole := max((*students)[0].key[0], (*exams)[0].key[0])
	gap := slices.IndexFunc(t.header.Cells[whole:], func(cell cells.Cell) bool { return cell.Text == "" })
	aside := func(c candidate) bool { return gap >= 0 && c.key[0] > whole+gap }
	if slices.ContainsFunc(*students, func(c candidate) bool { return aside(c) && !c.meaning.Plural }) && slices.ContainsFunc(*exams, aside) {
		return
	}
	*students, *exams = slices.DeleteFunc(*students, aside), slices.DeleteFunc(*exams, aside)
}

func (t *table) statedSides(of *role) []side {
	s, found := t.statedSide(*of.option(&t.r.options))
	if !found {
		return nil
	}
	if s.single() && len(s.keys[0]) == 1 && t.r.options.Layout == "" {
		column := s.keys[0][0]
		s = t.withPlural(s)
		s.onward = s.onward || t.runsOn(column)
		if s.single() && (column == t.listStart() || t.header.Line == 0 && column > 0 && t.isUneven() && t.areAlike(column, column+1)) {
			run := t.runFrom(column, func(int) bool { return true })
			run.basis = stated
			return []side{run, s} // only the user can say whether the rest of the list is meant too
		}
	}
	return []side{s}
}

// runsOn reports whether the cells past the header look like those of its last column.
func (t *table) runsOn(column int) bool {
	if column != len(t.header.Cells)-1 || t.widest() == column+1 {
		return false
	}
	var past []string
	for _, row := range t.data {
		past = append(past, row.Texts()[min(column+1, len(row.Cells)):]...)
	}
	own := t.values(key{column})
	usual := commonest(own, mask)
	return most(slices.DeleteFunc(past, isDash), func(id string) bool { return mask(id) == usual || slices.Contains(own, id) })
}

func (t *table) namedSides(single, numbered []candidate, of *role) (sides []side) {
	for _, first := range single { // the first of "Exam", "Exam 2" and "Exam 3" is among the numbered
		if numbered != nil && first.key[0]+1 == numbered[0].key[0] && slices.Equal(first.meaning.Terms, numbered[0].meaning.Terms) {
			numbered = slices.Insert(numbered, 0, first)
		}
	}
	if len(numbered) > 1 || numbered != nil && len(single) == 0 {
		s := t.several(numbered)
		if of == examRole || len(single) == 0 || single[0].score >= numbered[0].score {
			s.rank = numberedRank
		}
		sides = append(sides, s)
	}
	for k, c := range single {
		twin := func(other candidate) bool {
			return len(c.key) == 1 && len(other.key) == 1 && strings.EqualFold(t.header.Text(other.key[0]), t.header.Text(c.key[0]))
		}
		twins := slices.DeleteFunc(slices.Clone(single), func(other candidate) bool { return !twin(other) })
		switch {
		case len(twins) < 2:
			sides = append(sides, t.withPlural(side{keys: []key{c.key}, basis: named, rank: c.score, meaning: c.meaning, caveat: c.caveat}))
		case !slices.ContainsFunc(single[:k], twin):
			sides = append(sides, t.several(twins))
		}
	}
	return sides
}

// withPlural lets a header such as "Exams" cover the columns that it is merged over, and if it is the last, all that follow.
func (t *table) withPlural(s side) side {
	last := s.keys[0][0]
	if len(s.keys[0]) > 1 || !t.meaning(last).Plural {
		return s
	}
	for t.header.Cell(last + 1).Spread {
		last++
		s.keys = append(s.keys, key{last})
	}
	s.onward = last == len(t.header.Cells)-1
	return s
}

// several makes a side of columns such as "Exam 1" and "Exam 2". Each may be a code in two columns.
func (t *table) several(candidates []candidate) side {
	first := candidates[0]
	s := side{basis: named, rank: first.score, meaning: first.meaning}
	last := absent
	for _, c := range candidates {
		column := c.key[0]
		if c.meaning.Has("name", "title") != first.meaning.Has("name", "title") || c.score > first.score && slices.Contains(c.meaning.Terms, first.meaning.Terms[0]) {
			continue // another column on the same exam
		}
		k := key{column}
		if before := column - 1; before >= 0 && t.isHalves(before, column) {
			k = key{before, column}
		} else if t.isHalves(column, column+1) {
			k = key{column, column + 1}
		}
		if !slices.ContainsFunc(s.keys, func(other key) bool { return slices.Equal(other, k) }) {
			s.keys = append(s.keys, k)
		}
		last = max(last, k[len(k)-1])
	}
	slices.SortFunc(s.keys, slices.Compare)
	s.onward = last == len(t.header.Cells)-1 && len(s.keys[0]) == 1
	return s
}

// guessedColumns is how far to the right a column is tried that no header names.
const guessedColumns = 12

// isOpen reports whether a column could be anything, as its header says nothing that we know. A word
// for a type says nothing over the codes of courses: "Art" is a subject too.
func (t *table) isOpen(column int) bool {
	meaning := t.meaning(column)
	return !meaning.Known() || slices.Equal(meaning.Terms, []string{"type"}) && shapeOf(t.values(key{column})) == likeExams
}

// guessedSides lists the columns, and the runs of columns, that could hold ids although no header says so.
func (t *table) guessedSides(of *role) (sides []side) {
	width, listed := t.widest(), t.listStart()
	for column := range min(width, guessedColumns) {
		values := t.values(key{column})
		if of == examRole && t.lookLikeHalves(column, column+1) {
			sides = append(sides, side{keys: []key{{column, column + 1}}})
		}
		if !t.isOpen(column) || values == nil || width > 2 && (areKindsOrDates(values) || t.onlyNumbersRows(column)) {
			continue
		}
		continues := column > 1 && t.isOpen(column-1) && t.areAlike(column-1, column)
		if !continues || width <= 3 {
			sides = append(sides, side{keys: []key{{column}}})
		}
		if run := t.runFrom(column, t.isOpen); (column == listed || listed == absent && !continues) && column < width-1 && run.several() {
			sides = append(sides, run)
		}
	}
	return sides
}

// listStart is the column at which even a header in unknown words shows a list to start, or absent.
func (t *table) listStart() int {
	for column := range t.header.Cells {
		if countsOn(t.header.Text(column), t.header.Text(column+1)) {
			return column
		}
	}
	if last := len(t.header.Cells) - 1; last > 0 && t.runsOn(last) {
		return last
	}
	return absent
}

// onlyNumbersRows recognises an index of the rows, unless it comes first and nothing else but a list follows.
func (t *table) onlyNumbersRows(column int) bool {
	return len(t.data) > 2 && t.countsRows(column) && (column > 0 || !t.areAlike(1, 2))
}

// areAlike reports whether a column and the next seem to hold ids of one kind.
func (t *table) areAlike(a, b int) bool {
	const near = 4
	x, y := t.values(key{a}), t.values(key{b})
	if x == nil || y == nil || commonest(x, stuffOf) != commonest(y, stuffOf) || all(x, isMark) && !slices.ContainsFunc(y, isMark) {
		return false
	}
	length := func(id string) int { return len(id) }
	if commonest(x, stuffOf) != wordStuff && commonest(x, mask) == commonest(y, mask) && commonest(x, length) == commonest(y, length) {
		return true
	}
	for column := b; column < b+near && !t.countsRows(a); column++ {
		if t.sharesValues(a, column) {
			return true
		}
	}
	// In sorted lists, what comes first may never come later.
	own := commonest(x, stuffOf)
	return commonest(x, mask) == commonest(y, mask) && !all(x, isMark) && (own == codeStuff || own == wordStuff && t.repeats(key{a}) > 0 && !strings.Contains(x[0], " "))
}

// runFrom is a column and those after it, as far as they are wanted.
func (t *table) runFrom(first int, wanted func(column int) bool) side {
	s := side{keys: []key{{first}}, onward: true}
	for column := first + 1; column < len(t.header.Cells) && s.onward; column++ {
		s.onward = wanted(column)
		if s.onward {
			s.keys = append(s.keys, key{column})
		}
	}
	return s
}

// pairs makes a layout of each two sides that can go together, in the form that the options ask for.
func (t *table) pairs(students, exams []side) (layouts []*layout) {
	o := t.r.options
	for _, s := range students {
		for _, e := range exams {
			l := &layout{table: t, students: s, exams: e}
			if l.conform(studentRole, examRole) && l.conform(examRole, studentRole) && l.sidesAreApart() &&
				o.allows(longLayout, listsLayout, groupedLayout, wideLayout, byExamLayout) {
				layouts = append(layouts, l)
			}
		}
	}
	return layouts
}

// conform gives a side one column or several, as the stated layout has it, and reports whether it can have that.
func (l *layout) conform(of, otherRole *role) bool {
	s, other := l.side(of), l.side(otherRole)
	switch l.r.options.Layout {
	case "":
		// Several columns that no header names follow a column that names each row.
		return s.basis != guessed || !s.several() || other.single() && other.keys[0][0] < s.keys[0][0] && l.namesRows(other.keys[0])
	case of.many:
		if s.single() && len(s.keys[0]) == 1 && s.basis != guessed {
			run := l.runFrom(s.keys[0][0], func(column int) bool { return !slices.Contains(other.columns(), column) })
			s.keys, s.onward = run.keys, run.onward && slices.Max(other.columns()) < s.keys[0][0]
			return true
		}
		return s.several() || l.widest() == 2
	}
	s.onward = s.onward && s.basis == guessed
	return s.single()
}

func (l *layout) sidesAreApart() bool {
	covers := func(s, other *side) bool {
		return slices.ContainsFunc(other.columns(), func(column int) bool {
			return slices.Contains(s.columns(), column) || s.onward && column >= l.pastKeys(s)
		})
	}
	return !covers(&l.students, &l.exams) && !covers(&l.exams, &l.students)
}

// sheetLayouts reads a sheet as the list of one exam's students.
func (t *table) sheetLayouts(students []side) (layouts []*layout) {
	for _, s := range students {
		s.onward = false
		if s.single() && t.r.options.Sheets != "" && t.r.options.ExamColumn == "" && t.r.options.allows(sheetsLayout) {
			exam := side{fixed: t.sheet.Name, basis: named}
			if t.r.options.Layout != "" {
				exam.basis = stated
			}
			layouts = append(layouts, &layout{table: t, students: s, exams: exam})
		}
	}
	return layouts
}

// columnLayouts reads a sheet as exams in the header, each with its students under it.
func (t *table) columnLayouts() []*layout {
	o := t.r.options
	if first := slices.IndexFunc(t.data, func(row cells.Row) bool { return row.Filled() > 1 }); first >= 0 && t.header.Line == 0 && o.HeaderRow == "" {
		t = t.r.under(t.sheet, t.data[first], t.head)
	}
	l := &layout{table: t, exams: side{above: true}}
	if t.header.Line == 0 || !o.allows(columnsLayout) || o.ExamColumn != "" {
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
	for column, cell := range t.header.Cells {
		values := t.values(key{column})
		if o.Layout == "" && (cell.Text == "" || !t.isOpen(column) && !t.meaning(column).Numbered || !t.namesRows(key{column}) || column > 0 && !t.areAlike(0, column) && !t.areAlike(column-1, column) && commonest(values, mask) != commonest(t.values(key{0}), mask) || all(values, isMark) && values[0] <= "9") {
			return nil
		}
		if cell.Text != "" {
			l.students.keys = append(l.students.keys, key{column})
		}
	}
	if o.Layout == "" && (len(l.students.keys) < 2 || t.widest() > len(t.header.Cells)) {
		return nil
	}
	return []*layout{l}
}
