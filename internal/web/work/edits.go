package work

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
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
	id, moved := s.In.Exams[m.Exam].ID, s.Pricer().Move(s.Solution, m.Exam, m.Slot)
	d.Placement = placementOf(s.In, moved)
	if m.Slot != s.Solution.Timetable[m.Exam] {
		return fmt.Sprintf("Moved %s to %s", id, SlotName(s.In, m.Slot)) + s.partners(m.Exam), nil
	}
	if !ettp.EvaluateSolution(s.In, s.Goal, moved).Better(s.Judged) {
		return "No free room is better for " + id + ", so it stays where it is", errUnchanged
	}
	return fmt.Sprintf("Put %s in %s", id, seating.Names(s.In, moved.Rooms[m.Exam])), nil
}

// partners tells of the exams that move with one.
func (s *State) partners(exam int) string {
	var names []string
	for _, e := range s.Pricer().Group(exam) {
		if name := s.In.Exams[e].ID; e != exam && slices.Contains(s.Pinned, e) {
			names = slices.Insert(names, 0, name+" (pinned; its pin has moved too)")
		} else if e != exam {
			names = append(names, name)
		}
	}
	if names == nil {
		return ""
	}
	return ". Tied to it, and moved with it: " + phrase.Brief(names)
}

// Reseat puts the students of an exam's paper who have no need in one room.
type Reseat struct {
	Exam int `json:"exam"`
	Room int `json:"room"`
}

func (r Reseat) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if err := s.CheckExam(r.Exam); err != nil {
		return "", err
	}
	reseated, can := s.Pricer().Reseat(s.Solution, r.Exam, r.Room)
	if !can {
		return "", errors.New("that exam cannot be given that room")
	}
	d.Placement = placementOf(s.In, reseated)
	label := fmt.Sprintf("Put %s in %s", s.In.Exams[r.Exam].ID, s.In.Rooms[r.Room].Name)
	if !slices.Contains(s.Pinned, r.Exam) {
		label += ". Pin it, and Improve leaves it there"
	}
	return label, nil
}

// Pin pins an exam to its slot and its rooms, or unpins it.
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
	if d.Placement != nil {
		d.Placement = d.Placement.retimed(c.retimings(old, slots))
	}
	return "Set the calendar", nil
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
	d.Objective, d.AllowClashes = a.Objective, &a.AllowClashes
	return "Changed what matters", nil
}

// longestName is in letters.
const longestName = 100

func checkName(name string) (string, error) {
	name = strings.Join(strings.Fields(name), " ")
	if utf8.RuneCountInString(name) > longestName {
		return "", fmt.Errorf("a name may have at most %d letters", longestName)
	}
	return name, nil
}

func (e Settings) apply(_ context.Context, _ *State, d *Draft) (label string, err error) {
	label, err = "Nothing was set", errUnchanged
	if e.Zone != nil {
		d.Zone, label = e.Zone, "Set the time zone to "+cmp.Or(*e.Zone, "none")
		if _, err = sheets.Zone(*e.Zone); err != nil {
			return "", err
		}
	}
	if e.Session == nil {
		return label, err
	}
	name, err := checkName(*e.Session)
	d.Session = &name
	return "Named the session " + cmp.Or(name, d.Name), err
}

// Dismiss ends the list of what the solver has changed. It makes no step of its own.
type Dismiss struct{}

func (Dismiss) apply(_ context.Context, _ *State, d *Draft) (string, error) {
	d.Since = nil
	return "", nil
}

// RowEdit changes a room, an exam, a student or a cost.
type RowEdit sheets.RowEdit

// concerns is false for an edit whose exam or student has gone. It holds again if they come back.
func (r RowEdit) concerns(in *ettp.Instance) bool {
	switch r.Sheet {
	case tabular.ExamsSheet.Label:
		return slices.ContainsFunc(in.Exams, func(e ettp.Exam) bool { return e.ID == r.Name })
	case tabular.StudentsSheet.Label:
		return slices.ContainsFunc(in.Students, func(s ettp.Student) bool { return s.ID == r.Name })
	}
	return true
}

func (r RowEdit) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if s.In == nil {
		return "", errNoProblem
	}
	r.Name = strings.TrimSpace(r.Name)
	isRoom := slices.Contains(roomNames(s.In), r.Name)
	if r.Name == "" || !r.concerns(s.In) || r.Sheet == tabular.RoomsSheet.Label && !isRoom && len(r.Set) == 0 {
		return "", fmt.Errorf("the %s have no %s", r.Sheet, cells.Excerpt(r.Name))
	}
	d.Sheets.Rows, d.Proof = append(slices.Clone(d.Sheets.Rows), r), nil
	switch {
	case r.Remove:
		return "Removed " + r.Name, nil
	case r.Add["closed"] != "":
		return fmt.Sprintf("Closed %s: %s", r.Name, r.Add["closed"]), nil
	case len(r.Set)+len(r.Add) == 0:
		return r.Name + " is as it was", errUnchanged
	case r.Sheet == tabular.RoomsSheet.Label && !isRoom:
		return "Added the room " + r.Name, nil
	}
	return fmt.Sprintf("Changed %s: %s", r.Name, strings.Join(slices.Sorted(maps.Keys(r.Set)), ", ")), nil
}

// judge refuses what has just been typed if it cannot be read, or names a time that the calendar does not have.
func (r RowEdit) judge(after *State) error {
	if bad, ok := errors.AsType[*cells.Error](after.Fault); ok && bad.Line > 0 {
		return errors.New(bad.Cause)
	} else if after.Fault != nil {
		return after.Fault
	}
	for _, typed := range []string{r.Add["closed"], r.Set["closed"], r.Set["away"]} {
		if cause := after.Problem.Unmatched(typed); cause != nil {
			return cause
		}
	}
	return nil
}
