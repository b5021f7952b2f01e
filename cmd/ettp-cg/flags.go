package main

import (
	"cmp"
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
	"ettp-cg/ettp/solve"
	"ettp-cg/instances"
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

// slotCount is --slots.
type slotCount struct {
	count
	takesMin bool
	whole    bool // the command chooses the number itself, so the problem is read with every slot
}

func (s *slotCount) Type() string {
	if s.takesMin {
		return "N|min"
	}
	return s.count.Type()
}

func (s *slotCount) Set(value string) error {
	s.whole = strings.EqualFold(value, "min")
	err := s.count.Set(value)
	switch {
	case s.whole && s.takesMin:
		return nil
	case s.whole:
		return errors.New("only `ettp-cg solve` looks for the fewest slots; give the number that it found")
	case strings.Contains(value, ".."):
		err = errors.New("only `ettp-cg sweep` takes a range; give one number")
	}
	if err != nil && s.takesMin {
		return fmt.Errorf("%w, or min", err)
	}
	return err
}

// effortFlags say how hard to work.
type effortFlags struct {
	time           duration
	moves, threads count
	seed           uint64
	greedy         bool
	flags          *pflag.FlagSet
}

func (e *effortFlags) register(flags *pflag.FlagSet, usual time.Duration) {
	e.flags, e.time, e.threads = flags, duration{usual}, count{limit: solve.MaxThreads}
	flags.VarP(&e.time, "time", "t", "time for the whole run; a bare number is seconds")
	flags.Var(&e.threads, "threads", "threads to use (default: every core)")
}

func (e *effortFlags) registerSeed() { e.flags.Uint64Var(&e.seed, "seed", 1, "random seed") }

// registerSearch adds the seed and the moves.
func (e *effortFlags) registerSearch() {
	e.registerSeed()
	e.moves.limit = 1e15
	e.flags.Var(&e.moves, "moves", "moves for each search, in place of a time; with --seed and --threads it repeats exactly, unless --time cuts it short")
}

func (e *effortFlags) registerGreedy() {
	e.flags.BoolVar(&e.greedy, "greedy-start", false, "start from a greedy colouring, not from the master's columns")
}

func (e *effortFlags) threadCount() int { return cmp.Or(int(e.threads.value), runtime.GOMAXPROCS(0)) }

// options are those of a run whose time began at since.
func (e *effortFlags) options(goal ettp.Goal, since time.Time) solve.Options {
	return solve.Options{Goal: goal, Time: e.left(since), Moves: e.moves.value, Threads: e.threadCount(), Seed: e.seed, Greedy: e.greedy}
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
	seatingIn        string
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

func (p *problemFlags) registerSeatingIn(flags *pflag.FlagSet) {
	flags.StringVar(&p.seatingIn, "seating-in", "", "the seating list `FILE` that was published; students keep their rooms where they can")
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
