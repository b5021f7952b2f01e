package study

import (
	"fmt"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/timetables"
)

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
