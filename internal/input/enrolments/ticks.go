package enrolments

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// tickRank puts ticks under the codes of exams before a column such as "Course", which is then a programme.
const tickRank = numberedRank - 1

// tickLayouts reads a table as ticks, with a row for each student or for each exam.
func (t *enrolmentTable) tickLayouts(students, exams []side) (layouts []*layout) {
	const fewestColumns = 2
	o := t.r.Options
	if t.Header.Line == 0 || !o.Allows(tabular.TicksLayout) {
		return nil
	}
	if o.StudentColumn != "" && o.ExamColumn != "" {
		return t.statedTicks(students, exams)
	}
	if o.Layout != "" && o.ExamColumn != "" && exams != nil && exams[0].several() {
		return t.statedTicks(labelBeside(students, exams[0]), exams)
	}
	if o.Layout != "" && o.StudentColumn != "" && students != nil && students[0].several() {
		return t.statedTicks(students, labelBeside(exams, students[0]))
	}
	ticks := t.tickColumns()
	if len(ticks) < fewestColumns && (o.Layout == "" || ticks == nil) {
		return nil
	}
	inTicks := func(s side) bool { return len(s.keys) > 1 || slices.Contains(ticks, s.keys[0][0]) }
	numbered := slices.Concat(students, exams)
	students, exams = slices.DeleteFunc(slices.Clone(students), inTicks), slices.DeleteFunc(slices.Clone(exams), inTicks)
	if o.Layout == "" && t.holdsIDs(ticks, numbered) {
		return nil
	}
	add := func(of *role, label side, others []side) {
		label.onward = false
		marks := side{ticks: ticks, basis: label.basis, rank: tickRank}
		// Beside a column that names the other side, ticks must be beyond doubt.
		contested := slices.ContainsFunc(others, func(s side) bool { return s.keys[0][0] != label.keys[0][0] })
		if contested && o.Layout == "" && slices.ContainsFunc(others, func(s side) bool { return t.holdsCodes(s, label) }) || !t.NamesRows(label.keys[0]) && o.Layout == "" {
			return
		}
		if contested && !tabular.Most(t.tickIDs(ticks), tabular.HasDigit) && o.Layout == "" {
			marks.basis = guessed
		}
		l := &layout{enrolmentTable: t, students: label, exams: marks}
		if of == examRole {
			l.students, l.exams = marks, label
		}
		layouts = append(layouts, l)
	}
	switch corner := t.Meaning(0); {
	case o.StudentColumn != "" && len(students) > 0:
		add(studentRole, students[0], exams)
	case o.ExamColumn != "" && len(exams) > 0:
		add(examRole, exams[0], students)
	case o.StudentColumn != "" || o.ExamColumn != "":
	case slices.ContainsFunc(students, t.isSurelyStudent):
		add(studentRole, students[0], exams)
	case len(exams) > 0 && (len(students) == 0 || t.Repeats(exams[0].keys[0]) == 0 && exams[0].keys[0][0] < students[0].keys[0][0]):
		add(examRole, t.wholeCode(exams), students)
	case len(students) > 0: // "Name" and "ID" fit an exam as well as a student
		add(studentRole, students[0], exams)
		add(examRole, students[0], nil)
	case corner.Has("student") && corner.Has("exam", "course", "subject"): // as in "Student \ Exam"
		of := examRole
		if corner.Terms[0] == "student" {
			of = studentRole
		}
		add(of, side{keys: []tabular.Key{{0}}, basis: named}, nil)
	case ticks[0] > 0:
		add(studentRole, side{keys: []tabular.Key{{0}}}, nil)
		add(examRole, side{keys: []tabular.Key{{0}}}, nil)
	}
	return layouts
}

// labelBeside is the best column that is not among the ticks, or else the first.
func labelBeside(sides []side, ticks side) []side {
	for _, s := range sides {
		if s.onward = false; s.single() && !slices.Contains(ticks.columns(), s.keys[0][0]) {
			return []side{s}
		}
	}
	return []side{{keys: []tabular.Key{{0}}}}
}

// statedTicks takes the side with several columns for the ticks.
func (t *enrolmentTable) statedTicks(students, exams []side) []*layout {
	if t.r.Options.Layout == "" || students == nil || exams == nil {
		return nil
	}
	l := &layout{enrolmentTable: t, students: students[0], exams: exams[0]}
	marks, label := &l.exams, &l.students
	if label.several() || !marks.several() && label.keys[0][0] > marks.keys[0][0] {
		marks, label = label, marks
	}
	*marks = side{ticks: marks.columns(), basis: stated}
	if !label.single() || !l.sidesAreApart() {
		return nil
	}
	return []*layout{l}
}

