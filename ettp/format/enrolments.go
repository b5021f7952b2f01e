package format

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Headers are matched in their plain form. Those of ids come first; a weaker header,
// which could be a name or a degree programme, counts only when there is none.
var (
	idSuffix       = `(id|no|nr|num|number|nummer|code|key|ref|pidm|uid)`
	studentHeaders = []*regexp.Regexp{
		regexp.MustCompile(`^((student|stud|stu|candidate|learner|pupil|person|matric|matriculation|matrikel|matr|mat|registration|reg|roll|user)` + idSuffix +
			`|pidm|emplid|netid|sid|matricola|matricula|matricule|matrikel|idstudent|numeroetudiant|codeetudiant)$`),
		regexp.MustCompile(`^(students?|candidates?|learner|pupil|studente|estudiante|etudiant|alumno|studierender?)$`),
		regexp.MustCompile(`^(id|studentname|studentemail|email|username|name)$`),
	}
	examHeaders = []*regexp.Regexp{
		regexp.MustCompile(`^((exam|examination|paper|prufungs?|pruefungs?)` + idSuffix + `?|exams|examen|esame|klausur)$`),
		regexp.MustCompile(`^((course|module|modul|subject|unit|class|kurs)` + idSuffix + `|crn|coursereferencenumber|codiceesame|codiceinsegnamento)$`),
		regexp.MustCompile(`^(courses?|modules?|modul|subjects?|units?|class|kurs|fach|corso|insegnamento|cours|asignatura)$`),
		regexp.MustCompile(`^((exam|course|module|subject)(name|title)|code)$`),
	}
	numberedExamHeader = regexp.MustCompile(`^(exam|examination|paper|course|module|modul|subject|unit|class|crn|prufung|esame)` + idSuffix + `?\d+$`)
	damagedID          = regexp.MustCompile(`^\d([.,]\d+[eE]\+?|[eE]\+)\d+$|^#(REF!|N/A|VALUE!|NAME\?|DIV/0!|#+)$`)
)

// matching lists the columns of the best rank that any header has.
func matching(header row, ranks []*regexp.Regexp) (columns []int) {
	for _, rank := range ranks {
		for column, cell := range header.cells {
			if rank.MatchString(plain(cell)) {
				columns = append(columns, column)
			}
		}
		if columns != nil {
			break
		}
	}
	return columns
}

// layout says where a sheet has its enrolments.
type layout struct {
	header  row // line 0 when there is none
	student int
	exams   []int
	onward  bool // every column past the header holds an exam too
}

// chosenColumn resolves a column option against a row, or returns nil.
func chosenColumn(header row, option string) []int {
	if column := slices.IndexFunc(header.cells, func(cell string) bool { return plain(cell) == plain(option) }); column >= 0 && !isNumber(option) {
		return []int{column}
	}
	if number, err := strconv.Atoi(option); err == nil && number >= 1 && number <= len(header.cells) {
		return []int{number - 1}
	}
	return nil
}

func findLayout(s sheet, options Options) (layout, error) {
	rows, err := s.head()
	if err != nil {
		return layout{}, err
	}
	if len(rows) == 0 {
		return layout{}, place{file: s.name}.fail("there are no enrolments")
	}
	for _, r := range rows {
		if l, found, err := headerLayout(r, options); found || err != nil {
			return l, err
		}
	}
	if isNumber(options.StudentColumn) && isNumber(options.ExamColumn) {
		for _, r := range rows {
			if student, exam := chosenColumn(r, options.StudentColumn), chosenColumn(r, options.ExamColumn); student != nil && exam != nil && student[0] != exam[0] {
				return layout{student: student[0], exams: exam}, nil
			}
		}
	}
	if options.StudentColumn == "" && options.ExamColumn == "" && plainlyWide(rows) {
		return layout{student: 0, exams: []int{1}, onward: true}, nil
	}
	widest := slices.MaxFunc(rows, func(a, b row) int { return len(a.cells) - len(b.cells) })
	cause := "cannot tell which columns hold the student and the exam"
	if options.StudentColumn != "" || options.ExamColumn != "" {
		cause = fmt.Sprintf("cannot find the columns asked for (student %q, exam %q)", options.StudentColumn, options.ExamColumn)
	}
	return layout{}, widest.fail(fmt.Sprintf("%s in %s; name them with --student-column and --exam-column, by header or by number",
		cause, excerpt(strings.Join(widest.cells, ", "))))
}

// plainlyWide reports whether rows without a header can only be a student and then their
// exams: they differ in length, no first cell repeats, and the first row's exams do.
func plainlyWide(rows []row) bool {
	students, ragged, shared := map[string]bool{}, false, false
	for k, r := range rows {
		students[r.cells[0]] = true
		ragged = ragged || len(r.cells) != len(rows[0].cells)
		shared = shared || k > 0 && slices.ContainsFunc(r.cells[1:], func(id string) bool { return slices.Contains(rows[0].cells[1:], id) })
	}
	return ragged && shared && len(students) == len(rows)
}

