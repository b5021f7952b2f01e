// Package benchmark reads the three research formats, in which 0001 and 1 are one exam.
package benchmark

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/words"
)

// Options steers Read.
type Options struct {
	Slots    int // in place of the files' count
	Encoding string
}

// Result is an instance, the files it came from and the account of reading them.
type Result struct {
	Instance *ettp.Instance // without slots if neither the files nor the options give any
	Files    []string
	Account  account.Account
}

// Endings are those of the files that make a set.
var Endings = []string{".stu", ".exm", ".crs", ".slo"}

// Read loads an .in file, or the set of files that path is one of.
func Read(ctx context.Context, path string, options Options) (*Result, error) {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	b := &benchmark{Register: register.New(register.Loosely), Result: &Result{}, name: filepath.Base(stem), encoding: options.Encoding}
	var err error
	if strings.EqualFold(filepath.Ext(path), ".in") {
		err = b.readIn(ctx, path, options.Slots)
	} else {
		err = b.readSet(ctx, stem, options.Slots)
	}
	if err != nil {
		return nil, err
	}
	return b.Result, nil
}

type benchmark struct {
	*register.Register
	*Result
	name, encoding string

	list   string        // the file that lists the exams, if there is one
	counts []int         // students per exam, as that file states them
	listed []cells.Place // and where
}

func (b *benchmark) listExam(at cells.Place, fields []string) error {
	if len(fields) != 2 {
		return at.Fail("expected an exam and its number of students, found " + cells.Excerpt(strings.Join(fields, " ")))
	}
	count, err := strconv.Atoi(fields[1])
	if err != nil || count < 0 {
		return at.Fail("the number of students must be a whole number, not " + cells.Excerpt(fields[1]))
	}
	e, err := b.Exam(at, fields[0])
	if err != nil {
		return err
	}
	if int(e) < len(b.listed) {
		return at.Failf("exam %s is already listed on line %d", fields[0], b.listed[e].Line)
	}
	b.list, b.counts, b.listed = at.File, append(b.counts, count), append(b.listed, at)
	return nil
}

func (b *benchmark) enrolAll(at cells.Place, s int, exams []string) error {
	for _, id := range exams {
		e, err := b.Exam(at, id)
		switch {
		case err != nil:
			return err
		case b.list != "" && int(e) >= len(b.listed):
			return at.Failf("exam %s is not listed in %s", cells.Excerpt(id), b.list)
		case b.list == "" && !words.IsNumber(id):
			return at.Fail("without an .exm or .crs file an exam must be a number, not " + cells.Excerpt(id))
		}
		if err := b.Enrol(at, s, e); err != nil {
			return err
		}
	}
	return nil
}

func (b *benchmark) enrolPair(at cells.Place, fields []string) error {
	if len(fields) != 2 {
		return at.Fail("expected a student and one exam, found " + cells.Excerpt(strings.Join(fields, " ")))
	}
	return b.enrolAll(at, b.Student(strings.ToLower(fields[0])), fields[1:])
}

func (b *benchmark) finish(ctx context.Context, file string, slots int) error {
	found := make([]int, len(b.Exams))
	for _, s := range b.Students {
		for _, e := range s.Exams {
			found[e]++
		}
	}
	differing, first := 0, 0
	for e, count := range slices.Backward(b.counts) {
		if count != found[e] {
			differing, first = differing+1, e
		}
	}
	if differing > 0 {
		b.Account.Warn(account.Check, cells.Place{File: file}, "%d exam count{s} disagree{s|} with the enrolments, which are used: %v gives exam %s %d student{s}, but %d are enrolled",
			differing, b.listed[first], b.Exams[first].ID, b.counts[first], found[first])
	}
	var err error
	b.Instance, err = b.Build(ctx, b.name, file, &b.Account)
	if err == nil {
		b.Instance.Slots = ettp.PlainSlots(slots)
	}
	return err
}

func parseSlotCount(at cells.Place, text string) (int, error) {
	slots, err := strconv.Atoi(text)
	if err != nil || slots < 1 || slots > ettp.MaxSlots {
		return 0, at.Failf("the number of slots must be a whole number from 1 to the limit of %d, not %s", ettp.MaxSlots, cells.Excerpt(text))
	}
	return slots, nil
}

