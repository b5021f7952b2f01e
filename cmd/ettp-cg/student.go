package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/study"
	"ettp-cg/internal/system/phrase"
)

type studentFlags struct {
	problemFlags
	output, timezone string
}

// personal is the JSON of student.
type personal struct {
	Instance   string                 `json:"instance"`
	Valid      bool                   `json:"valid"`
	Student    string                 `json:"student,omitempty"`
	Exams      []seating.Entry        `json:"exams,omitzero"`
	Calendars  []publish.CalendarFile `json:"calendars,omitempty"`
	LeftOver   []string               `json:"left_over,omitempty"`
	Violations []violation            `json:"violations"`
}

func (*personal) result() {}

func (a *app) studentCommand() *cobra.Command {
	f := &studentFlags{}
	command := &cobra.Command{
		Use:   "student INSTANCE TIMETABLE [ID]",
		Short: "Print one student's timetable, or write calendars for one or all",
		Example: `  ettp-cg student june.xlsx timetable.xlsx S000142
  ettp-cg student june.xlsx timetable.xlsx S000142 -o mine.ics --timezone Europe/London
  ettp-cg student june.xlsx timetable.xlsx -o calendars`,
		RunE: func(command *cobra.Command, args []string) error { return a.student(command.Context(), f, args) },
	}
	const files = 2
	f.register(command, files)
	command.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != files+1 && (len(args) != files || f.output == "") {
			return errors.New("expected: ettp-cg student INSTANCE TIMETABLE, and then an ID, or -o FOLDER for everyone's calendars")
		}
		return nil
	}
	command.Flags().StringVarP(&f.output, "output", "o", "", "with an ID, the .ics `FILE` to write; without, the folder for everyone's")
	f.registerSeatingIn(command.Flags())
	registerTimezone(command.Flags(), &f.timezone)
	return command
}

func (a *app) student(ctx context.Context, f *studentFlags, args []string) error {
	f.read.Timetable = args[1]
	p, err := a.openProblem(ctx, &f.problemFlags, args[0], nil)
	if err != nil {
		return err
	}
	in, who := p.Instance, publish.Everyone
	if len(args) > 2 {
		who, err = study.FindStudent(in, args[2])
		if err != nil {
			return asUsage(err)
		}
	}
	zone, err := a.zone(p, f.timezone, f.output != "")
	if err != nil {
		return err
	}
	calendars, err := publish.PlanCalendars(p.Loaded, f.output, who, args[1])
	if err != nil {
		return err
	}
	c, solution, status, err := a.judge(p, args[1])
	if err != nil {
		return err
	}
	result := &personal{Instance: in.Name, Valid: status == 0, Violations: c.Violations}
	var t text
	if who != publish.Everyone {
		result.addExams(&t, in, solution, who)
	}
	if !result.Valid {
		a.warn(args[1] + " is not a valid timetable, so give nobody its times; `ettp-cg check` says why")
		if calendars != nil {
			a.warn("no calendar is written")
		}
		return a.print(result, &t, status)
	}
	if calendars != nil {
		backups, err := publish.WriteCalendars(ctx, calendars, in, solution, zone)
		a.tellBackups(backups)
		if err != nil {
			return err
		}
		result.Calendars = calendars
		t.line(phrase.Sprintf("%d calendar{s} written to %s", len(calendars), f.output))
	}
	if who == publish.Everyone {
		result.LeftOver = publish.LeftOver(f.output, calendars)
	}
	if result.LeftOver != nil {
		a.warn(fmt.Sprintf("%s still holds %s of students who no longer have an exam; remove before you send: %s",
			f.output, phrase.Count(len(result.LeftOver), "calendar"), phrase.Brief(result.LeftOver)))
	}
	return a.print(result, &t, 0)
}

func (p *personal) addExams(t *text, in *ettp.Instance, solution ettp.Solution, student int) {
	seats := slices.DeleteFunc(seating.Seats(in, solution), func(s seating.Seat) bool { return s.Student != student })
	p.Student, p.Exams = in.Students[student].ID, []seating.Entry{}
	t.line(phrase.Sprintf("Student %s: %d exam{s}", p.Student, len(in.Students[student].Exams)))
	for k, seat := range seats {
		entry := seat.Entry(in)
		p.Exams = append(p.Exams, entry)
		when := in.SlotName(seat.Slot)
		if in.Dated() {
			when = in.Slots[seat.Slot].Start.Format("Mon 02 Jan 2006 15:04")
		}
		if entry.End != "" {
			when += "-" + entry.End
		}
		what := strings.TrimSpace(entry.Exam + " " + entry.Title)
		if entry.Room != "" {
			what += ", in " + entry.Room
		}
		atOnce := func(other seating.Seat) bool { return in.Overlap(seat.Slot, other.Slot) }
		if slices.ContainsFunc(seats[:k], atOnce) || slices.ContainsFunc(seats[k+1:], atOnce) {
			what += " (clash)"
		}
		t.line("  " + when + "  " + what)
	}
}
