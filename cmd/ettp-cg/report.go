package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"ettp-cg/ettp/bound"
	"ettp-cg/ettp/proof"
	"ettp-cg/ettp/report"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/study"
)

type reportFlags struct {
	problemFlags
	effortFlags
	output, certificateIn, timezone string
	people                          peopleFlags
}

func (a *app) reportCommand() *cobra.Command {
	f := &reportFlags{}
	command := &cobra.Command{
		Use:   "report INSTANCE TIMETABLE [OBJECTIVE] [MODEL]",
		Short: "Write a timetable as one printable HTML page",
		Example: `  ettp-cg report demo demo.sol -o demo.html
  ettp-cg report june.xlsx timetable.xlsx -o report.html --show-students
  ettp-cg report june.xlsx timetable.xlsx --door-lists --seating seats.csv`,
		RunE: func(command *cobra.Command, args []string) error { return a.report(command.Context(), f, args) },
	}
	flags := command.Flags()
	f.problemFlags.register(command, 2)
	f.effortFlags.register(flags, 2*time.Second)
	flags.Lookup("time").Usage = "time to prove a bound in; a bare number is seconds"
	flags.StringVarP(&f.output, "output", "o", "", "`FILE` to write (default NAME.html)")
	flags.StringVar(&f.certificateIn, "certificate-in", "",
		fmt.Sprintf("take the bound from `FILE`, after checking it for up to %v or --time", bound.DefaultTime))
	registerTimezone(flags, &f.timezone)
	f.people.register(flags)
	f.registerSeatingIn(flags)
	return command
}

func (a *app) report(ctx context.Context, f *reportFlags, args []string) error {
	f.read.Timetable = args[1]
	p, err := a.open(ctx, &f.problemFlags, args[0], args[2:])
	if err != nil {
		return err
	}
	path := cmp.Or(f.output, p.Instance.Name+".html")
	if err := publish.CheckOutput(p.Loaded, path, []string{".html", ".htm"}, args[1], f.certificateIn); err != nil {
		return err
	}
	job := publish.Job{Input: report.Input{Instance: p.Instance, Goal: p.goal, ShowStudents: f.people.showStudents, DoorLists: f.people.doorLists}}
	if job.Zone, err = a.zone(p, f.timezone, f.people.writesCalendars()); err != nil {
		return err
	}
	if err := f.people.check(p.Loaded, job); err != nil {
		return err
	}
	c, solution, status, err := a.judge(p, args[1])
	if err == nil && status == 0 {
		err = a.boundForReport(ctx, f, c)
	}
	if err != nil {
		return err
	}
	job.Timetable, job.Rooms, job.Bound = solution.Timetable, solution.Rooms, c.BoundTotal
	if err := a.save(c, "Report", path, func(w io.Writer) error { return publish.For("", ".html").Write(ctx, w, job) }); err != nil {
		return err
	}
	if err := a.saveAsked(c, &f.people, job); err != nil {
		return err
	}
	return a.finish(c, status)
}

// boundForReport adds the stored bound, and failing that a quick one.
func (a *app) boundForReport(ctx context.Context, f *reportFlags, c *presenter) error {
	if f.certificateIn != "" {
		err := a.addStoredBound(ctx, f, c)
		if err != nil || c.BoundTotal != nil {
			return err
		}
	}
	result, err := bound.Compute(ctx, c.in, c.goal, bound.Options{Time: f.left(a.started), Threads: f.threadCount()})
	if err == nil {
		c.addBound(result.Total)
	}
	return err
}

// addStoredBound warns of a certificate that it cannot use, unless it is wrong, which is an error.
func (a *app) addStoredBound(ctx context.Context, f *reportFlags, c *presenter) error {
	certificate, err := study.ReadCertificate(f.certificateIn)
	if err != nil {
		return err
	}
	limit := bound.DefaultTime // the command's own default is too short for a large core
	if f.flags.Changed("time") {
		limit = f.time.Duration
	}
	ctx, cancel := context.WithDeadline(ctx, a.started.Add(limit))
	defer cancel()
	err = proof.VerifyFor(ctx, c.in, c.goal, certificate)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		a.warn(fmt.Sprintf("%s is not used: its check did not finish in the time limit of %v", f.certificateIn, limit))
	case err != nil:
		return err
	case certificate.BoundTotal == nil:
		a.warn(f.certificateIn + " is not used: it bounds the slots, not the total")
	default:
		c.addBound(*certificate.BoundTotal)
	}
	return nil
}
