package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/study"
	"ettp-cg/internal/system/phrase"
)

type diffFlags struct {
	problemFlags
	outputs        []string
	from, timezone string
}

// difference is the JSON of diff.
type difference struct {
	Instance string `json:"instance"`
	*changes.List
	Outputs []string `json:"outputs,omitempty"`
}

func (*difference) result() {}

func (a *app) diffCommand() *cobra.Command {
	f := &diffFlags{}
	command := &cobra.Command{
		Use:   "diff INSTANCE OLD NEW [OBJECTIVE] [MODEL]",
		Short: "List what has changed between two timetables, and which students to tell",
		Example: `  ettp-cg diff june.xlsx published.xlsx revised.xlsx
  ettp-cg diff june.xlsx published.xlsx revised.xlsx --seating-in seats.csv -o tell.xlsx`,
		RunE: func(command *cobra.Command, args []string) error { return a.diff(command.Context(), f, args) },
	}
	f.register(command, 3)
	f.registerSeatingIn(command.Flags())
	command.Flags().StringVar(&f.from, "from", "", "tell nobody of exams that started before `WHEN`: a date, a date and time, a slot, or now")
	registerTimezone(command.Flags(), &f.timezone)
	command.Flags().StringArrayVarP(&f.outputs, "output", "o", nil, "`FILE` to write: "+strings.Join(publish.ChangesEndings(), ", ")+"; may be repeated")
	return command
}

func (a *app) diff(ctx context.Context, f *diffFlags, args []string) error {
	f.read.Timetable = args[2]
	p, err := a.open(ctx, &f.problemFlags, args[0], args[3:])
	if err != nil {
		return err
	}
	for _, path := range f.outputs {
		if err := publish.CheckOutput(p.Loaded, path, publish.ChangesEndings()); err != nil {
			return err
		}
	}
	zone, err := a.zone(p, f.timezone, f.from != "")
	if err != nil {
		return err
	}
	past, err := pastOf(f.from, p.Instance, zone)
	if err != nil {
		return err
	}
	old, err := a.readTimetable(p, args[1])
	if err != nil {
		return err
	}
	now, err := a.readTimetable(p, args[2])
	if err != nil {
		return err
	}
	in, judged := p.Instance, study.Judge(p.Instance, p.goal, now, args[2])
	before := changes.OfFile(in, old, p.seats)
	before.Score = changes.ScoreOf(study.Judge(in, p.goal, old, args[1]))
	result := &difference{Instance: in.Name, List: past.Compare(before, changes.Whole(in, now.Solution(), judged)), Outputs: f.outputs}
	if p.seats == nil {
		a.note("without --seating-in, today's students are taken to have been told " + args[1] + ": those who have joined or left an exam since are not listed")
	}
	if !judged.Valid() {
		a.warn(args[2] + " is not a valid timetable, so give nobody its times; `ettp-cg check` says why")
	}
	t := diffText(result.List)
	job := publish.Job{Changes: result.List}
	job.Instance = in
	for _, path := range f.outputs {
		if err := a.writeOutput(path, func(w io.Writer) error { return publish.ForChanges(path).Write(ctx, w, job) }); err != nil {
			return err
		}
		t.line("Changes written to " + path)
	}
	return a.print(result, t, 0)
}

func diffText(l *changes.List) *text {
	t := &text{}
	var exams, students []string
	for _, line := range l.Exams {
		exams = append(exams, fmt.Sprintf("%s (%s): %s", cells.Short(line.Exam), line.Change, strings.Trim(line.From+" → "+line.To, " →")))
	}
	t.listChanges(l.Summary(), exams)
	t.line("Costs, before and after:")
	for _, cost := range l.Costs() {
		t.field(cost[0], cost[1]+" → "+cost[2])
	}
	for _, s := range l.Students {
		for _, notice := range s.Exams {
			students = append(students, fmt.Sprintf("%s: %s", s.Student, notice))
		}
	}
	t.listChanges(phrase.Sprintf("%d student{s} to tell", len(l.Students)), students)
	return t
}
