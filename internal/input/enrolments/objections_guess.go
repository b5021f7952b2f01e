package enrolments

import (
	"slices"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// A reading that no header vouches for must look like enrolments. Being the last one standing is not enough:
// the look of its ids must speak for it, or there must be nothing else to v.read.

// studentsPerExam is the least, if numbers alone are to say which side is which.
const studentsPerExam = 3

// examineLooks asks whether the students and the exams are the wrong way round.
func (v *rival) examineLooks() {
	students, exams := v.read.StudentIDs(), v.read.ExamIDs()
	studentShape, examShape := tabular.ShapeOf(students), tabular.ShapeOf(exams)
	const mostUsualExams = 15
	switch {
	case examShape == tabular.LikeStudents && studentShape != tabular.LikeStudents:
		v.object(strong, "exams such as %s look like students", cells.Excerpt(exams[0]))
	case studentShape == tabular.LikeExams && examShape != tabular.LikeExams && (len(students) <= len(exams) || tabular.Most(exams, words.IsNumber)):
		v.object(strong, "students such as %s look like exams", cells.Excerpt(students[0]))
	case studentShape == tabular.LikeStudents && examShape != tabular.LikeStudents || examShape == tabular.LikeExams && studentShape != tabular.LikeExams:
	case len(exams) >= studentsPerExam*len(students) && (len(v.head) < tabular.SampleRows || !v.exams.single()):
		v.object(clear, "there are far more exams than students")
	}
	if v.read.Enrolments > mostUsualExams*len(students) && len(exams) > len(students) {
		v.object(strong, "each student takes very many exams")
	}
}

func (v *rival) examineGuess() {
	if v.read.Enrolments == 0 {
		return
	}
	if v.students.basis == guessed && (v.exams.basis == guessed || v.exams.fixed != "") {
		v.examineLooks()
	}
	if 2*v.used < v.rows {
		v.refuse("most rows give no enrolment")
	}
	students, exams := v.read.StudentIDs(), v.read.ExamIDs()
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
	studentLike, examLike := tabular.ShapeOf(students) == tabular.LikeStudents, tabular.ShapeOf(exams) == tabular.LikeExams
	// Where there is nothing else to read, the look of the ids may be enough.
	plain := v.readsAll() && (studentLike && examLike || v.guesses() == 1 && (studentLike || examLike || v.students.basis == stated || v.exams.basis == stated))
	both := slices.DeleteFunc(slices.Clone(students), func(id string) bool { return !v.read.HasExam(id) || len(id) <= len("999") && words.IsNumber(id) })
	switch {
	case 2*len(both) > min(len(students), len(exams)):
		v.refuse("%s is both a student and an exam", cells.Excerpt(both[0]))
	case plain:
	case !v.read.SomeoneTakesTwo():
		v.refuse("no student takes two exams")
	case v.read.Enrolments == len(exams):
		v.refuse("no exam has two students")
	}
	if 10*v.read.Repeats > v.read.Enrolments {
		v.object(strong, "many enrolments are repeated")
	}
	if v.guesses() < 2 || studentLike != (tabular.ShapeOf(exams) == tabular.LikeStudents) || examLike != (tabular.ShapeOf(students) == tabular.LikeExams) {
		return
	}
	const usualExams = 4
	long := v.students.single() && v.exams.single() && v.tried.kind() == tabular.LongLayout
	switch {
	case long && (len(students) < studentsPerExam*len(exams) || len(v.head) == tabular.SampleRows || !tabular.Most(students, tabular.HasDigit)),
		len(students) < len(exams) && (v.Header.Line != 0 || v.read.Enrolments > usualExams*len(students)):
		v.doubt("the ids do not show which are the students")
	}
}

// readsAll reports whether every column that could hold ids is v.read.
func (v *rival) readsAll() bool {
	for column := range min(v.Widest(), guessedColumns) {
		if v.IsOpen(column) && !v.covers(&v.students, column) && !v.covers(&v.exams, column) && len(v.Values(tabular.Key{column})) > 1 && !v.CountsRows(column) {
			return false
		}
	}
	return true
}

// examineGuessedSide asks that the side looks like ids, and that no column like its own is left out.
func (v *rival) examineGuessedSide(of *role, ids []string) {
	s := v.side(of)
	first, example := s.keys[0][0], cells.Excerpt(ids[0])
	switch {
	case s.single() && v.Widest() == 2 && v.CountsRows(first) && v.exams.fixed != "":
		v.refuse("%s numbers the rows", v.ColumnName(first))
	case tabular.ShapeOf(ids) == of.shape || v.readsAll() || v.kind() == tabular.TicksLayout:
	case of == studentRole && tabular.Most(ids, tabular.HasDigit) && !tabular.Most(ids, isMark) && tabular.ShapeOf(ids) == tabular.LikeEither:
	case tabular.Most(ids, isMark):
		v.object(strong, "%ss such as %s look like marks or years", of.noun, example).doubts = true
	default:
		v.object(clear, "%ss such as %s do not look like ids", of.noun, example).doubts = true
	}
	for _, column := range []int{first - 1, slices.Max(s.columns()) + 1} {
		if column < 0 || v.tried.Claimed(column) || !v.IsOpen(column) {
			continue
		}
		if (column < first || !s.onward) && v.areAlike(min(first, column), max(first, column)) {
			v.object(strong, "%s is left out, but holds %ss too", v.ColumnName(column), of.noun)
		} else if column < first && v.spreads(s) && first != v.listStart() && tabular.Commonest(v.Values(tabular.Key{column}), tabular.Mask) == tabular.Commonest(ids, tabular.Mask) {
			v.object(slight, "%s is left out, but may hold %ss too", v.ColumnName(column), of.noun).doubts = true
		}
	}
	if v.spreads(s) {
		v.examineRun(of, ids)
	}
}

// examineRun asks that several columns are one list.
func (v *rival) examineRun(of *role, ids []string) {
	s := v.side(of)
	if of == studentRole && v.guesses() == 2 && v.exams.headings == nil && len(v.read.Students) <= 2*len(v.read.Exams) {
		v.object(clear, "a row is more often a student than an exam")
	}
	first, shared := s.keys[0][0], false
	last := min(v.Widest(), first+guessedColumns) - 1
	if !s.onward {
		last = min(last, slices.Max(s.columns()))
	}
	own := v.Values(tabular.Key{first})
	for column := first + 1; column <= last; column++ {
		values, filled := v.Values(tabular.Key{column}), v.FilledRows(tabular.Key{column})
		shared = shared || v.sharesValues(column-1, column)
		exception := filled == 1 && v.Header.Line == 0 && v.isUneven()
		if 10*filled > len(v.Data) && !exception && (tabular.Commonest(own, tabular.StuffOf) != tabular.Commonest(values, tabular.StuffOf) || v.Header.Line != 0 && tabular.All(values, tabular.IsTick) && !tabular.All(own, isMark)) {
			v.object(strong, "%s and %s hold different kinds of thing", v.ColumnName(first), v.ColumnName(column)).doubts = true
			return
		}
	}
	switch {
	case v.guesses() == 1 && v.isSelfEvident(), first == v.listStart() && !tabular.Most(ids, isMark):
	case tabular.ShapeOf(ids) == tabular.LikeEither && (!shared || tabular.Most(ids, isMark)) && (v.Header.Line != 0 || !v.isUneven()):
		v.refuse("the columns look like details, not like a list")
	case !v.areAlike(first, first+1) && v.FilledRows(tabular.Key{first}) == len(v.Data) && (len(v.Data) > 3 || v.Header.Line != 0 || first > 1 || of == studentRole || tabular.Commonest(own, tabular.Mask) != tabular.Commonest(ids, tabular.Mask)):
		weight := strong
		if tabular.Commonest(own, tabular.Mask) == tabular.Commonest(ids, tabular.Mask) && !tabular.All(own, isMark) {
			weight = 0
		}
		v.object(weight, "%s is unlike the columns after it", v.ColumnName(first)).doubts = true
	}
}

// isMark recognises what could be a grade, a year of study or a number of credits.
func isMark(text string) bool { return len(text) <= len("10") }
