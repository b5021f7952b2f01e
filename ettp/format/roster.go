package format

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
)

// roster collects exams and enrolments from any format.
type roster struct {
	// key says which spellings are one exam id.
	key        func(id string) string
	exams      []ettp.Exam
	examIndex  map[string]int32
	students   []ettp.Student
	byID       map[string]int
	enrolments int
	pairs      int64

	repeats     int
	firstRepeat string
}

func newRoster(key func(string) string) *roster {
	return &roster{key: key, examIndex: map[string]int32{}, byID: map[string]int{}}
}

func isNumber(id string) bool {
	return id != "" && !strings.ContainsFunc(id, func(r rune) bool { return r < '0' || r > '9' })
}

// withoutZeros makes 0001 and 1 the same.
func withoutZeros(id string) string {
	if !isNumber(id) {
		return id
	}
	return id[min(len(id)-len(strings.TrimLeft(id, "0")), len(id)-1):]
}

// loosely also ignores letter case.
func loosely(id string) string { return strings.ToLower(withoutZeros(id)) }

func verbatim(id string) string { return id }

// compareIDs puts numbers first, in numeric order, and then other text.
func compareIDs(a, b string) int {
	switch numberA, numberB := isNumber(a), isNumber(b); {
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

// exam returns the index of an exam, adding it if it is new.
func (r *roster) exam(at place, id string) (int32, error) {
	if e, known := r.examIndex[r.key(id)]; known {
		return e, nil
	}
	if len(r.exams) == ettp.MaxExams {
		return 0, at.fail(fmt.Sprintf("more than %d exams, which is the limit", ettp.MaxExams))
	}
	id = strings.Clone(id) // so that the file's text can be freed
	r.examIndex[r.key(id)] = int32(len(r.exams))
	r.exams = append(r.exams, ettp.Exam{ID: id})
	return int32(len(r.exams) - 1), nil
}

// student returns the index of a student, adding one who is new.
func (r *roster) student(id string) int {
	if last := len(r.students) - 1; last >= 0 && r.students[last].ID == id {
		return last
	}
	s, known := r.byID[id]
	if !known {
		s, id = len(r.students), strings.Clone(id)
		r.byID[id], r.students = s, append(r.students, ettp.Student{ID: id})
	}
	return s
}

func (r *roster) enrol(at place, student int, exam int32) error {
	s := &r.students[student]
	if slices.Contains(s.Exams, exam) {
		if r.repeats++; r.repeats == 1 {
			r.firstRepeat = fmt.Sprintf("%v: student %s, exam %s", at, s.ID, r.exams[exam].ID)
		}
		return nil
	}
	if r.enrolments++; r.enrolments > ettp.MaxEnrolments {
		return at.fail(fmt.Sprintf("more than %d enrolments, which is the limit", ettp.MaxEnrolments))
	}
	if r.pairs += int64(len(s.Exams)); r.pairs > ettp.MaxStudentPairs {
		return at.fail(fmt.Sprintf("the students' exams form more than %d pairs, which is the limit", ettp.MaxStudentPairs))
	}
	s.Exams = append(s.Exams, exam)
	return nil
}

// build sorts the exams by id, so that the order of the lines changes nothing.
func (r *roster) build(ctx context.Context, file string, loaded *Loaded) error {
	if r.repeats > 0 {
		loaded.warn(fmt.Sprintf("%d duplicate enrolment(s) counted once; the first is at %s", r.repeats, r.firstRepeat))
	}
	slices.SortFunc(r.exams, func(a, b ettp.Exam) int { return compareIDs(a.ID, b.ID) })
	renamed := make([]int32, len(r.exams))
	for e, exam := range r.exams {
		renamed[r.examIndex[r.key(exam.ID)]] = int32(e)
	}
	for _, s := range r.students {
		for k, e := range s.Exams {
			s.Exams[k] = renamed[e]
		}
	}
	var err error
	if loaded.Instance, err = ettp.NewInstance(ctx, loaded.name, r.exams, r.students, nil); err != nil && ctx.Err() == nil {
		return place{file: file}.fail(err.Error())
	}
	return err
}

// examFinder finds exams by id: exactly, or else ignoring case and leading zeros
// where that leaves one exam.
type examFinder struct{ exact, loose map[string]int }

const ambiguous = -1

func newExamFinder(exams []ettp.Exam) examFinder {
	f := examFinder{map[string]int{}, map[string]int{}}
	for e, exam := range exams {
		f.exact[exam.ID] = e
		if _, taken := f.loose[loosely(exam.ID)]; taken {
			e = ambiguous
		}
		f.loose[loosely(exam.ID)] = e
	}
	return f
}

func (f examFinder) find(id string) (exam int, found bool) {
	if exam, found = f.exact[id]; !found {
		exam, found = f.loose[loosely(id)]
	}
	return exam, found && exam != ambiguous
}