// eachLine gives read each line that is not blank, in a slice that is reused. It fails on a file without any.
func (b *benchmark) eachLine(ctx context.Context, path, use string, read func(at cells.Place, fields []string) error) error {
	const betweenChecks = 4096
	b.Files = append(b.Files, path)
	b.Account.Note(account.Used, cells.Place{File: path}, "read as %s", use)
	data, err := cells.ReadFile(path)
	if err != nil {
		return err
	}
	text, err := b.Account.Decode(path, data, b.encoding)
	if err != nil {
		return err
	}
	if strings.TrimSpace(text) == "" {
		return cells.Place{File: path}.Fail("the file is empty")
	}
	at := cells.Place{File: path}
	var fields []string
	for line := range strings.Lines(text) {
		at.Line++
		fields = slices.AppendSeq(fields[:0], strings.FieldsSeq(line))
		if len(fields) == 0 {
			continue
		}
		if err := read(at, fields); err != nil {
			return err
		}
		if at.Line%betweenChecks == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// readSet reads the pairs format (.exm, .slo, .stu) or the Toronto format (.crs, .stu).
func (b *benchmark) readSet(ctx context.Context, stem string, slots int) error {
	stu, found := Sibling(stem, ".stu")
	if !found {
		return cells.Place{File: stem + ".stu"}.Fail("no such file; it should hold the enrolments")
	}
	if slo, found := Sibling(stem, ".slo"); found && slots == 0 {
		err := b.eachLine(ctx, slo, "the number of slots", func(at cells.Place, fields []string) (err error) {
			if slots != 0 {
				return at.Fail("expected only the number of slots")
			}
			slots, err = parseSlotCount(at, strings.Join(fields, " "))
			return err
		})
		if err != nil {
			return err
		}
	}
	exm, pairs := Sibling(stem, ".exm")
	crs, toronto := Sibling(stem, ".crs")
	list := cmp.Or(exm, crs)
	if pairs && toronto {
		var err error
		pairs, err = b.holdsPairs(ctx, stu, crs)
		if err != nil {
			return err
		}
		unused := crs
		if !pairs {
			list, unused = crs, exm
		}
		b.Account.Note(account.Ignored, cells.Place{File: unused}, "not read: the lines of %s go with %s", stu, list)
	}
	if list != "" {
		if err := b.eachLine(ctx, list, "the list of exams", b.listExam); err != nil {
			return err
		}
	}
	err := b.eachLine(ctx, stu, "the enrolments", func(at cells.Place, fields []string) error {
		if len(b.Students) == 0 && !pairs {
			pairs = !b.HasExam(fields[0]) && isStudentTag(fields[0])
		}
		if pairs {
			return b.enrolPair(at, fields)
		}
		b.Students = append(b.Students, ettp.Student{ID: "s" + strconv.Itoa(len(b.Students)+1), Exams: make([]int32, 0, len(fields))})
		return b.enrolAll(at, len(b.Students)-1, fields)
	})
	if err != nil {
		return err
	}
	return b.finish(ctx, stu, slots)
}

// holdsPairs tells the two kinds of .stu file apart. In a Toronto file every field is
// an exam; in the other, every line is a student and an exam.
func (b *benchmark) holdsPairs(ctx context.Context, stu, crs string) (bool, error) {
	trial := &benchmark{Register: register.New(register.Loosely), Result: &Result{}, encoding: b.encoding}
	if trial.eachLine(ctx, crs, "", trial.listExam) != nil {
		return true, ctx.Err()
	}
	allExams, allPairs, fieldCount := true, true, 0
	err := trial.eachLine(ctx, stu, "", func(_ cells.Place, fields []string) error {
		allExams = allExams && trial.HasExam(fields[0])
		allPairs = allPairs && len(fields) == 2
		fieldCount += len(fields)
		return nil
	})
	stated := 0
	for _, count := range trial.counts {
		stated += count
	}
	return !allExams || allPairs && stated != fieldCount, err
}

func isStudentTag(field string) bool { return field[0] == 's' || field[0] == 'S' }

// readIn reads the one-file format: a header, the exams, the enrolments.
func (b *benchmark) readIn(ctx context.Context, path string, slots int) error {
	exams := 0
	err := b.eachLine(ctx, path, "the exams and the enrolments", func(at cells.Place, fields []string) (err error) {
		switch {
		case exams == 0:
			var stated int
			exams, stated, err = parseInHeader(at, fields)
			slots = cmp.Or(slots, stated)
			return err
		case len(b.listed) < exams && !isStudentTag(fields[0]):
			return b.listExam(at, fields)
		case len(b.listed) < exams:
			return at.Failf("the header promises %d exam{s}, but the enrolments start after %d", exams, len(b.listed))
		case !isStudentTag(fields[0]):
			return at.Failf("expected an enrolment such as \"s1 7\" after the %d exam{s}, found %s", exams, cells.Excerpt(strings.Join(fields, " ")))
		}
		return b.enrolPair(at, fields)
	})
	if err != nil {
		return err
	}
	if len(b.listed) < exams {
		return cells.Place{File: path}.Failf("the header promises %d exam{s}, but the file ends after %d", exams, len(b.listed))
	}
	return b.finish(ctx, path, slots)
}

func parseInHeader(at cells.Place, fields []string) (exams, slots int, err error) {
	if len(fields) != 3 || !words.IsNumber(fields[0]) || !words.IsNumber(fields[1]) {
		return 0, 0, at.Fail("expected the numbers of exams, students and slots, found " + cells.Excerpt(strings.Join(fields, " ")))
	}
	exams, err = strconv.Atoi(fields[0])
	if err != nil || exams < 1 || exams > ettp.MaxExams {
		return 0, 0, at.Failf("%s exams; the limit is 1 to %d", cells.Excerpt(fields[0]), ettp.MaxExams)
	}
	slots, err = parseSlotCount(at, fields[2])
	return exams, slots, err
}

// Sibling finds the file stem+ending, in any letter case.
func Sibling(stem, ending string) (path string, found bool) {
	if info, err := os.Stat(stem + ending); err == nil && !info.IsDir() {
		return stem + ending, true
	}
	entries, _ := os.ReadDir(filepath.Dir(stem + ending)) // an unreadable folder holds nothing for us
	for _, entry := range entries {
		if !entry.IsDir() && strings.EqualFold(entry.Name(), filepath.Base(stem+ending)) {
			return filepath.Join(filepath.Dir(stem+ending), entry.Name()), true
		}
	}
	return "", false
}
