package work

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/system/phrase"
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
	if m.Slot == s.Solution.Timetable[m.Exam] && !ettp.EvaluateSolution(s.In, s.Goal, moved).Better(s.Judged) {
		return "No free room is better for " + id + ", so it stays where it is", errUnchanged
	}
	if slices.Equal(moved.Timetable, s.Solution.Timetable) {
		return fmt.Sprintf("Put %s in %s", id, seating.Names(s.In, moved.Rooms[m.Exam])), nil
	}
	label := fmt.Sprintf("Moved %s to %s", id, SlotName(s.In, m.Slot)) + s.partners(m)
	switch from := s.Solution.Timetable[m.Exam]; {
	case m.Slot < s.Sat():
		label += fullStop + "That slot has already begun"
	case 0 <= from && from < s.Sat():
		label += fullStop + "Its old slot has already begun, so it may have been sat"
	}
	return label, nil
}

// partners tells of the exams that move with one.
func (s *State) partners(m Move) string {
	var names []string
	for _, e := range s.Pricer().Group(m.Exam) {
		switch name := s.In.Exams[e].ID; {
		case e == m.Exam || s.Solution.Timetable[e] == m.Slot:
		case slices.Contains(s.Pinned, e):
			names = slices.Insert(names, 0, name+" (pinned; its pin has moved too)")
		default:
			names = append(names, name)
		}
	}
	if names == nil {
		return ""
	}
	return fullStop + "Tied to it, and moved with it: " + phrase.Brief(names)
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
		label += fullStop + "Pin it, and Improve leaves it there"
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
