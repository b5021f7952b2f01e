// Package itc reads the examination format of the Second International Timetabling
// Competition (ITC 2007) into the ordinary model, and reads and writes its solutions.
//
// The format numbers exams, periods and rooms from 0. Those numbers are their indices
// here, and the ids of the exams and the names of the rooms.
package itc

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
)

// The endings of a problem and of a solution.
const (
	Ending         = ".exam"
	SolutionEnding = ".sln"
)

// Read turns the text of an .exam file into an instance named after source. What it
// drops or finds odd goes into log. Bad input gives a *cells.Error.
func Read(ctx context.Context, source, text string, log *account.Account) (*ettp.Instance, error) {
	file, err := splitSections(ctx, source, text)
	if err != nil {
		return nil, err
	}
	log.Note(account.Used, cells.Place{File: source}, "read as an ITC 2007 problem")
	in, err := readExams(ctx, file[exams], log)
	if err != nil {
		return nil, err
	}
	in.Objective = ettp.ITC2007
	in.Rules = []ettp.Rule{{Kind: ettp.OneRoom, Source: source}}
	r := &reader{in: in, log: log, dates: map[int64]int{}, stated: map[demand]bool{}, weighted: map[string]weighting{}}
	for _, step := range []struct {
		section *section
		read    func(line) error
	}{
		{section: file[periods], read: r.readPeriod},
		{section: file[rooms], read: r.readRoom},
		{section: file[periodRules], read: r.readPeriodRule},
		{section: file[roomRules], read: r.readRoomRule},
		{section: file[weightings], read: r.readWeighting},
	} {
		if err := eachLine(ctx, step.section.header, step.section.body, step.read); err != nil {
			return nil, err
		}
	}
	if err := r.applyWeightings(file[weightings].header); err != nil {
		return nil, err
	}
	return in, nil
}

// reader adds the sections that follow the exams to an instance.
type reader struct {
	in       *ettp.Instance
	log      *account.Account
	dates    map[int64]int // the last period of each date as written
	stated   map[demand]bool
	weighted map[string]weighting
}

// maxMinutes keeps the end of a period within the range of a time.Duration.
const maxMinutes = 1_000_000

func readExams(ctx context.Context, s *section, log *account.Account) (*ettp.Instance, error) {
	enrolled := register.New(register.Verbatim)
	err := eachLine(ctx, s.header, s.body, func(l line) error {
		minutes, err := l.number(0, "the exam's minutes", maxMinutes)
		if err != nil {
			return err
		}
		exam, err := enrolled.Exam(l.Place, strconv.Itoa(len(enrolled.Exams)))
		if err != nil {
			return err
		}
		enrolled.Exams[exam].Minutes = minutes
		for _, field := range l.fields[1:] {
			student, err := strconv.ParseUint(field, 10, 64)
			if err != nil {
				return l.Fail("a student must be a whole number of up to 19 digits, not " + cells.Excerpt(field))
			}
			if err := enrolled.Enrol(l.Place, enrolled.Student(strconv.FormatUint(student, 10)), exam); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	source := s.header.File
	return enrolled.Build(ctx, strings.TrimSuffix(filepath.Base(source), filepath.Ext(source)), source, log)
}

func (r *reader) readRoom(l line) error {
	if len(l.fields) != 2 {
		return l.expected("seats, penalty")
	}
	seats, errSeats := l.number(0, "the room's seats", ettp.MaxEnrolments)
	penalty, errPenalty := l.number(1, "the room's penalty", ettp.MaxWeight)
	if err := cmp.Or(errSeats, errPenalty); err != nil {
		return err
	}
	r.in.Rooms = append(r.in.Rooms, ettp.Room{Name: strconv.Itoa(len(r.in.Rooms)), Seats: seats, Cost: int64(penalty)})
	return nil
}

var periodRuleKinds = map[string]ettp.RuleKind{"AFTER": ettp.Before, "EXAM_COINCIDENCE": ettp.Together, "EXCLUSION": ettp.Apart}

// demand is a rule in the one form that all its spellings have.
type demand struct {
	kind          ettp.RuleKind
	first, second int
}

func (r *reader) exam(l line, field int) (int, error) {
	return l.number(field, "an exam", len(r.in.Exams)-1)
}

func (r *reader) readPeriodRule(l line) error {
	if len(l.fields) != 3 {
		return l.expected("exam, rule, exam")
	}
	kind, known := periodRuleKinds[strings.ToUpper(l.fields[1])]
	if !known {
		return l.Failf("unknown rule %s: use AFTER, EXAM_COINCIDENCE or EXCLUSION", cells.Excerpt(l.fields[1]))
	}
	a, errA := r.exam(l, 0)
	b, errB := r.exam(l, 2)
	if err := cmp.Or(errA, errB); err != nil {
		return err
	}
	switch {
	case a == b && kind == ettp.Together:
		r.log.NoteRow(account.Skipped, l.Place, "an exam coincides with itself anyway")
	case a == b:
		r.log.WarnRow(account.Skipped, l.Place, "a rule between an exam and itself is dropped")
	case kind == ettp.Together && r.in.Conflicts().Weight(a, b) > 0:
		r.log.WarnRow(account.Skipped, l.Place, "a coincidence of exams that share a student is dropped")
	case kind == ettp.Before:
		r.add(l.Place, demand{kind: kind, first: b, second: a})
	default:
		r.add(l.Place, demand{kind: kind, first: min(a, b), second: max(a, b)})
	}
	return nil
}

func (r *reader) readRoomRule(l line) error {
	if len(l.fields) != 2 || !strings.EqualFold(l.fields[1], "ROOM_EXCLUSIVE") {
		return l.expected("exam, ROOM_EXCLUSIVE")
	}
	exam, err := r.exam(l, 0)
	if err != nil {
		return err
	}
	r.add(l.Place, demand{kind: ettp.Alone, first: exam, second: exam})
	return nil
}

func (r *reader) add(at cells.Place, d demand) {
	if r.stated[d] {
		r.log.NoteRow(account.Skipped, at, "a repeated rule counts once")
		return
	}
	r.stated[d] = true
	r.in.Rules = append(r.in.Rules, ettp.Rule{Kind: d.kind, Exams: slices.Compact([]int{d.first, d.second}), Source: at.String()})
}
