package enrolments

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// objection is something in the data that speaks against a reading.
type objection struct {
	text   string
	weight int
	stops  bool // only the user can overrule it
	doubts bool // the reading stays in the running, but is not taken unasked
	// against is the side that another column may take over. The account then gives the text, as a warning unless it is quiet.
	against *role
	quiet   bool
}

// examine collects the objections to a rival. There are none to a side that the user has stated.
func (v *rival) examine(rivals []*rival) {
	for _, of := range []*role{studentRole, examRole} {
		if s := v.side(of); s.basis != stated && len(s.keys) == 1 && !v.spreads(s) {
			v.examineColumn(of, rivals)
		}
	}
	switch {
	case v.students.ticks != nil || v.exams.ticks != nil:
		v.examineTicks()
	case v.exams.fixed != "":
		v.examineClassList()
	case len(v.students.keys) > 1 && len(v.exams.keys) > 1:
		v.refuse("there are several columns of students and of exams, as in tables side by side; put them one below the other")
	case len(v.students.keys) == 1 && len(v.exams.keys) == 1 && v.tried.kind() != tabular.WideLayout && v.tried.kind() != tabular.ByExamLayout:
		v.examineStudent(rivals)
		v.examineExam(rivals)
	}
	v.examinePooled(rivals)
	if v.guesses() > 0 {
		v.examineGuess()
	}
}

func (v *rival) object(weight int, format string, args ...any) *objection {
	v.objections = append(v.objections, objection{text: fmt.Sprintf(format, args...), weight: weight})
	return &v.objections[len(v.objections)-1]
}

func (v *rival) refuse(format string, args ...any) { v.object(0, format, args...).stops = true }

func (v *rival) doubt(format string, args ...any) { v.object(0, format, args...).doubts = true }

// alternatives lists the other single columns that the rivals have for a side.
func (v *rival) alternatives(of *role, rivals []*rival) (sides []*side) {
	for _, other := range rivals {
		s := other.side(of)
		listed := func(t *side) bool { return slices.Equal(t.keys[0], s.keys[0]) }
		if other.Body == v.Body && len(s.keys) == 1 && !listed(v.side(of)) && !slices.ContainsFunc(sides, listed) && v.Filled(s.keys[0][0]) {
			sides = append(sides, s)
		}
	}
	return sides
}

// examineColumn holds what is true of either side.
func (v *rival) examineColumn(of *role, rivals []*rival) {
	s := v.side(of)
	k := s.keys[0]
	if !v.Filled(k[0]) {
		v.object(strong, "%s is empty", v.KeyName(k)).against = of
		return
	}
	if !tabular.Most(v.Values(k), tabular.HasNoDigit) {
		return
	}
	for _, other := range v.alternatives(of, rivals) {
		j := other.keys[0]
		peers := s.basis == named && other.basis == named && other.rank == s.rank && tabular.All(v.Values(j), tabular.HasDigit)
		namesakes := of == studentRole && (other.meaning.Has("id") || s.basis == guessed && tabular.ShapeOf(v.Values(j)) == tabular.LikeStudents) && v.Repeats(j) > 0 && !v.Determines(k, j)
		if (peers || namesakes) && v.Determines(j, k) {
			o := v.object(clear, "%s holds names, and %s their ids", v.KeyName(k), v.KeyName(j))
			if namesakes {
				o.text, o.against, o.quiet = v.KeyName(k)+" has namesakes", of, true
			}
			return
		}
	}
}

// examineStudent looks for a column that numbers the enrolments, or counts them.
func (v *rival) examineStudent(rivals []*rival) {
	s, exam := &v.students, v.exams.keys[0]
	k := s.keys[0]
	if s.basis != named {
		return
	}
	for _, other := range v.alternatives(studentRole, rivals) {
		j := other.keys[0]
		if !s.meaning.Has("student") && v.Repeats(k) == 0 && other.basis == named && other.rank > s.rank && 5*v.Repeats(j) >= len(v.Data) && len(v.Values(j)) > 1 {
			weight := clear
			if other.rank >= tabular.NamedStudent { // names repeat by chance too
				weight = slight
			}
			v.object(weight, "%s differs in every row, while %s repeats", v.KeyName(k), v.KeyName(j)).against = studentRole
			break
		}
	}
	isCount := func(text string) bool {
		return len(text) <= len("999") && words.IsNumber(text) && (text == "0" || text[0] != '0')
	}
	if s.meaning.Plural && len(v.Data) > 1 && v.tried.exams.separators == nil && v.Repeats(exam) == 0 && v.FilledRows(k) == len(v.Data) && tabular.All(v.Values(k), isCount) {
		v.refuse("%s seems to count the students of each exam, but clashes follow only from who takes what", v.KeyName(k))
	}
}

