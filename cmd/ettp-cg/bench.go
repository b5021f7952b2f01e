package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ettp-cg/ettp/solve"
	"ettp-cg/instances"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/study"
)

type benchFlags struct {
	problemFlags
	effortFlags
	seeds, style, keep string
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
	// The worst run is left out if any found no valid timetable.
	WorstTotal     *int64   `json:"worst_total,omitempty"`
	WorstRecordGap *float64 `json:"worst_record_gap,omitempty"`

	Gurobi float64 `json:"gurobi_1000s,omitempty"`

	BestMean    float64  `json:"best_mean,omitempty"`
	BestMeanGap *float64 `json:"best_mean_gap,omitempty"`

	shownBound *float64 // rounded down
}

func (a *app) benchCommand() *cobra.Command {
	f := &benchFlags{}
	command := &cobra.Command{
		Use:   "bench [INSTANCE...] [OBJECTIVE] [MODEL]",
		Short: "Solve instances × seeds and tabulate against the published figures",
		Long: `Solve each instance with each seed, one run at a time, and tabulate the median and the worst run
against the published figures. Without instances it runs instance01..11; the names
toronto, uetp and itc2007 stand for those sets, and a folder of folders of sheets for
each of them. Each instance is solved for its own
objective unless another is named; name the objective itc2007 with --objective.`,
		Example: `  ettp-cg bench --time 5s
  ettp-cg bench toronto --time 60s --seeds 3 --format markdown
  ettp-cg bench itc2007 --time 60s --keep best`,
		RunE: func(command *cobra.Command, args []string) error { return a.bench(command.Context(), f, args) },
	}
	flags := command.Flags()
	f.problemFlags.register(command, 0)
	command.Args = cobra.ArbitraryArgs
	f.effortFlags.register(flags, solve.DefaultTime)
	f.registerSearch()
	f.registerGreedy()
	flags.Lookup("time").Usage = "time for each run, reading included"
	flags.StringVar(&f.seeds, "seeds", "1", "how many seeds, counting up from --seed; or a list such as 4,7")
	flags.StringVar(&f.style, "format", "text", "text, markdown or csv")
	flags.StringVar(&f.keep, "keep", "", "keep each instance's best timetable in `FOLDER`")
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
	if len(seeds) == 1 {
		n := seeds[0]
		seeds = seeds[:0]
		for k := range n {
			seeds = append(seeds, f.seed+k)
		}
	}
	return seeds, nil
}

// benchNames expands the names of sets and of folders, and separates the objective and the model.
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
		case slices.Contains([]string{"toronto", "uetp", "itc2007"}, strings.ToLower(arg)):
			names = append(names, inSet(strings.ToLower(arg))...)
		case isGoalWord(arg):
			words = append(words, arg)
		default:
			names = append(names, sheets.ProblemsIn(arg)...)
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
	subjects, err := a.benchSubjects(ctx, f, args)
	if err != nil {
		return err
	}
	table := &benchmark{Rows: []*benchRow{}}
	for _, subject := range subjects {
		row, err := a.benchOne(ctx, f, subject, seeds)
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

// benchSubject is an instance that is ready to be run.
type benchSubject struct {
	*presenter
	reading time.Duration
	kept    *publish.TimetableFiles // written only under --keep
}

// benchSubjects reads all the instances first, so that a bad name does not waste the runs before it.
func (a *app) benchSubjects(ctx context.Context, f *benchFlags, args []string) (subjects []*benchSubject, err error) {
	var kept []*publish.TimetableFiles
	names, words := benchNames(args)
	for k, name := range names {
		began := time.Now()
		p, err := a.open(ctx, &f.problemFlags, name, words)
		if err != nil {
			return nil, err
		}
		kept = append(kept, publish.NewTimetableFiles(p.Loaded, p.goal, publish.NamedFiles{}))
		subjects = append(subjects, &benchSubject{presenter: newPresenter(p), reading: time.Since(began), kept: kept[k]})
	}
	if f.keep != "" {
		err = publish.KeepIn(f.keep, kept)
	}
	return subjects, err
}

func (a *app) benchOne(ctx context.Context, f *benchFlags, c *benchSubject, seeds []uint64) (*benchRow, error) {
	defer func() { a.tellBackups(c.kept.Backups) }()
	row := &benchRow{Seeds: seeds, Totals: make([]*int64, len(seeds)), Gurobi: c.entry.Gurobi, BestMean: c.entry.BestMean}
	var results []*solve.Result
	bound := -c.goal.MaxBonus(c.in)
	for k, seed := range seeds {
		began := time.Now().Add(-c.reading)
		options := f.options(c.goal, began)
		options.Seed = seed
		result, err := solve.Solve(ctx, c.in, options)
		if err != nil || ctx.Err() != nil {
			return nil, err
		}
		c.Seconds = max(c.Seconds, time.Since(began).Seconds())
		c.Status = string(result.Status)
		bound = max(bound, result.Bound)
		outcome := c.Status
		if result.Evaluation != nil {
			results = append(results, result)
		}
		if result.Evaluation != nil && result.Evaluation.Valid() {
			row.Totals[k] = &result.Evaluation.Total
			outcome = fmt.Sprintf("total %d", result.Evaluation.Total)
		}
		if row.Totals[k] != nil && f.keep != "" {
			if err := c.kept.KeepBest(result.Snapshot); err != nil {
				return nil, err
			}
		}
		a.note(fmt.Sprintf("%s, seed %d: %s", c.in.Name, seed, outcome))
	}
	if results != nil {
		median := study.Median(results)
		c.Status = string(median.Status)
		c.SlotsNeeded = median.Slots.Needed
		c.addMeasures(median.Evaluation)
		c.addBound(bound)
		row.shownBound = new(floorPerStudent(c.in, bound, 3))
		c.addComparison()
		c.addViolations(median.Evaluation)
	}
	if row.BestMean > 0 && c.hasValidTimetable() {
		row.BestMeanGap = new(float64(c.Total)/row.BestMean - 1)
	}
	if !slices.Contains(row.Totals, nil) {
		row.WorstTotal = slices.MaxFunc(row.Totals, func(a, b *int64) int { return cmp.Compare(*a, *b) })
	}
	if row.WorstTotal != nil && c.RecordGap != nil {
		row.WorstRecordGap = new(float64(*row.WorstTotal)/float64(c.RecordTotal) - 1)
	}
	row.summary = c.summary
	return row, nil
}
