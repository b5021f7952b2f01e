package format

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"ettp-cg/ettp"
)

// benchmark reads the three research formats, in which 0001 and 1 are one exam.
type benchmark struct {
	*roster
	list   string  // the file that lists the exams, if there is one
	counts []int   // students per exam, as that file states them
	listed []place // and where
}

func (b *benchmark) listExam(at place, fields []string) error {
	if len(fields) != 2 {
		return at.fail("expected an exam and its number of students, found " + excerpt(strings.Join(fields, " ")))
	}
	count, err := strconv.Atoi(fields[1])
	if err != nil || count < 0 {
		return at.fail("the number of students must be a whole number, not " + excerpt(fields[1]))
	}
	e, err := b.exam(at, fields[0])
	if err != nil {
		return err
	}
	if int(e) < len(b.listed) {
		return at.fail(fmt.Sprintf("exam %s is already listed on line %d", fields[0], b.listed[e].line))
	}
	b.list, b.counts, b.listed = at.file, append(b.counts, count), append(b.listed, at)
	return nil
}

func (b *benchmark) enrolAll(at place, s int, exams []string) error {
	for _, id := range exams {
		e, err := b.exam(at, id)
		switch {
		case err != nil:
			return err
		case b.list != "" && int(e) >= len(b.listed):
			return at.fail(fmt.Sprintf("exam %s is not listed in %s", excerpt(id), b.list))
		case b.list == "" && !isNumber(id):
			return at.fail("without an .exm or .crs file an exam must be a number, not " + excerpt(id))
		}
		if err := b.enrol(at, s, e); err != nil {
			return err
		}
	}
	return nil
}

func (b *benchmark) enrolPair(at place, fields []string) error {
	if len(fields) != 2 {
		return at.fail("expected a student and one exam, found " + excerpt(strings.Join(fields, " ")))
	}
	return b.enrolAll(at, b.student(strings.ToLower(fields[0])), fields[1:])
}

func (b *benchmark) finish(ctx context.Context, file string, slots int, l *Loaded) error {
	found := make([]int, len(b.exams))
	for _, s := range b.students {
		for _, e := range s.Exams {
			found[e]++
		}
	}
	differing, first := 0, ""
	for e, count := range b.counts {
		if count != found[e] {
			if differing++; differing == 1 {
				first = fmt.Sprintf("%v gives exam %s %d students, but %d are enrolled", b.listed[e], b.exams[e].ID, count, found[e])
			}
		}
	}
	if differing > 0 {
		l.warn(fmt.Sprintf("%d exam count(s) disagree with the enrolments, which are used: %s", differing, first))
	}
	if err := b.build(ctx, file, l); err != nil {
		return err
	}
	l.Instance.Slots = ettp.PlainSlots(slots)
	return nil
}

func parseSlotCount(at place, text string) (int, error) {
	slots, err := strconv.Atoi(text)
	if err != nil || slots < 1 || slots > ettp.MaxSlots {
		return 0, at.fail(fmt.Sprintf("the number of slots must be a whole number from 1 to the limit of %d, not %s", ettp.MaxSlots, excerpt(text)))
	}
	return slots, nil
}

// eachLine gives each line of a file to read, and fails on a file without any.
func (l *Loaded) eachLine(ctx context.Context, path string, read func(at place, fields []string) error) error {
	text, err := l.readText(path)
	if err != nil {
		return err
	}
	if strings.TrimSpace(text) == "" {
		return place{file: path}.fail("the file is empty")
	}
	for at, fields := range fieldLines(path, text) {
		if err := read(at, fields); err != nil {
			return err
		}
		if at.line%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// readSet reads the pairs format (.exm, .slo, .stu) or the Toronto format (.crs, .stu).
func (l *Loaded) readSet(ctx context.Context, stem string, slots int) error {
	stu, found := sibling(stem, ".stu")
	if !found {
		return place{file: stem + ".stu"}.fail("no such file; it should hold the enrolments")
	}
	if slo, found := sibling(stem, ".slo"); found && slots == 0 {
		err := l.eachLine(ctx, slo, func(at place, fields []string) (err error) {
			if slots != 0 {
				return at.fail("expected only the number of slots")
			}
			slots, err = parseSlotCount(at, strings.Join(fields, " "))
			return err
		})
		if err != nil {
			return err
		}
	}
	b := benchmark{roster: newRoster(loosely)}
	list, pairs := sibling(stem, ".exm")
	if !pairs {
		list, _ = sibling(stem, ".crs")
	}
	if list != "" {
		if err := l.eachLine(ctx, list, b.listExam); err != nil {
			return err
		}
	}
	err := l.eachLine(ctx, stu, func(at place, fields []string) error {
		if len(b.students) == 0 && !pairs {
			_, isExam := b.examIndex[loosely(fields[0])]
			pairs = !isExam && isStudentTag(fields[0])
		}
		if pairs {
			return b.enrolPair(at, fields)
		}
		b.students = append(b.students, ettp.Student{ID: "s" + strconv.Itoa(len(b.students)+1), Exams: make([]int32, 0, len(fields))})
		return b.enrolAll(at, len(b.students)-1, fields)
	})
	if err != nil {
		return err
	}
	return b.finish(ctx, stu, slots, l)
}

func isStudentTag(field string) bool { return field[0] == 's' || field[0] == 'S' }

// readIn reads the one-file format: a header, the exams, the enrolments.
func (l *Loaded) readIn(ctx context.Context, path string, slots int) error {
	b, exams := benchmark{roster: newRoster(loosely)}, 0
	err := l.eachLine(ctx, path, func(at place, fields []string) (err error) {
		switch {
		case exams == 0:
			var stated int
			if exams, stated, err = parseInHeader(at, fields); slots == 0 {
				slots = stated
			}
			return err
		case len(b.listed) < exams && !isStudentTag(fields[0]):
			return b.listExam(at, fields)
		case len(b.listed) < exams:
			return at.fail(fmt.Sprintf("the header promises %d exams, but the enrolments start after %d", exams, len(b.listed)))
		case !isStudentTag(fields[0]):
			return at.fail(fmt.Sprintf("expected an enrolment such as \"s1 7\" after the %d exams, found %s", exams, excerpt(strings.Join(fields, " "))))
		}
		return b.enrolPair(at, fields)
	})
	if err != nil {
		return err
	}
	if len(b.listed) < exams {
		return place{file: path}.fail(fmt.Sprintf("the header promises %d exams, but the file ends after %d", exams, len(b.listed)))
	}
	return b.finish(ctx, path, slots, l)
}

func parseInHeader(at place, fields []string) (exams, slots int, err error) {
	if len(fields) != 3 || !isNumber(fields[0]) || !isNumber(fields[1]) {
		return 0, 0, at.fail("expected the numbers of exams, students and slots, found " + excerpt(strings.Join(fields, " ")))
	}
	if exams, err = strconv.Atoi(fields[0]); err != nil || exams < 1 || exams > ettp.MaxExams {
		return 0, 0, at.fail(fmt.Sprintf("%s exams; the limit is 1 to %d", excerpt(fields[0]), ettp.MaxExams))
	}
	slots, err = parseSlotCount(at, fields[2])
	return exams, slots, err
}
