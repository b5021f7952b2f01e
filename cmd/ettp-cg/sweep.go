package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/study"
	"ettp-cg/internal/study/sweep"
	"ettp-cg/internal/system/paths"
	"ettp-cg/internal/system/phrase"
)

// Without a range, a sweep goes this far to either side of what the instance has.
const (
	usualSlotReach = 3
	usualDayReach  = 2
)

type sweepFlags struct {
	problemFlags
	effortFlags
	slotSpan, daySpan sweep.Span
}

type sweepResult struct {
	Instance    string          `json:"instance"`
	Objective   ettp.Objective  `json:"objective"`
	Model       ettp.Model      `json:"model"`
	Exams       int             `json:"exams"`
	Students    int             `json:"students"`
	Rows        []sweep.Row     `json:"rows"`
	Notes       []string        `json:"notes,omitempty"`
	Outputs     []string        `json:"outputs,omitempty"`
	Interrupted bool            `json:"interrupted,omitempty"`
	Seconds     float64         `json:"seconds"`
	Read        []format.Remark `json:"read"`
}

func (*sweepResult) result() {}

func (a *app) sweepCommand() *cobra.Command {
	f := &sweepFlags{}
	command := &cobra.Command{
		Use:   "sweep INSTANCE [OBJECTIVE] [MODEL]",
		Short: "Show what each further slot or day buys, as a table and a chart",
		Example: `  ettp-cg sweep instance05 --slots 18..24
  ettp-cg sweep june.xlsx clock --days 8..12 -o days.html -o days.csv`,
		RunE: func(command *cobra.Command, args []string) error { return a.sweep(command.Context(), f, args) },
	}
	flags := command.Flags()
	f.problemFlags.register(command, 1)
	slots := flags.Lookup("slots")
	slots.Value, slots.DefValue = &f.slotSpan, ""
	slots.Usage = fmt.Sprintf("the numbers of slots to try (default: %d to either side of the instance's)", usualSlotReach)
	flags.Var(&f.daySpan, "days", fmt.Sprintf("with a calendar, the numbers of days to try (default: %d to either side of its own)", usualDayReach))
	f.effortFlags.register(flags, time.Minute)
	f.registerSeed()
	f.registerMoves()
	flags.StringArrayP("output", "o", nil, "`FILE` to write: .html or .csv; may be repeated")
	return command
}

// sizes lists the numbers of slots that the flags ask for.
func (f *sweepFlags) sizes(whole study.WholeProblem) ([]int, error) {
	in := whole.Instance
	switch {
	case f.flags.Changed("slots") && f.flags.Changed("days"):
		return nil, errors.New("give --slots or --days, not both")
	case f.flags.Changed("slots"):
		return f.slotSpan.Slots(), nil
	case f.flags.Changed("days"):
		return f.daySpan.Days(in)
	case in.Dated():
		return sweep.Around(len(resize.Days(in)), usualDayReach).Days(in)
	case whole.OwnSlots == 0:
		return nil, errors.New(in.Name + " does not say how many slots there are; give a range, such as --slots 18..24")
	}
	return sweep.Around(whole.OwnSlots, usualSlotReach).Slots(), nil
}

func (a *app) newSweep(f *sweepFlags, whole study.WholeProblem, goal ettp.Goal) (p sweep.Presentation, err error) {
	in := whole.Instance
	sizes, err := f.sizes(whole)
	if err != nil {
		return p, asUsage(err)
	}
	p.Sweep, err = sweep.New(in, sizes, solve.Options{Goal: goal, Time: f.left(a.started), Moves: f.moves.value, Threads: f.threadCount(), Seed: f.seed})
	p.GapText = gapText
	p.Title = phrase.Sprintf("%s: %d exam{s}, %d student{s}; objective %s, model %s", in.Name, len(in.Exams), len(in.Students), goal.Objective, goal.Model)
	if sizes[0] < len(in.Slots) {
		for _, remark := range resize.Remarks(in, sizes[0]) {
			p.Notes = append(p.Notes, phrase.Sprintf("With %d slot{s}, %s.", sizes[0], remark.Message))
		}
	}
	if slices.Max(sizes) > len(in.Slots) {
		p.Notes = append(p.Notes, "The "+resize.Remarks(in, slices.Max(sizes))[0].Message+".")
	}
	return p, asUsage(err)
}

func (a *app) sweep(ctx context.Context, f *sweepFlags, args []string) error {
	whole, goal, err := a.openWhole(ctx, &f.problemFlags, args[0], args[1:])
	if err != nil {
		return err
	}
	files := filesNamed(f.flags).Outputs
	for _, path := range files {
		if err := publish.CheckOutput(whole.Loaded, path, []string{".html", ".csv"}); err != nil {
			return err
		}
	}
	p, err := a.newSweep(f, whole, goal)
	if err != nil {
		return err
	}
	bar := a.startProgress(f.left(a.started))
	err = p.Run(ctx, func(k int) {
		bar.set(phrase.Sprintf("%d slot{s}, row %d of %d", p.Rows[k].Slots, k+1, len(p.Rows)))
		if k > 0 {
			_, _ = a.saveSweep(p, files) // the last save reports any failure
		}
	})
	bar.stop()
	if err != nil {
		return err
	}
	written, failure := a.saveSweep(p, files)
	in := whole.Instance
	r := &sweepResult{
		Instance: in.Name, Objective: goal.Objective, Model: goal.Model, Exams: len(in.Exams), Students: len(in.Students),
		Rows: p.Rows, Notes: p.Notes, Outputs: written, Interrupted: ctx.Err() != nil, Seconds: a.seconds(), Read: a.remarksOn(in),
	}
	var t text
	for _, line := range append([]string{p.Title}, p.Lines()...) {
		t.line(line)
	}
	for _, path := range written {
		t.line("Sweep written to " + path)
	}
	return cmp.Or(failure, a.print(r, &t, sweepStatus(p.Sweep)))
}

func (a *app) saveSweep(p sweep.Presentation, files []string) (written []string, failures error) {
	for _, path := range files {
		content := p.WriteHTML
		if paths.Ending(path) == ".csv" {
			content = p.WriteCSV
		}
		err := a.writeOutput(path, content)
		if err == nil {
			written = append(written, path)
		}
		failures = errors.Join(failures, err)
	}
	return written, failures
}

func sweepStatus(s *sweep.Sweep) int {
	switch {
	case s.Solved():
		return 0
	case slices.ContainsFunc(s.Rows, func(r sweep.Row) bool { return r.Status != solve.Infeasible }):
		return exitNotFound
	}
	return exitRefuted
}
