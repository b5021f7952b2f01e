package work

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/system/phrase"
)

// pastAt is what had begun by a moment.
func (s *State) pastAt(moment time.Time) changes.Past {
	moment = moment.In(cmp.Or(s.Location(), time.Local))
	return changes.Past{Slots: when.Started(s.In.Slots, moment), Until: when.OnTheClock(moment)}
}

// Past counts the slots that have begun.
func (s *State) Past() int { return s.pastAt(time.Now()).Slots }

// Sat is Past for a published session that is under way, and otherwise 0. The exams of those slots have been sat.
func (s *State) Sat() int {
	if s.Published == nil || s.In == nil || s.Past() == len(s.In.Slots) {
		return 0
	}
	return s.Past()
}

// over is what nobody need be told of at a moment.
func (s *State) over(moment time.Time) changes.Past {
	if s.Sat() == 0 {
		return changes.Past{}
	}
	return s.pastAt(moment)
}

// BrokenPast lists the exams of the problems that lie wholly in the first slots. New data can make those, and no move can mend them.
func (s *State) BrokenPast(past int) (exams []int) {
	if s.Judged == nil || s.Judged.Valid() {
		return nil
	}
	violations, _ := changes.Past{Slots: past}.Broken(s.In, s.Goal, s.Solution)
	for _, v := range violations {
		exams = append(exams, v.Exams...)
	}
	return slices.Compact(slices.Sorted(slices.Values(exams)))
}

// LeaveOut excludes the exams of BrokenPast, so that the rest can be mended.
type LeaveOut struct{}

func (LeaveOut) apply(ctx context.Context, s *State, d *Draft) (string, error) {
	if s.In == nil {
		return "", errNoProblem
	}
	ids := s.In.ExamIDs(s.BrokenPast(s.Past()))
	if len(ids) == 0 {
		return "", errors.New("nothing in the past is broken")
	}
	_, err := RuleEdit{Add: &sheets.RuleText{Rule: "exclude", Exams: strings.Join(ids, "; "), Note: "already sat"}}.apply(ctx, s, d)
	return phrase.Sprintf("Left out %d exam{s} already sat", len(ids)), err
}

// withPast puts the slots that have been sat in place of whatever a new calendar has up to their end.
func withPast(sat, slots []ettp.Slot) []ettp.Slot {
	if len(sat) == 0 || slots[0].Start.IsZero() {
		return slots
	}
	last := sat[len(sat)-1]
	end := last.Start.Add(time.Duration(max(last.Minutes, 1)) * time.Minute)
	return ettp.Calendar(append(slices.Clone(sat), slices.DeleteFunc(slots, func(slot ettp.Slot) bool { return slot.Start.Before(end) })...))
}

// tooLate tells of the students who have joined an exam that is over.
func tooLate(before, after *State) []string {
	var missed []string
	exam, sat := renumbering(examIDs(after.In), examIDs(before.In)), after.Sat()
	takers := func(in *ettp.Instance, e int) (ids []string) {
		for _, student := range in.Candidates(e) {
			ids = append(ids, in.Students[student].ID)
		}
		return ids
	}
	for e, slot := range after.Solution.Timetable {
		if 0 <= slot && slot < sat && exam(e) >= 0 && without(takers(after.In, e), takers(before.In, exam(e))) != nil {
			missed = append(missed, after.In.Exams[e].ID)
		}
	}
	return listed("Already sat, but with new students, who have missed it", missed)
}
