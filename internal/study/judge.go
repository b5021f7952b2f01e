package study

import (
	"errors"
	"fmt"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/timetables"
)

// SolLacksRooms is said both when such a file is written and when it is judged.
const SolLacksRooms = "a .sol file cannot hold rooms, as .csv and .xlsx can"

// Judge judges a timetable file. An exam or a room that the instance does not have makes it wrong.
func Judge(in *ettp.Instance, goal ettp.Goal, reading *format.Reading, path string) *ettp.Evaluation {
	var ev *ettp.Evaluation
	add := func(kind, message string) {
		ev.Broken++
		ev.Violations = append(ev.Violations, ettp.Violation{Kind: kind, Message: message})
	}
	if len(in.Rooms) == 0 || reading.Rooms != nil {
		ev = ettp.EvaluateSolution(in, goal, reading.Solution())
	} else { // one violation says more than one for each exam
		ev = ettp.Evaluate(in, goal, reading.Timetable)
		cause := `it has no column "room"`
		if timetables.IsSol(path) {
			cause = SolLacksRooms
		}
		add("unseated", fmt.Sprintf("no exam of %s has a room: %s; `ettp-cg solve --start` can add them", path, cause))
	}
	explainGone(in, ev, reading.Start())
	for _, stranger := range reading.Strangers {
		add("unknown-exam", stranger.Error())
	}
	for _, room := range reading.UnknownRooms {
		add("unknown-room", room.Error())
	}
	return ev
}

// explainGone tells an exam at a time that is no slot from one that the file leaves out.
func explainGone(in *ettp.Instance, ev *ettp.Evaluation, start ettp.Timetable) {
	for k, v := range ev.Violations {
		if v.Kind == "unplaced" && in.Dated() && start[v.Exams[0]] == ettp.Gone {
			ev.Violations[k].Message = fmt.Sprintf("exam %s is in a slot that the calendar does not have", in.Exams[v.Exams[0]].ID)
		}
	}
}

// ReadCertificate returns a *proof.Fault for a wrong certificate, and a
// *format.Error for a file that is none.
func ReadCertificate(path string) (*proof.Certificate, error) {
	text, err := format.ReadText(path)
	if err != nil {
		return nil, err
	}
	certificate, err := proof.Parse([]byte(text))
	if _, wrong := errors.AsType[*proof.Fault](err); err != nil && !wrong {
		return nil, &format.Error{File: path, Cause: err.Error()}
	}
	return certificate, err
}

// FindStudent goes by the exact id, or else by the only one that differs in case or leading zeros.
func FindStudent(in *ettp.Instance, id string) (int, error) {
	var alike []int
	for k, s := range in.Students {
		if s.ID == id {
			return k, nil
		}
		if register.Loosely(s.ID) == register.Loosely(strings.TrimSpace(id)) {
			alike = append(alike, k)
		}
	}
	if len(alike) != 1 {
		return 0, fmt.Errorf("%s has no student %q with an exam", in.Name, id)
	}
	return alike[0], nil
}
