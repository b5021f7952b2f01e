package work

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/system/phrase"
)

// Edit is one step that can be undone.
type Edit interface {
	// apply changes a copy of the state's draft, and says what it did.
	apply(ctx context.Context, s *State, d *Draft) (label string, err error)
}

var (
	errNoProblem   = errors.New("there is no problem with a calendar yet")
	errNoTimetable = errors.New("there is no timetable yet")
	// errUnchanged comes with the news of an edit that makes no step.
	errUnchanged = errors.New("nothing has changed")
)

// CheckExam fails unless there is a timetable with such an exam.
func (s *State) CheckExam(exam int) error {
	if s.Judged == nil {
		return errNoTimetable
	}
	if exam < 0 || exam >= len(s.In.Exams) {
		return errors.New("there is no such exam")
	}
	return nil
}

// SlotName is a slot's date and time, or without dates, its number.
func SlotName(in *ettp.Instance, slot int) string {
	if in.Dated() {
		return in.Slots[slot].Start.Format("Mon 2 Jan ") + SlotTime(in, slot)
	}
	return in.SlotName(slot)
}

// SlotTime is a dated slot's start, with its number if another has the same.
func SlotTime(in *ettp.Instance, slot int) string {
	start := in.Slots[slot].Start
	if slot > 0 && in.Slots[slot-1].Start.Equal(start) || slot+1 < len(in.Slots) && in.Slots[slot+1].Start.Equal(start) {
		return fmt.Sprintf("%s (slot %d)", start.Format("15:04"), slot+1)
	}
	return start.Format("15:04")
}

// Move puts an exam, and those tied to it, in a slot and in its cheapest free rooms.
type Move struct {
	Exam int `json:"exam"`
	Slot int `json:"slot"`
}

func (m Move) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if err := s.CheckExam(m.Exam); err != nil {
		return "", err
	}
	if m.Slot < 0 || m.Slot >= len(s.In.Slots) {
		return "", errors.New("there is no such slot")
	}
	d.Placement = placementOf(s.In, s.Pricer().Move(s.Solution, m.Exam, m.Slot))
	if m.Slot == s.Solution.Timetable[m.Exam] {
		return "Chose the rooms of " + s.In.Exams[m.Exam].ID + " again", nil
	}
	return fmt.Sprintf("Moved %s to %s", s.In.Exams[m.Exam].ID, SlotName(s.In, m.Slot)), nil
}

// Reseat puts the students of an exam who have no need in one room.
type Reseat struct {
	Exam int `json:"exam"`
	Room int `json:"room"`
}

func (r Reseat) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if err := s.CheckExam(r.Exam); err != nil {
		return "", err
	}
	in := s.In
	students, some := seating.OfExam(in, r.Exam)[seating.Class{}]
	if r.Room < 0 || r.Room >= len(in.Rooms) || seating.OfRoom(in, r.Room).Private() || !some || s.Solution.Timetable[r.Exam] < 0 {
		return "", errors.New("that exam cannot be given that room")
	}
	rooms := slices.Clone(s.Solution.Rooms)
	forNeeds := slices.DeleteFunc(slices.Clone(rooms[r.Exam]), func(share ettp.Share) bool { return !seating.OfRoom(in, share.Room).Private() })
	rooms[r.Exam] = append([]ettp.Share{{Room: r.Room, Students: students}}, forNeeds...)
	d.Placement = placementOf(in, ettp.Solution{Timetable: s.Solution.Timetable, Rooms: rooms})
	return fmt.Sprintf("Put %s in %s", in.Exams[r.Exam].ID, in.Rooms[r.Room].Name), nil
}

// Pin pins an exam to its slot, or unpins it.
type Pin struct {
	Exam   int  `json:"exam"`
	Pinned bool `json:"pinned"`
}

