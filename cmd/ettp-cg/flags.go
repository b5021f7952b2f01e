package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/instances"
	"ettp-cg/internal/study"
)

// duration is a flag in which a bare number means seconds.
type duration struct{ time.Duration }

func (d *duration) Type() string { return "duration" }

// String is empty for no limit, so that the help names no default.
func (d *duration) String() string {
	if d.Duration == 0 {
		return ""
	}
	return d.Duration.String()
}

func (d *duration) Set(value string) (err error) {
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		value += "s"
	}
	d.Duration, err = time.ParseDuration(value)
	if err != nil || d.Duration <= 0 {
		return errors.New("give a positive time, such as 30, 30s or 5m")
	}
	return nil
}

// count is a flag for a positive whole number, which may be written 5e8.
type count struct{ value, limit int64 }

func (c *count) Type() string   { return "int" }
func (c *count) String() string { return strconv.FormatInt(c.value, 10) }

func (c *count) Set(value string) error {
	n, err := strconv.ParseFloat(value, 64)
	if err != nil || n != math.Floor(n) || n < 1 || n > float64(c.limit) {
		return fmt.Errorf("give a whole number from 1 to the limit of %d", c.limit)
	}
	c.value = int64(n)
	return nil
}

// effortFlags say how hard to work.
type effortFlags struct {
	time           duration
	moves, threads count
	seed           uint64
	flags          *pflag.FlagSet
}

func (e *effortFlags) register(flags *pflag.FlagSet, usual time.Duration) {
	e.flags, e.time, e.threads = flags, duration{usual}, count{limit: solve.MaxThreads}
	flags.VarP(&e.time, "time", "t", "time for the whole run; a bare number is seconds")
	flags.Var(&e.threads, "threads", "threads to use (default: every core)")
}

func (e *effortFlags) registerSeed() { e.flags.Uint64Var(&e.seed, "seed", 1, "random seed") }

func (e *effortFlags) registerMoves() {
	e.moves.limit = 1e15
	e.flags.Var(&e.moves, "moves", "moves for each search, in place of a time; with --seed and --threads it repeats exactly, unless --time cuts it short")
}

func (e *effortFlags) threadCount() int {
	if e.threads.value == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return int(e.threads.value)
}

// left is what remains of the time, or 0 for a run that only counts moves.
func (e *effortFlags) left(since time.Time) time.Duration {
	if e.moves.value > 0 && !e.flags.Changed("time") {
		return 0
	}
	return max(e.time.Duration-time.Since(since), time.Millisecond)
}

// problemFlags say which problem is meant.
type problemFlags struct {
	read             readFlags
	slots            slotCount
	objective, model string
	numbers          ettp.Goal
	goalFlags        *pflag.FlagSet
}

var (
	objectives = []string{string(ettp.Penalty), string(ettp.BackToBack), string(ettp.BackToBackStudents), string(ettp.Clock), string(ettp.ITC2007)}
	models     = []string{string(ettp.Base), string(ettp.Capped), string(ettp.Advanced)}
	clashFlags = []string{"clash-weight", "max-clashes", "max-clash-run", "rest-after", "rest-slots", "bonus-window"}
)

// register adds the flags to a command that takes the given number of files before
// the objective and the model.
func (p *problemFlags) register(command *cobra.Command, files int) {
	p.slots.limit = ettp.MaxSlots
	command.Flags().Var(&p.slots, "slots", "number of slots, in place of the instance's; of a calendar, the first so many")
	p.read.register(command.Flags())

	flags, g, usual := pflag.NewFlagSet("goal", pflag.ContinueOnError), &p.numbers, ettp.NewGoal(ettp.Penalty, ettp.Base)
	flags.StringVar(&p.objective, "objective", "", "penalty, b2b, b2b-students, clock or itc2007 (default: the instance's own, or else penalty)")
	flags.StringVar(&p.model, "model", "", "base (default), capped or advanced")
	flags.BoolVar(&g.FewestClashes, "allow-clashes", false, "allow clashes, for as few students as can be found")
	flags.Int64SliceVar(&g.Weights, "weights", usual.PenaltyTable()[1:], "penalty for exams 1, 2, ... slots apart")
	flags.Int64Var(&g.ClashWeight, "clash-weight", 0, "cost of a clash per student (default 32 under penalty, else 0)")
	flags.IntVar(&g.MaxClashes, "max-clashes", usual.MaxClashes, "capped, advanced: clashes in one slot")
	flags.IntVar(&g.MaxRun, "max-clash-run", usual.MaxRun, "capped, advanced: clash slots in a row")
	flags.IntVar(&g.RestAfter, "rest-after", usual.RestAfter, "capped: clash slots in a row that call for a rest")
	flags.IntVar(&g.RestSlots, "rest-slots", usual.RestSlots, "capped, advanced: length of a rest")
	flags.Float64Var(&g.Bonus, "bonus", 0, "capped, advanced: taken off the value for each window without a clash")
	flags.IntVar(&g.BonusWindow, "bonus-window", usual.BonusWindow, "length of that window")
	p.goalFlags = flags
	command.Flags().AddFlagSet(flags)

	offerChoices(command, "objective", objectives)
	offerChoices(command, "model", models)
	command.Args = func(_ *cobra.Command, args []string) error {
		if len(args) < files || len(args) > files+2 {
			return errors.New("expected: " + command.UseLine())
		}
		return nil
	}
	command.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		switch {
		case len(args) == 0 || files == 0:
			return instances.Names(), cobra.ShellCompDirectiveDefault
		case len(args) < files:
			return nil, cobra.ShellCompDirectiveDefault
		}
		return slices.Concat(objectives, models), cobra.ShellCompDirectiveNoFileComp
	}
}

