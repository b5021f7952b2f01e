package main

import (
	"context"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/internal/study"
	"ettp-cg/internal/system/phrase"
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

// judge reads a timetable and starts to present it.
func (a *app) judge(p *problem, path string) (*presenter, ettp.Solution, int, error) {
	reading, err := a.readTimetable(p, path)
	if err != nil {
		return nil, ettp.Solution{}, 0, err
	}
	ev := study.Judge(p.Instance, p.goal, reading, path)
	c, status, verdict := newPresenter(p), 0, "Valid timetable."
	c.Status = "feasible"
	if !ev.Valid() {
		c.Status, status, verdict = "infeasible", exitRefuted, phrase.Sprintf("Invalid timetable: %d violation{s}.", ev.Broken)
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
	p, err := a.open(ctx, f, args[0], args[2:])
	if err != nil {
		return err
	}
	c, _, status, err := a.judge(p, args[1])
	if err != nil {
		return err
	}
	return a.finish(c, status)
}