func (p Pin) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if err := s.CheckExam(p.Exam); err != nil {
		return "", err
	}
	id := s.In.Exams[p.Exam].ID
	d.Pins = slices.DeleteFunc(s.In.ExamIDs(s.Pinned), func(pinned string) bool { return pinned == id })
	if !p.Pinned {
		return "Unpinned " + id, nil
	}
	if s.Solution.Timetable[p.Exam] < 0 {
		return "", fmt.Errorf("%s needs a slot before it can be pinned", id)
	}
	d.Pins = append(d.Pins, id)
	return "Pinned " + id, nil
}

func (r Reading) apply(_ context.Context, s *State, d *Draft) (string, error) {
	r.Slots = s.Sheets.Reading.Slots
	d.Sheets.Reading, d.Proof = r, nil
	return "Changed how the file is read", nil
}

func (c Calendar) apply(_ context.Context, s *State, d *Draft) (string, error) {
	var old []ettp.Slot
	if s.In != nil {
		old = s.In.Slots
	}
	slots, err := c.revise(old)
	if err != nil {
		return "", err
	}
	if slices.Equal(slots, old) {
		return "The calendar is as it was", errUnchanged
	}
	d.Sheets.Slots, d.Proof = slots, nil
	return "Set the calendar", nil
}

func (r RuleEdit) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if s.In == nil {
		return "", errNoProblem
	}
	r.Weight = strings.TrimSpace(r.Weight)
	d.Sheets.Rules, d.Proof = append(slices.Clone(d.Sheets.Rules), r), nil
	switch {
	case r.Add != nil:
		return "Added a rule: " + r.Add.Rule, nil
	case !slices.ContainsFunc(s.Problem.Rules, func(line sheets.RuleLine) bool { return line.Line == r.Line }):
		return "", fmt.Errorf("there is no rule on line %d", r.Line)
	case r.Remove:
		return fmt.Sprintf("Removed the rule on line %d", r.Line), nil
	case r.Weight == "":
		return fmt.Sprintf("Made the rule on line %d a must", r.Line), nil
	}
	return fmt.Sprintf("Made the rule on line %d a wish of weight %s", r.Line, r.Weight), nil
}

// Aim says what is minimised.
type Aim struct {
	Objective    ettp.Objective `json:"objective"`
	AllowClashes bool           `json:"allow_clashes"`
}

func (a Aim) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if s.In == nil {
		return "", errNoProblem
	}
	if !slices.Contains(s.Objectives(), a.Objective) {
		return "", fmt.Errorf("the objective %q does not suit this problem", a.Objective)
	}
	if a.Objective != s.Goal.Objective {
		d.Proof = nil
	}
	d.Objective, d.AllowClashes = a.Objective, a.AllowClashes
	return "Changed what matters", nil
}

// Import takes the timetable from a file.
type Import struct{ File tabular.File }

func (i Import) apply(ctx context.Context, s *State, d *Draft) (string, error) {
	if s.In == nil {
		return "", errNoProblem
	}
	read, err := timetables.ReadTimetable(ctx, i.File, s.In, s.Sheets.Reading.Encoding)
	if err != nil {
		return "", err
	}
	d.Placement, d.Pins = placementOf(s.In, ettp.Solution{Timetable: read.Slots, Rooms: read.Rooms}), nil
	remarks := append([]string{"Took the timetable from " + i.File.Name}, read.Account.Warnings()...)
	if read.Strangers != nil {
		remarks = append(remarks, phrase.Sprintf("%d exam{s} {is|are} left out; the first: %v", len(read.Strangers), read.Strangers[0]))
	}
	if read.UnknownRooms != nil {
		remarks = append(remarks, phrase.Sprintf("%d room{s} {is|are} left out; the first: %v", len(read.UnknownRooms), read.UnknownRooms[0]))
	}
	if len(s.Pinned) > 0 {
		remarks = append(remarks, "The pins are removed")
	}
	return strings.Join(remarks, ". "), nil
}
