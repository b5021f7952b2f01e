package document

import (
	"slices"

	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// A reading that no header vouches for must look like enrolments. Being the last one standing is not enough:
// the look of its ids must speak for it, or there must be nothing else to read.

// ids returns those that the first rows gave.
func (v *rival) ids() (students, exams []string) {
	read := v.tried.r.roster
	for _, s := range read.Students {
		students = append(students, s.ID)
	}
	for _, e := range read.Exams {
		exams = append(exams, e.ID)
	}
	return students, exams
}

// studentsPerExam is the least, if numbers alone are to say which side is which.
const studentsPerExam = 3

// examineLooks asks whether the students and the exams are the wrong way round.
func (v *rival) examineLooks() {
	students, exams := v.ids()
	studentShape, examShape := shapeOf(students), shapeOf(exams)
	const mostUsualExams = 15
	switch {
	case examShape == likeStudents && studentShape != likeStudents:
		v.object(strong, "exams such as %s look like students", cells.Excerpt(exams[0]))
	case studentShape == likeExams && examShape != likeExams && (len(students) <= len(exams) || most(exams, words.IsNumber)):
		v.object(strong, "students such as %s look like exams", cells.Excerpt(students[0]))
	case studentShape == likeStudents && examShape != likeStudents || examShape == likeExams && studentShape != likeExams:
	case len(exams) >= studentsPerExam*len(students) && (len(v.head) < sampleRows || !v.exams.single()):
		v.object(clear, "there are far more exams than students")
	}
	if v.tried.r.roster.Enrolments > mostUsualExams*len(students) && len(exams) > len(students) {
		v.object(strong, "each student takes very many exams")
	}
}

func (v *rival) examineGuess() {
	if v.tried.r.roster.Enrolments == 0 {
		return
	}
	if v.students.basis == guessed && (v.exams.basis == guessed || v.exams.fixed != "") {
		v.examineLooks()
	}
	if 2*v.used < v.rows {
		v.refuse("most rows give no enrolment")
	}
	students, exams := v.ids()
	for of, ids := range map[*role][]string{studentRole: students, examRole: exams} {
		if s := v.side(of); s.basis == guessed && s.keys != nil && !v.exams.above {
			v.examineGuessedSide(of, ids)
		}
	}
	slices.SortStableFunc(v.objections, func(a, b objection) int { return b.weight - a.weight })
	if v.exams.fixed == "" && v.students.ticks == nil && v.exams.ticks == nil {
		v.examineStructure(students, exams)
	}
}

// examineStructure asks that the enrolments can clash, and that they are not a list of something else.
func (v *rival) examineStructure(students, exams []string) {
	read := v.tried.r.roster
	studentLike, examLike := shapeOf(students) == likeStudents, shapeOf(exams) == likeExams
	// Where there is nothing else to read, the look of the ids may be enough.
	plain := v.readsAll() && (studentLike && examLike || v.guesses() == 1 && (studentLike || examLike || v.students.basis == stated || v.exams.basis == stated))
	both := slices.DeleteFunc(slices.Clone(students), func(id string) bool { return !read.HasExam(id) || len(id) <= len("999") && words.IsNumber(id) })
	switch {
	case 2*len(both) > min(len(students), len(exams)):
		v.refuse("%s is both a student and an exam", cells.Excerpt(both[0]))
	case plain:
	case !v.someoneTakesTwo():
		v.refuse("no student takes two exams")
	case read.Enrolments == len(exams):
		v.refuse("no exam has two students")
	}
	if 10*read.Repeats() > read.Enrolments {
		v.object(strong, "many enrolments are repeated")
	}
	if v.guesses() < 2 || studentLike != (shapeOf(exams) == likeStudents) || examLike != (shapeOf(students) == likeExams) {
		return
	}
	const usualExams = 4
	long := v.students.single() && v.exams.single() && v.tried.kind() == longLayout
	switch {
	case long && (len(students) < studentsPerExam*len(exams) || len(v.head) == sampleRows || !most(students, hasDigit)),
		len(students) < len(exams) && (v.header.Line != 0 || read.Enrolments > usualExams*len(students)):
		v.doubt("the ids do not show which are the students")
	}
}

// readsAll reports whether every column that could hold ids is read.
func (v *rival) readsAll() bool {
	for column := range min(v.widest(), guessedColumns) {
		covers := func(s *side) bool { return slices.Contains(s.columns(), column) || s.onward && column >= v.pastKeys(s) }
		if v.isOpen(column) && !covers(&v.students) && !covers(&v.exams) && len(v.values(key{column})) > 1 && !v.countsRows(column) {
			return false
		}
	}
	return true
}

// examineGuessedSide asks that the side looks like ids, and that no column like its own is left out.
func (v *rival) examineGuessedSide(of *role, ids []string) {
	s := v.side(of)
	first, example := s.keys[0][0], cells.Excerpt(ids[0])
	usual := map[*role]shape{studentRole: likeStudents, examRole: likeExams}[of]
	switch {
	case s.single() && v.widest() == 2 && v.countsRows(first) && v.exams.fixed != "":
		v.refuse("%s numbers the rows", v.columnName(first))
	case shapeOf(ids) == usual || v.readsAll() || v.kind() == ticksLayout:
	case of == studentRole && most(ids, hasDigit) && !most(ids, isMark) && shapeOf(ids) == likeEither:
	case most(ids, isMark):
		v.object(strong, "%ss such as %s look like marks or years", of.noun, example).doubts = true
	default:
		v.object(clear, "%ss such as %s do not look like ids", of.noun, example).doubts = true
	}
	for _, column := range []int{first - 1, slices.Max(s.columns()) + 1} {
		_, used := v.tried.roles[column]
		if column >= 0 && !used && v.isOpen(column) && (column < first || !s.onward) && v.areAlike(min(first, column), max(first, column)) {
			v.object(strong, "%s is left out, but holds %ss too", v.columnName(column), of.noun)
		} else if column >= 0 && column < first && !used && v.isOpen(column) && v.spreads(s) && first != v.listStart() && commonest(v.values(key{column}), mask) == commonest(ids, mask) {
			v.object(slight, "%s is left out, but may hold %ss too", v.columnName(column), of.noun).doubts = true
		}
	}
	if v.spreads(s) {
		v.examineRun(of, ids)
	}
}

// examineRun asks that several columns are one list.
func (v *rival) examineRun(of *role, ids []string) {
	s := v.side(of)
	if read := v.tried.r.roster; of == studentRole && v.guesses() == 2 && v.exams.headings == nil && len(read.Students) <= 2*len(read.Exams) {
		v.object(clear, "a row is more often a student than an exam")
	}
	first, shared := s.keys[0][0], false
	last := min(v.widest(), first+guessedColumns) - 1
	if !s.onward {
		last = min(last, slices.Max(s.columns()))
	}
	own := v.values(key{first})
	for column := first + 1; column <= last; column++ {
		values := v.profileOf(key{column})
		shared = shared || v.sharesValues(column-1, column)
		exception := values.filled == 1 && v.header.Line == 0 && v.isUneven()
		if 10*values.filled > len(v.data) && !exception && (commonest(own, stuffOf) != commonest(values.values, stuffOf) || v.header.Line != 0 && all(values.values, isTick) && !all(own, isMark)) {
			v.object(strong, "%s and %s hold different kinds of thing", v.columnName(first), v.columnName(column)).doubts = true
			return
		}
	}
	switch {
	case v.guesses() == 1 && v.isSelfEvident(), first == v.listStart() && !most(ids, isMark):
	case shapeOf(ids) == likeEither && (!shared || most(ids, isMark)) && (v.header.Line != 0 || !v.isUneven()):
		v.refuse("the columns look like details, not like a list")
	case !v.areAlike(first, first+1) && v.profileOf(key{first}).filled == len(v.data) && (len(v.data) > 3 || v.header.Line != 0 || first > 1 || of == studentRole || commonest(own, mask) != commonest(ids, mask)):
		weight := map[bool]int{true: 0, false: strong}[commonest(own, mask) == commonest(ids, mask) && !all(own, isMark)]
		v.object(weight, "%s is unlike the columns after it", v.columnName(first)).doubts = true
	}
}

// isMark recognises what could be a grade, a year of study or a number of credits.
func isMark(text string) bool { return len(text) <= len("10") }