func offerChoices(command *cobra.Command, flag string, choices []string) {
	// This fails only for a flag that does not exist, which the tests of completion would show.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

func isGoalWord(word string) bool {
	return slices.Contains(slices.Concat(objectives, models), strings.ToLower(word))
}

// stated reports whether the command line says anything about the goal.
func (p *problemFlags) stated(words []string) (stated bool) {
	p.goalFlags.VisitAll(func(f *pflag.Flag) { stated = stated || f.Changed })
	return stated || len(words) > 0
}

// goal joins the flags and the words after the files. Its objective is empty if they name none.
func (p *problemFlags) goal(words []string) (ettp.Goal, error) {
	objective, model := strings.ToLower(p.objective), strings.ToLower(p.model)
	for _, word := range words {
		word, target := strings.ToLower(word), &objective
		if !isGoalWord(word) {
			return ettp.Goal{}, usage(fmt.Sprintf("%q is no objective (%s) or model (%s)", word, strings.Join(objectives, ", "), strings.Join(models, ", ")))
		}
		if slices.Contains(models, word) {
			target = &model
		}
		if *target != "" && *target != word {
			return ettp.Goal{}, usage(fmt.Sprintf("both %s and %s were given", *target, word))
		}
		*target = word
	}
	g := p.numbers
	g.Objective, g.Model = ettp.Objective(objective), ettp.Model(cmp.Or(model, models[0]))
	if !p.goalFlags.Changed("clash-weight") {
		g.ClashWeight = ettp.NewGoal(g.Objective, g.Model).ClashWeight
	}
	if k := slices.IndexFunc(clashFlags, p.goalFlags.Changed); k >= 0 && g.Model == ettp.Base {
		return g, usage(fmt.Sprintf("--%s applies to the capped and advanced models only", clashFlags[k]))
	}
	return g, asUsage(g.Validate())
}

// openAny loads an instance, which may have no slots.
func (a *app) openAny(ctx context.Context, p *problemFlags, name string) (*format.Loaded, error) {
	loaded, err := a.loader(ctx, p, name).Sized(int(p.slots.value))
	if err != nil {
		return nil, err
	}
	return loaded, a.admit(p, loaded)
}

// load reads an instance with the given number of slots, or with its own for 0.
func (a *app) loader(ctx context.Context, p *problemFlags, name string) study.Loader {
	return func(slots int) (*format.Loaded, error) { return a.load(ctx, p, name, slots) }
}

func (a *app) load(ctx context.Context, p *problemFlags, name string, slots int) (*format.Loaded, error) {
	// An interrupt during reading should still end in a timetable, if reading is quick.
	ctx, cancel := solve.Grace(ctx, 600*time.Millisecond)
	defer cancel()
	began, options := time.Now(), p.read.Options
	options.Slots = slots
	loaded, err := a.store().Open(ctx, name, options)
	if err == nil {
		a.log.WithField("files", loaded.Files).WithField("took", time.Since(began)).Debug("read the instance")
	}
	return loaded, err
}

// admit gives the account of an instance that will be used.
func (a *app) admit(p *problemFlags, loaded *format.Loaded) error {
	for _, note := range loaded.Notes {
		a.note(note)
	}
	a.inputs[loaded.Instance] = &input{readFlags: p.read}
	return a.record(a.inputs[loaded.Instance], loaded.Account)
}

// open loads the instance and the goal that the arguments name, and says what that goal leaves idle.
func (a *app) open(ctx context.Context, p *problemFlags, name string, words []string) (*format.Loaded, ettp.Goal, error) {
	loaded, goal, err := a.openProblem(ctx, p, name, words)
	if err != nil {
		return nil, goal, err
	}
	a.noteIdleCosts(loaded.Instance, goal)
	if goal.Model == ettp.Advanced && p.goalFlags.Changed("rest-after") {
		a.note("--rest-after applies to the capped model only")
	}
	return loaded, goal, nil
}

// openProblem is open for a command that shows no cost under that goal.
func (a *app) openProblem(ctx context.Context, p *problemFlags, name string, words []string) (*format.Loaded, ettp.Goal, error) {
	goal, err := p.goal(words)
	if err != nil {
		return nil, goal, err
	}
	loaded, err := a.openAny(ctx, p, name)
	if err != nil {
		return nil, goal, err
	}
	if len(loaded.Instance.Slots) == 0 {
		return nil, goal, usage(name + " does not say how many slots there are; give --slots N (`ettp-cg solve --slots min` finds the fewest)")
	}
	goal, err = p.goalFor(loaded.Instance, goal)
	return loaded, goal, err
}

// goalFor fills in the instance's own objective, and checks that the goal suits the instance.
func (p *problemFlags) goalFor(in *ettp.Instance, goal ettp.Goal) (ettp.Goal, error) {
	goal = goal.For(in)
	if p.goalFlags.Changed("weights") && !byDistance(goal) {
		return goal, usage(fmt.Sprintf("--weights has no effect on the objective %s; add --objective penalty", goal.Objective))
	}
	return goal, asUsage(in.ValidateGoal(goal))
}

func (a *app) store() instances.Store {
	store := instances.FromEnvironment()
	store.Downloading = func(address string) { a.note("downloading " + address) }
	return store
}