var personalName = regexp.MustCompile(`(?i)(?:full|first|last|given|family|sur|fore|vor|nach)[ _]?name`)

func (t *enrolmentTable) isSurelyStudent(s side) bool {
	return s.meaning.Has("student", "registration", "enrolment", "login", "email") || personalName.MatchString(t.Header.Text(s.keys[0][0]))
}

// wholeCode is the best of the exams' columns, with the one after it if that is the code's other half.
func (t *enrolmentTable) wholeCode(exams []side) side {
	best := exams[0]
	for _, other := range exams[1:] {
		if len(best.keys[0]) == 1 && t.isHalves(best.keys[0][0], other.keys[0][0]) {
			best.keys = []tabular.Key{{best.keys[0][0], other.keys[0][0]}}
		}
	}
	return best
}

func (t *enrolmentTable) tickIDs(ticks []int) (ids []string) {
	for _, column := range ticks {
		ids = append(ids, t.Header.Text(column))
	}
	return ids
}

// tickColumns lists the columns that hold mostly ticks under what could be an id, and those among them.
func (t *enrolmentTable) tickColumns() []int {
	var columns []int
	first, last, marked := tabular.Absent, tabular.Absent, false
	for column, meaning := range t.Meanings {
		describes := meaning.Known() && !meaning.Numbered && meaning.Has("total", "count", "detail", "status", "active", "dropped", "note", "id", "number", "name", "term", "length", "hours")
		if column == 0 || t.Header.Text(column) == "" || describes {
			continue
		}
		columns = append(columns, column)
		marks, others := 0, 0
		for _, row := range t.Data {
			if text := row.Text(column); !tabular.IsTick(text) {
				others++
			} else if text != "" {
				marks++
			}
		}
		marked = marked || marks > others
		if marks > others || marks+others == 0 && tabular.HasDigit(t.Header.Text(column)) && !meaning.Known() {
			last = column
			if first == tabular.Absent {
				first = column
			}
		} else if first != tabular.Absent && tabular.CourseCode.MatchString(t.Header.Text(column)) && marks+others > 0 {
			last = column // reading will name the cell that is no tick
		}
	}
	if !marked {
		return nil
	}
	columns = slices.DeleteFunc(columns, func(column int) bool { return column < first || column > last })
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return t.isQuestion(column, columns) })
}

var aboutStudent = regexp.MustCompile(`(?i)^(?:is|has|needs?)[ _]|\b(?:paid|fees?|eligible|consent|disab\w+|international|(?:part|full).time)\b|\?$`)

// isQuestion recognises a column of yes and no among the ticks under codes: its header is words, and either those or its marks set it apart.
func (t *enrolmentTable) isQuestion(column int, ticks []int) bool {
	header, values := t.Header.Text(column), t.Values(tabular.Key{column})
	if !tabular.IsWordOrSign(header) && !aboutStudent.MatchString(header) || !tabular.All(values, tabular.IsTick) {
		return false
	}
	coded := slices.DeleteFunc(slices.Clone(ticks), func(c int) bool { return !tabular.CourseCode.MatchString(t.Header.Text(c)) })
	usual := func(mark string) bool {
		return slices.ContainsFunc(t.items(coded...), func(other string) bool { return strings.EqualFold(mark, other) })
	}
	return 2*len(coded) > len(ticks) && (aboutStudent.MatchString(header) || !slices.ContainsFunc(values, usual))
}

// holdsCodes tells a column of ids from a programme, a name or a count beside the ticks.
func (t *enrolmentTable) holdsCodes(s, label side) bool {
	values := t.Values(s.keys[0])
	counts := s.meaning.Plural && tabular.All(values, words.IsNumber)
	return s.keys[0][0] != label.keys[0][0] && tabular.Most(values, tabular.HasDigit) && !counts && !s.meaning.Has("name", "title")
}

// holdsIDs tells ticks from exams named 1 and 2, or X and Y, under "Exam 1" and "Exam 2".
func (t *enrolmentTable) holdsIDs(ticks []int, sides []side) bool {
	marks := map[string]bool{}
	for _, s := range sides {
		for k := 0; k < len(s.keys) && s.meaning.Numbered; k++ {
			for _, text := range t.Values(s.keys[k]) {
				ticked, ok := tabular.ParseTick(text)
				if !ok {
					return true
				}
				if ticked && len(text) == 1 && text != "1" && slices.Contains(ticks, s.keys[k][0]) {
					marks[strings.ToLower(text)] = true
				}
			}
		}
	}
	return len(marks) > 1
}