var longNumber = regexp.MustCompile(`^[1-9]\d\d\pL?$`)

// examineExam looks for a column that says something about the exam, or names only a part of it.
func (v *rival) examineExam(rivals []*rival) {
	s, student := &v.exams, v.students.keys[0]
	if s.basis == stated {
		return
	}
	k, name := s.keys[0], v.KeyName(s.keys[0])
	values, others := v.Values(k), v.alternatives(examRole, rivals)
	// Sections of one exam must not make the exam look like the student's programme.
	varies := func(other *side) bool {
		return other.meaning.Known() && !other.isClass() && !v.Determines(student, other.keys[0]) && !tabular.AreKindsOrDates(v.Values(other.keys[0]))
	}
	switch {
	case tabular.AreKindsOrDates(values):
		v.object(strong, "%s holds a kind or a date, such as %s", name, cells.Excerpt(values[0])).against = examRole
		if len(v.Data) > 2 && (v.differingColumn(0) != tabular.Absent || !slices.ContainsFunc(values, tabular.IsLetter) && v.hasUnknownColumn()) {
			v.refuse("the values of %s do not look like exams", name)
		}
	case v.Determines(student, k) && !v.tried.students.fillDown && !v.tried.exams.fillDown && slices.ContainsFunc(others, varies):
		v.object(clear+slight, "%s never changes for a student, like a programme", name).against = examRole
	case v.countsWithin(student, k) && v.hasFinerColumn(k):
		v.object(strong, "%s counts each student's rows", name).against = examRole
	case len(v.Data) > manyRows && v.Repeats(k) == 0 && v.Repeats(student) > 0 && !s.isClass() && v.tried.kind() == tabular.LongLayout:
		v.object(clear+slight, "%s differs in every row", name).against = examRole
	case s.basis == named && !v.read.SomeoneTakesTwo() && tabular.ShapeOf(values) != tabular.LikeExams:
		v.object(clear*min(len(v.tickColumns())/2, 1), "no student takes two exams")
	}
	if other := v.differingColumn(len(v.Data) / 10); other != tabular.Absent {
		v.refuse("many rows repeat a student and an exam, but differ in %s", v.ColumnName(other))
	}
	if !v.isBareSubject(k) {
		return
	}
	next := tabular.Key{k[0] + 1}
	if !v.tried.Claimed(next[0]) && tabular.Most(v.Values(next), longNumber.MatchString) && !v.Determines(k, next) && v.Repeats(next) > 0 {
		v.refuse("%s looks like the number of a course", v.KeyName(next))
	}
	for _, other := range others {
		if other.meaning.Has("course", "exam") && other.rank >= tabular.NamedExam && !v.Determines(k, other.keys[0]) {
			v.refuse("one value of %s has several of %s", name, v.KeyName(other.keys[0]))
		}
	}
}

// manyRows is more than a pattern would hold in by chance.
const manyRows = 20

// countsWithin reports whether a column numbers the rows of each student 1, 2, 3.
func (t *enrolmentTable) countsWithin(student, k tabular.Key) bool {
	numbers := map[string][]int{}
	for _, row := range t.Data {
		n, err := strconv.Atoi(k.Text(row))
		if err != nil {
			return false
		}
		numbers[student.Text(row)] = append(numbers[student.Text(row)], n)
	}
	counting := 0
	for _, own := range numbers {
		slices.Sort(own)
		if own[0] <= 1 && own[len(own)-1]-own[0] == len(own)-1 && len(slices.Compact(own)) == len(own) {
			counting++
		}
	}
	return 10*counting >= 9*len(numbers) && t.Repeats(student) > 0
}

// hasFinerColumn reports whether a column that is not read differs among the rows of one exam, and of one student.
func (v *rival) hasFinerColumn(exam tabular.Key) bool {
	for column := range min(v.Widest(), guessedColumns) {
		if !v.tried.Claimed(column) && (v.IsOpen(column) || tabular.ExamColumn.Fits(v.Meaning(column))) &&
			!v.Determines(exam, tabular.Key{column}) && !v.Determines(v.students.keys[0], tabular.Key{column}) && v.Repeats(tabular.Key{column}) > 0 {
			return true
		}
	}
	return false
}

func (v *rival) hasUnknownColumn() bool {
	for _, meaning := range v.tried.Unclaimed {
		if meaning.Unknown > 0 {
			return true
		}
	}
	return false
}