// headerLayout tries a row as the header.
func headerLayout(r row, options Options) (l layout, found bool, err error) {
	students, exams := matching(r, studentHeaders), matching(r, examHeaders)
	numbered := matching(r, []*regexp.Regexp{numberedExamHeader})
	recognised := students != nil || exams != nil || numbered != nil
	if options.StudentColumn != "" {
		students = chosenColumn(r, options.StudentColumn)
	}
	wide := len(numbered) > 1 || numbered != nil && exams == nil
	if options.ExamColumn != "" {
		exams, wide = chosenColumn(r, options.ExamColumn), false
	} else if wide {
		exams = numbered
	}
	if len(students) == 1 {
		exams = slices.DeleteFunc(exams, func(column int) bool { return column == students[0] })
	}
	if len(students) == 0 || len(exams) == 0 || !recognised && isNumber(options.StudentColumn) && isNumber(options.ExamColumn) {
		return l, false, nil
	}
	names := func(columns []int) (headers []string) {
		for _, column := range columns {
			headers = append(headers, r.cells[column])
		}
		return headers
	}
	if len(students) > 1 {
		return l, false, r.fail(fmt.Sprintf("ambiguous: each of %q could be the student; choose one with --student-column", names(students)))
	}
	if !wide && len(slices.CompactFunc(names(exams), strings.EqualFold)) > 1 {
		return l, false, r.fail(fmt.Sprintf("ambiguous: each of %q could be the exam; choose one with --exam-column", names(exams)))
	}
	last := exams[len(exams)-1]
	plural := strings.HasSuffix(plain(r.cells[last]), "s") && plain(r.cells[last]) != "class"
	onward := last == len(r.cells)-1 && (wide || len(exams) > 1 || plural)
	return layout{r, students[0], exams, onward}, true, nil
}

func (l layout) columnName(column int) string {
	if l.header.line == 0 {
		return fmt.Sprintf("column %d", column+1)
	}
	return fmt.Sprintf("column %q", l.header.cells[column])
}

func (l layout) describe() string {
	exams := l.columnName(l.exams[0])
	if l.onward {
		exams += " onwards"
	} else if len(l.exams) > 1 {
		exams += " to " + l.columnName(l.exams[len(l.exams)-1])
	}
	return fmt.Sprintf("students from %s, exams from %s", l.columnName(l.student), exams)
}

func checkID(r row, id string) error {
	if (strings.ContainsAny(id, "eE") || id[0] == '#') && damagedID.MatchString(id) {
		return r.fail("the id " + excerpt(id) + " was damaged by a spreadsheet; export it again with the column formatted as text")
	}
	return nil
}

func (l *Loaded) readEnrolments(ctx context.Context, s sheet, options Options, into *roster) error {
	where, err := findLayout(s, options)
	if err != nil {
		return err
	}
	var ids []string
	var idle []place
	err = s.each(where.header, func(r row) error {
		if r.line%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if ids, err = where.examsOf(r, ids[:0]); err != nil {
			return err
		}
		student := r.cell(where.student)
		switch {
		case len(ids) == 0:
			idle = append(idle, r.place)
			return nil
		case student == "":
			return r.fail("exam " + excerpt(ids[0]) + " has no student")
		}
		return into.enrolRow(r, student, ids)
	})
	if err != nil {
		return err
	}
	if into.enrolments == 0 {
		return place{file: s.name}.fail("there are no enrolments")
	}
	if idle != nil {
		l.warn(fmt.Sprintf("%d row(s) without an exam skipped; the first is at %v", len(idle), idle[0]))
	}
	l.Notes = append(l.Notes, fmt.Sprintf("%s: %s: %d enrolments, %d students, %d exams",
		s.name, where.describe(), into.enrolments, len(into.students), len(into.exams)))
	return nil
}

func (l layout) examsOf(r row, ids []string) ([]string, error) {
	for _, column := range l.exams {
		ids = append(ids, r.cell(column))
	}
	if width := max(len(l.header.cells), l.exams[0]+1); len(r.cells) > width && (l.onward || l.header.line > 0) {
		if !l.onward {
			return nil, r.fail(fmt.Sprintf("%d cells under a header of %d; if they are further exams, head the column \"exams\"", len(r.cells), width))
		}
		ids = append(ids, r.cells[width:]...)
	}
	return slices.DeleteFunc(ids, func(id string) bool { return id == "" }), nil
}

func (r *roster) enrolRow(at row, student string, exams []string) error {
	if err := checkID(at, student); err != nil {
		return err
	}
	s := r.student(student)
	for _, id := range exams {
		if err := checkID(at, id); err != nil {
			return err
		}
		e, err := r.exam(at.place, id)
		if err != nil {
			return err
		}
		if err := r.enrol(at.place, s, e); err != nil {
			return err
		}
	}
	return nil
}

// warnLookalikes points out ids that differ only by case or leading zeros.
func (l *Loaded) warnLookalikes(kind string, n int, id func(int) string) {
	seen, count, first := make(map[string]int, n), 0, ""
	for k := range n {
		key := strings.TrimLeft(strings.TrimSuffix(strings.ToLower(id(k)), ".0"), "0")
		if other, taken := seen[key]; taken {
			if count++; count == 1 {
				first = fmt.Sprintf("%q and %q", id(other), id(k))
			}
		}
		seen[key] = k
	}
	if count > 0 {
		l.warn(fmt.Sprintf("%d %s id(s) differ from another only by case, leading zeros or \".0\", and are kept apart: %s", count, kind, first))
	}
}
