// Package register collects exams and enrolments from any format, and finds exams by id.
package register

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// Register collects exams and enrolments from any format.
type Register struct {
	// key says which spellings are one exam id.
	key        func(id string) string
	Exams      []ettp.Exam
	examIndex  map[string]int32
	Students   []ettp.Student
	byID       map[string]int
	Enrolments int
	pairs      int64

	Repeats     int // enrolments that were there already
	firstRepeat string
	repeatAt    cells.Place
}

// New returns an empty register, with Loosely or Verbatim as its key.
func New(key func(string) string) *Register {
	return &Register{key: key, examIndex: map[string]int32{}, byID: map[string]int{}}
}

// withoutZeros makes 0001 and 1 the same.
func withoutZeros(id string) string {
	if !words.IsNumber(id) {
		return id
	}
	return id[min(len(id)-len(strings.TrimLeft(id, "0")), len(id)-1):]
}

// Loosely ignores the leading zeros of a number, and letter case.
func Loosely(id string) string { return strings.ToLower(withoutZeros(id)) }

// Verbatim keeps every spelling apart.
func Verbatim(id string) string { return id }

// compareIDs puts numbers first, in numeric order, and then other text.
func compareIDs(a, b string) int {
	switch numberA, numberB := words.IsNumber(a), words.IsNumber(b); {
	case numberA && numberB:
		x, y := withoutZeros(a), withoutZeros(b)
		return cmp.Or(len(x)-len(y), strings.Compare(x, y), strings.Compare(a, b))
	case numberA:
		return -1
	case numberB:
		return 1
	}
	return strings.Compare(a, b)
}

// Exam returns the index of an exam, adding it if it is new.
func (r *Register) Exam(at cells.Place, id string) (int32, error) {
	if e, known := r.examIndex[r.key(id)]; known {
		return e, nil
	}
	if len(r.Exams) == ettp.MaxExams {
		return 0, at.Failf("more than %d exam{s}, which is the limit", ettp.MaxExams)
	}
	id = strings.Clone(id) // so that the file's text can be freed
	r.examIndex[r.key(id)] = int32(len(r.Exams))
	r.Exams = append(r.Exams, ettp.Exam{ID: id})
	return int32(len(r.Exams) - 1), nil
}

// Student returns the index of a student, adding one who is new.
func (r *Register) Student(id string) int {
	if last := len(r.Students) - 1; last >= 0 && r.Students[last].ID == id {
		return last
	}
	s, known := r.byID[id]
	if !known {
		s, id = len(r.Students), strings.Clone(id)
		r.byID[id], r.Students = s, append(r.Students, ettp.Student{ID: id})
	}
	return s
}

// HasExam reports whether the exam has been added.
func (r *Register) HasExam(id string) bool {
	_, known := r.examIndex[r.key(id)]
	return known
}

// HasStudent reports whether the student has been added.
func (r *Register) HasStudent(id string) bool {
	_, known := r.byID[id]
	return known
}

// Enrol counts a repeated enrolment once.
func (r *Register) Enrol(at cells.Place, student int, exam int32) error {
	s := &r.Students[student]
	if slices.Contains(s.Exams, exam) {
		r.Repeats++
		if r.Repeats == 1 {
			r.repeatAt = at
			r.firstRepeat = fmt.Sprintf("student %s, exam %s", s.ID, r.Exams[exam].ID)
		}
		return nil
	}
	r.Enrolments++
	if r.Enrolments > ettp.MaxEnrolments {
		return at.Failf("more than %d enrolment{s}, which is the limit", ettp.MaxEnrolments)
	}
	r.pairs += int64(len(s.Exams))
	if r.pairs > ettp.MaxStudentPairs {
		return at.Failf("the students' exams form more than %d pair{s}, which is the limit", ettp.MaxStudentPairs)
	}
	s.Exams = append(s.Exams, exam)
	return nil
}

// ExamIDs lists the ids in the order of Exams.
func (r *Register) ExamIDs() (ids []string) {
	for _, exam := range r.Exams {
		ids = append(ids, exam.ID)
	}
	return ids
}

// StudentIDs lists the ids in the order of Students.
func (r *Register) StudentIDs() (ids []string) {
	for _, s := range r.Students {
		ids = append(ids, s.ID)
	}
	return ids
}

// SomeoneTakesTwo reports whether any two exams can clash.
func (r *Register) SomeoneTakesTwo() bool {
	return slices.ContainsFunc(r.Students, func(s ettp.Student) bool { return len(s.Exams) > 1 })
}

// Remove takes out the exams with the given ids, and their enrolments.
func (r *Register) Remove(ids map[string]bool) {
	r.keep(slices.DeleteFunc(slices.Clone(r.Exams), func(e ettp.Exam) bool { return ids[e.ID] }))
}

// keep leaves only the given exams, in their order.
func (r *Register) keep(exams []ettp.Exam) {
	const removed = -1
	renamed, index := slices.Repeat([]int32{removed}, len(r.Exams)), make(map[string]int32, len(exams))
	for e, exam := range exams {
		key := r.key(exam.ID)
		renamed[r.examIndex[key]], index[key] = int32(e), int32(e)
	}
	r.Exams, r.examIndex = exams, index
	for k, s := range r.Students {
		for i, e := range s.Exams {
			s.Exams[i] = renamed[e]
		}
		r.Students[k].Exams = slices.DeleteFunc(s.Exams, func(e int32) bool { return e == removed })
	}
}

// CountOnce leaves each student on one of the exams: the longest that they take, and of
// equals the first by id. It returns the number of students who took several.
func (r *Register) CountOnce(exams []int) (students int) {
	if len(exams) < 2 {
		return 0
	}
	exams = slices.SortedFunc(slices.Values(exams), func(a, b int) int {
		return cmp.Or(r.Exams[b].Minutes-r.Exams[a].Minutes, compareIDs(r.Exams[a].ID, r.Exams[b].ID))
	})
	for k, s := range r.Students {
		first := slices.IndexFunc(exams, func(e int) bool { return slices.Contains(s.Exams, int32(e)) })
		if first < 0 {
			continue
		}
		r.Students[k].Exams = slices.DeleteFunc(s.Exams, func(e int32) bool { return slices.Contains(exams[first+1:], int(e)) })
		if len(r.Students[k].Exams) < len(s.Exams) {
			students++
		}
	}
	return students
}

// Build sorts the exams by id, so that the order of the lines changes nothing.
func (r *Register) Build(ctx context.Context, name, file string, log *account.Account) (*ettp.Instance, error) {
	if r.Repeats > 0 {
		log.Warn(account.Check, r.repeatAt, "%s again; %d duplicate enrolment{s} counted once", r.firstRepeat, r.Repeats)
	}
	r.keep(slices.SortedFunc(slices.Values(r.Exams), func(a, b ettp.Exam) int { return compareIDs(a.ID, b.ID) }))
	in, err := ettp.NewInstance(ctx, name, r.Exams, r.Students, nil)
	if err != nil && ctx.Err() == nil {
		return nil, cells.Place{File: file}.Blame(err)
	}
	return in, err
}
