package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ettp-cg/ettp/report"
	"ettp-cg/ettp/solve"
	"ettp-cg/instances"
)

type benchFlags struct {
	problemFlags
	effortFlags
	seeds, style, keep string
	greedy             bool
}

// benchmark is the JSON of bench.
type benchmark struct {
	Rows    []*benchRow `json:"instances"`
	Seconds float64     `json:"seconds"`
}

func (*benchmark) result() {}

// benchRow is the summary of the median run, with the best bound of all runs.
type benchRow struct {
	summary
	Seeds  []uint64 `json:"seeds"`
	Totals []*int64 `json:"totals"` // null where no valid timetable was found
	Gurobi float64  `json:"gurobi_1000s,omitempty"`

	shownBound *float64 // rounded down
}

func (a *app) benchCommand() *cobra.Command {
	f := &benchFlags{}
	command := &cobra.Command{
		Use:   "bench [INSTANCE...] [OBJECTIVE] [MODEL]",
		Short: "Solve instances × seeds and tabulate against the published figures",
		Long: `Solve each instance with each seed, one run at a time, and tabulate the median run
against the published figures. Without instances it runs instance01..11; the names
toronto and uetp stand for those sets.`,
		Example: `  ettp-cg bench --time 5s
  ettp-cg bench toronto --time 60s --seeds 3 --format markdown`,
		RunE: func(command *cobra.Command, args []string) error { return a.bench(command.Context(), f, args) },
	}
	flags := command.Flags()
	f.problemFlags.register(command, 0)
	command.Args = cobra.ArbitraryArgs
	f.effortFlags.register(flags, solve.DefaultTime)
	f.registerSeed()
	f.registerMoves()
	flags.Lookup("time").Usage = "time for each run, reading included"
	flags.StringVar(&f.seeds, "seeds", "1", "how many seeds, counting up from --seed; or a list such as 4,7")
	flags.StringVar(&f.style, "format", "text", "text, markdown or csv")
	flags.StringVar(&f.keep, "keep", "", "keep each instance's best timetable in `FOLDER`")
	flags.BoolVar(&f.greedy, "greedy-start", false, "start from a greedy colouring, not from the master's columns")
	offerChoices(command, "format", []string{"text", "markdown", "csv"})
	return command
}

func (f *benchFlags) seedList() (seeds []uint64, err error) {
	const most = 10_000
	for part := range strings.SplitSeq(f.seeds, ",") {
		seed, err := strconv.ParseUint(strings.TrimSpace(part), 10, 64)
		if err != nil || !strings.Contains(f.seeds, ",") && (seed < 1 || seed > most) {
			return nil, usage(fmt.Sprintf("--seeds takes a count from 1 to %d, or a list such as 4,7", most))
		}
		seeds = append(seeds, seed)
	}
	if n := seeds[0]; len(seeds) == 1 {
		seeds = seeds[:0]
		for k := range n {
			seeds = append(seeds, f.seed+k)
		}
	}
	return seeds, nil
}

// benchNames expands the names of sets, and separates the objective and the model.
func benchNames(args []string) (names, words []string) {
	inSet := func(set string) (names []string) {
		for _, entry := range instances.Catalogue() {
			if entry.Set == set && entry.Name != "test" {
				names = append(names, entry.Name)
			}
		}
		return names
	}
	for _, arg := range args {
		switch {
		case isGoalWord(arg):
			words = append(words, arg)
		case arg == "toronto" || arg == "uetp":
			names = append(names, inSet(arg)...)
		default:
			names = append(names, arg)
		}
	}
	if names == nil {
		names = inSet("pairs")
	}
	return names, words
}

func (a *app) bench(ctx context.Context, f *benchFlags, args []string) error {
	seeds, err := f.seedList()
	if err != nil {
		return err
	}
	render := tableStyles[strings.ToLower(f.style)]
	if render == nil {
		return usage(fmt.Sprintf("unknown format %q: use text, markdown or csv", f.style))
	}
	if f.keep != "" {
		if err := os.MkdirAll(f.keep, 0o777); err != nil {
			return asUsage(err)
		}
	}
	// All are read first, so that a bad name does not waste the runs before it.
	names, words := benchNames(args)
	accounts, readings := make([]*account, len(names)), make([]time.Duration, len(names))
	for k, name := range names {
		began := time.Now()
		loaded, goal, err := a.open(ctx, &f.problemFlags, name, words)
		if err != nil {
			return err
		}
		accounts[k], readings[k] = newAccount(loaded.Instance, goal), time.Since(began)
	}
	table := &benchmark{Rows: []*benchRow{}}
	for k, c := range accounts {
		row, err := a.benchOne(ctx, f, c, seeds, readings[k])
		if err != nil {
			return err
		}
		if ctx.Err() != nil {
			a.warn("interrupted; the table has the instances that were finished")
			break
		}
		table.Rows = append(table.Rows, row)
	}
	table.Seconds = a.seconds()
	var t text
	render(&t, table.cells())
	return a.print(table, &t, 0)
}

func (a *app) benchOne(ctx context.Context, f *benchFlags, c *account, seeds []uint64, reading time.Duration) (*benchRow, error) {
	row := &benchRow{Seeds: seeds, Gurobi: c.entry.Gurobi}
	var results []*solve.Result
	bound := -c.goal.MaxBonus(c.in)
	for _, seed := range seeds {
		began := time.Now().Add(-reading)
		result, err := solve.Solve(ctx, c.in, solve.Options{Goal: c.goal, Time: f.left(began), Moves: f.moves.value, Threads: f.threadCount(), Seed: seed, Greedy: f.greedy})
		if err != nil || ctx.Err() != nil {
			return nil, err
		}
		c.Seconds, c.Status, bound = max(c.Seconds, time.Since(began).Seconds()), string(result.Status), max(bound, result.Bound)
		outcome := c.Status
		if row.Totals = append(row.Totals, nil); result.Evaluation != nil {
			results = append(results, result)
		}
		if result.Evaluation != nil && result.Evaluation.Valid() {
			row.Totals[len(row.Totals)-1], outcome = &result.Evaluation.Total, fmt.Sprintf("total %d", result.Evaluation.Total)
			if err := f.keepBest(c, result); err != nil {
				return nil, err
			}
		}
		a.note(fmt.Sprintf("%s, seed %d: %s", c.in.Name, seed, outcome))
	}
	slices.SortStableFunc(results, func(x, y *solve.Result) int {
		return cmp.Or(x.Evaluation.Broken-y.Evaluation.Broken, cmp.Compare(x.Evaluation.Total, y.Evaluation.Total))
	})
	if results != nil {
		median := results[len(results)/2]
		c.Status, c.SlotsNeeded = string(median.Status), median.Slots.Needed
		c.addMeasures(median.Evaluation)
		c.addBound(bound)
		row.shownBound = new(floorPerStudent(c.in, bound, 3))
		c.addComparison()
		c.addViolations(median.Evaluation)
	}
	row.summary = c.summary
	return row, nil
}

func (f *benchFlags) keepBest(c *account, result *solve.Result) error {
	if f.keep == "" {
		return nil
	}
	out := &outputs{Input: report.Input{Instance: c.in, Goal: c.goal}, paths: []string{filepath.Join(f.keep, c.in.Name+".sol")}, unnamed: true}
	_, err := out.save(result.Snapshot, true)
	return err
}