// differingColumn finds a column that could be part of the exam, and in which more
// than the given number of repeated enrolments differ.
func (v *rival) differingColumn(allowed int) int {
	student, exam := v.students.keys[0], v.exams.keys[0]
	firstRows := map[[2]string]cells.Row{}
	differing := make([]int, min(v.Widest(), tabular.PreviewColumns))
	for _, row := range v.Data {
		pair := [2]string{student.Text(row), exam.Text(row)}
		first, repeated := firstRows[pair]
		if !repeated {
			firstRows[pair] = row
			continue
		}
		for column := range differing {
			if row.Text(column) != first.Text(column) && pair[0] != "" && pair[1] != "" {
				differing[column]++
			}
		}
	}
	for column, count := range differing {
		meaning := v.Meaning(column)
		// One enrolment may well have a row for each class, date or teacher.
		explained := meaning.Has("crn", "class", "date", "day", "time", "start", "end", "room", "type", "status", "term", "note", "title") ||
			meaning.Has("detail") && !strings.Contains(strings.ToLower(v.Header.Text(column)), "level") ||
			meaning.Has("id", "number") && v.Repeats(tabular.Key{column}) == 0 && !meaning.Has("exam", "course", "subject", "unit", "catalogue")
		if count > allowed && !v.tried.Claimed(column) && (!explained || v.guesses() > 0) && !v.CountsRows(column) {
			return column
		}
	}
	return tabular.Absent
}

// examineClassList asks whether a sheet is really the students of one exam.
func (v *rival) examineClassList() {
	if v.exams.basis == stated {
		return
	}
	k := v.students.keys[0]
	if !v.NamesRows(k) {
		v.refuse("students repeat, so the sheet is not one exam")
	}
	for column := range min(v.Widest(), guessedColumns) {
		values := v.Values(tabular.Key{column})
		if column == k[0] || !v.IsOpen(column) || values == nil || tabular.NamesAnExam(v.Sheet.Name) {
			continue
		}
		if tabular.ShapeOf(values) == tabular.LikeExams {
			v.object(2*unnamed, "%s holds codes such as %s", v.ColumnName(column), cells.Excerpt(values[0]))
			return
		}
		if v.students.basis == guessed && v.sharesValues(column, column+1) {
			v.object(2*unnamed, "%s holds a list", v.ColumnName(column))
			return
		}
	}
}

// sharesValues reports whether some value stands in both columns.
func (t *enrolmentTable) sharesValues(a, b int) bool {
	in := map[string]bool{}
	for _, value := range t.Values(tabular.Key{a}) {
		in[value] = true
	}
	return slices.ContainsFunc(t.Values(tabular.Key{b}), func(value string) bool { return in[value] })
}

// questionWords are those of a header over answers of yes and no.
var questionWords = regexp.MustCompile(`(?i)(?:^|[ _])(?:is|has|needs?|requires?|required|paid|resit|active|eligible|elective|compulsory|optional|core|online|difficult|hard|lab)(?:$|[ _])|\?$`)

// examineTicks tells ticks from columns of yes and no, and which way round they are.
func (v *rival) examineTicks() {
	label, marks := &v.students, &v.exams
	if label.ticks != nil {
		label, marks = marks, label
	}
	if marks.basis == stated {
		return
	}
	const mostQuestions = 8
	ids := v.tickIDs(marks.ticks)
	answers := tabular.All(v.Values(tabular.Key{marks.ticks[0]}), func(mark string) bool { return len(mark) > 1 && mark[0] > '9' && mark[0] < 0x80 })
	byExam, people := marks == &v.students, tabular.All(ids, func(id string) bool { return tabular.Mask(id) == tabular.Mask("Ann Lee") })
	switch {
	case tabular.All(ids, tabular.HasNoDigit) && byExam && (len(ids) < len(v.Data) || len(ids) <= mostQuestions && !people && (answers || marks.ticks[0] > 1)),
		tabular.All(ids, tabular.HasNoDigit) && 2*len(slices.DeleteFunc(slices.Clone(ids), questionWords.MatchString)) <= len(ids):
		v.refuse("%s and those after it seem to answer questions, and not to say who takes what", v.ColumnName(marks.ticks[0]))
	case label.basis == guessed:
		if students, exams := v.read.StudentIDs(), v.read.ExamIDs(); tabular.ShapeOf(students) == tabular.ShapeOf(exams) || tabular.ShapeOf(students) != tabular.LikeStudents && tabular.ShapeOf(exams) != tabular.LikeExams {
			v.refuse("the ids do not show whether a row is a student or an exam")
		}
	case label.basis == named && (label.meaning.Has("exam", "course", "subject", "unit", "class", "code", "crn") || v.isSurelyStudent(*label) || label.meaning.Terms == nil):
	case label.basis == named:
		v.examineLooks()
		if byExam {
			v.object(clear, "%s is usually a student's", v.KeyName(label.keys[0]))
		}
	}
}
