package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
)

func (a *app) checkCommand() *cobra.Command {
	f := &problemFlags{}
	command := &cobra.Command{
		Use:   "check INSTANCE TIMETABLE [OBJECTIVE] [MODEL]",
		Short: "Judge a timetable (.sol, .sln, .csv or .xlsx) and name each violation",
		Example: `  ettp-cg check instance05 instance05.sol
  ettp-cg check june.xlsx timetable.xlsx --json`,
		RunE: func(command *cobra.Command, args []string) error { return a.check(command.Context(), f, args) },
	}
	f.register(command, 2)
	return command
}

const solLacksRooms = "a .sol file cannot hold rooms, as .csv and .xlsx can"

// evaluate judges a timetable file. An exam or a room that the instance does not have makes it wrong.
func evaluate(in *ettp.Instance, goal ettp.Goal, reading *format.Reading, path string) *ettp.Evaluation {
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
		if isSol(path) {
			cause = solLacksRooms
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

// judge reads a timetable and starts to present it.
func (a *app) judge(in *ettp.Instance, goal ettp.Goal, path string) (*presenter, ettp.Solution, int, error) {
	reading, err := a.readTimetable(path, in)
	if err != nil {
		return nil, ettp.Solution{}, 0, err
	}
	ev := evaluate(in, goal, reading, path)
	c, status, verdict := a.newPresenter(in, goal), 0, "Valid timetable."
	c.Status = "feasible"
	if !ev.Valid() {
		c.Status, status, verdict = "infeasible", exitRefuted, fmt.Sprintf("Invalid timetable: %d violation(s).", ev.Broken)
	}
	c.headline(verdict)
	c.addMeasures(ev)
	c.addPeople(reading.Timetable)
	c.addComparison()
	c.addViolations(ev)
	c.addClashing(reading.Timetable)
	return c, reading.Solution(), status, nil
}

func (a *app) check(ctx context.Context, f *problemFlags, args []string) error {
	f.read.Timetable = args[1]
	loaded, goal, err := a.open(ctx, f, args[0], args[2:])
	if err != nil {
		return err
	}
	c, _, status, err := a.judge(loaded.Instance, goal, args[1])
	if err != nil {
		return err
	}
	return a.finish(c, status)
}
