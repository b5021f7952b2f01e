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
	f.slots.whole = true
	slots := flags.Lookup("slots")
	slots.Value, slots.DefValue = &f.slotSpan, ""
	slots.Usage = fmt.Sprintf("the numbers of slots to try (default: %d to either side of the instance's)", usualSlotReach)
	flags.Var(&f.daySpan, "days", fmt.Sprintf("with a calendar, the numbers of days to try (default: %d to either side of its own)", usualDayReach))
	f.effortFlags.register(flags, time.Minute)
	f.registerSearch()
	flags.StringArrayP("output", "o", nil, "`FILE` to write: .html or .csv; may be repeated")
	return command
}

// sizes lists the numbers of slots that the flags ask for.
func (f *sweepFlags) sizes(p *problem) ([]int, error) {
	in := p.Instance
	switch {
	case f.flags.Changed("slots") && f.flags.Changed("days"):
		return nil, errors.New("give --slots or --days, not both")
	case f.flags.Changed("slots"):
		return f.slotSpan.Slots(), nil
	case f.flags.Changed("days"):
		return f.daySpan.Days(in)
	case in.Dated():
		return sweep.Around(len(resize.Days(in)), usualDayReach).Days(in)
	case p.ownSlots == 0:
		return nil, errors.New(in.Name + " does not say how many slots there are; give a range, such as --slots 18..24")
	}
	return sweep.Around(p.ownSlots, usualSlotReach).Slots(), nil
}

func (a *app) sweep(ctx context.Context, f *sweepFlags, args []string) error {
	p, err := a.open(ctx, &f.problemFlags, args[0], args[1:])
	if err != nil {
		return err
	}
	files := filesNamed(f.flags).Outputs
	for _, path := range files {
		if err := publish.CheckOutput(p.Loaded, path, []string{".html", ".csv"}); err != nil {
			return err
		}
	}
	sizes, err := f.sizes(p)
	if err != nil {
		return asUsage(err)
	}
	s, err := sweep.New(p.Instance, sizes, f.options(p.goal, a.started))
	if err != nil {
		return asUsage(err)
	}
	bar := a.startProgress(f.left(a.started))
	err = s.Run(ctx, func(k int) {
		bar.set(phrase.Sprintf("%d slot{s}, row %d of %d", s.Rows[k].Slots, k+1, len(s.Rows)))
		if k > 0 {
			_, _ = a.saveSweep(s, files) // the last save reports any failure
		}
	})
	bar.stop()
	if err != nil {
		return err
	}
	written, failure := a.saveSweep(s, files)
	in := p.Instance
	r := &sweepResult{
		Instance: in.Name, Objective: p.goal.Objective, Model: p.goal.Model, Exams: len(in.Exams), Students: len(in.Students),
		Rows: s.Rows, Notes: s.Notes, Outputs: written, Interrupted: ctx.Err() != nil, Seconds: a.seconds(), Read: p.account(),
	}
	var t text
	for _, line := range append([]string{s.Title}, s.Lines()...) {
		t.line(line)
	}
	for _, path := range written {
		t.line("Sweep written to " + path)
	}
	return cmp.Or(failure, a.print(r, &t, sweepStatus(s)))
}

func (a *app) saveSweep(s *sweep.Sweep, files []string) (written []string, failures error) {
	for _, path := range files {
		content := s.WriteHTML
		if paths.Ending(path) == ".csv" {
			content = s.WriteCSV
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
