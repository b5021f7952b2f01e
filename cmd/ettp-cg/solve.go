package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/study"
	"ettp-cg/internal/system/paths"
	"ettp-cg/internal/system/phrase"
)

type solveFlags struct {
	problemFlags
	effortFlags
	start, certificate, certificateIn string
	timezone                          string
	maxChanges                        changeLimit
	from                              string
	past                              changes.Past
	pastRemedy                        string
	startRead                         *format.Reading
	people                            peopleFlags
}

func (a *app) solveCommand() *cobra.Command {
	f := &solveFlags{}
	command := &cobra.Command{
		Use:   "solve INSTANCE [OBJECTIVE] [MODEL]",
		Short: "Build a timetable, with a lower bound and the gap",
		Example: `  ettp-cg solve instance05 --time 20s
  ettp-cg solve instance01 b2b capped
  ettp-cg solve enrolments.csv --slots 20
  ettp-cg solve enrolments.csv --slots min
  ettp-cg solve june.xlsx -o timetable.xlsx -o timetable.ics -o report.html
  ettp-cg solve june.xlsx clock --allow-clashes --seating seats.xlsx
  ettp-cg solve june.xlsx --start timetable.xlsx --max-changes min --from now -o revised.xlsx`,
		RunE: func(command *cobra.Command, args []string) error { return a.solve(command.Context(), f, args) },
	}
	flags := command.Flags()
	f.problemFlags.register(command, 1)
	f.slots.takesMin = true
	flags.Lookup("slots").Usage = "number of slots, in place of the instance's; min finds the fewest slots, or days of a calendar, that work"
	f.effortFlags.register(flags, solve.DefaultTime)
	f.registerSearch()
	f.registerGreedy()
	flags.StringArrayP("output", "o", nil, "`FILE` to write: "+strings.Join(publish.Endings(""), ", ")+"; may be repeated (default NAME.sol, NAME.sln or NAME-timetable.csv)")
	flags.StringVar(&f.start, "start", "", "timetable `FILE` to continue from")
	flags.Var(&f.maxChanges, "max-changes", "with --start, move at most this many exams; min moves as few as it can")
	flags.StringVar(&f.from, "from", "", "with --start, leave alone all that starts before `WHEN`: a date, a date and time, a slot, or now")
	f.registerSeatingIn(flags)
	flags.StringVar(&f.certificate, "certificate", "", "write the proof of the bound, or of too few slots, to `FILE`")
	flags.StringVar(&f.certificateIn, "certificate-in", "", "check the bound stored in `FILE` and report the gap against it")
	registerTimezone(flags, &f.timezone)
	f.people.register(flags)
	return command
}

func (a *app) solveOptions(f *solveFlags, p *problem, zone *time.Location) (options solve.Options, err error) {
	options = f.options(p.goal, a.started)
	options.MaxChanges, options.FewestChanges = f.maxChanges.most, f.maxChanges.fewest
	switch {
	case f.flags.Changed("max-changes") && (f.start == "" || options.MaxChanges != nil && *options.MaxChanges < 0):
		return options, usage("--max-changes needs --start, and must not be negative")
	case f.start == "" && f.from+f.seatingIn != "":
		return options, usage("--from and --seating-in need --start, with the timetable that was published")
	case f.from != "":
		if f.past, err = pastOf(f.from, p.Instance, zone); err != nil {
			return options, err
		}
		options.Past = f.past.Slots
		a.note(phrase.Sprintf("%d slot{s} {is|are} past, and left alone; %d are to come", options.Past, len(p.Instance.Slots)-options.Past))
	}
	if f.start != "" {
		reading, err := a.readTimetable(p, f.start)
		if err != nil {
			return options, err
		}
		if err := checkPast(p.Instance, reading, f.past); err != nil {
			return options, err
		}
		f.pastRemedy = a.warnOfPast(p, reading, f.past)
		f.startRead, options.Start, options.StartRooms = reading, reading.Start(), reading.Rooms
		if reading.Rooms == nil && len(p.Instance.Rooms) > 0 {
			a.note(f.start + " has no rooms, so they are chosen afresh")
		}
		if now := p.goal.Objective; reading.Objective != "" && reading.Objective != now {
			a.warn(fmt.Sprintf("%s was made under --objective %s, but this run has %s, so exams may move for that alone", f.start, reading.Objective, now))
		}
		if reading.UnknownRooms != nil {
			rooms := map[string]bool{}
			for _, unknown := range reading.UnknownRooms {
				rooms[unknown.Cause] = true
			}
			a.warn(phrase.Sprintf("%d room{s} of the start {is|are} left out; the first: %v", len(rooms), reading.UnknownRooms[0]))
		}
		if reading.Strangers != nil {
			a.warn(phrase.Sprintf("%d exam{s} of the start {is|are} left out; the first: %v", len(reading.Strangers), reading.Strangers[0]))
		}
	}
	if f.certificateIn != "" {
		options.Known, err = study.ReadCertificate(f.certificateIn)
		if err != nil {
			return options, err
		}
	}
	if f.certificate != "" {
		err = publish.CheckOutput(p.Loaded, f.certificate, nil)
	}
	options.Time = f.left(a.started) // reading those files has taken some
	return options, err
}

func (a *app) solveOutputs(f *solveFlags, p *problem) (out *publish.TimetableFiles, err error) {
	out = publish.NewTimetableFiles(p.Loaded, p.goal, filesNamed(f.flags))
	out.ShowStudents, out.DoorLists, out.Limited = f.people.showStudents, f.people.doorLists, f.flags.Changed("max-changes") || f.from != ""
	writes := func(kind string) bool {
		return slices.ContainsFunc(out.Paths, func(path string) bool { return paths.Ending(path) == kind })
	}
	out.Zone, err = a.zone(p, f.timezone, writes(".ics") || f.people.writesCalendars() || f.from != "")
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(out.Check(), f.people.check(p.Loaded, out.Job)); err != nil {
		return nil, err
	}
	if out.DoorLists && !writes(".html") {
		a.warn("--door-lists has no effect without an .html output")
	}
	for _, path := range out.Paths {
		if publish.For("", path).Ending == ".sol" && len(p.Instance.Rooms) > 0 {
			a.warn(path + " gets the slots only: " + study.SolLacksRooms)
		}
	}
	return out, nil
}

func (a *app) solve(ctx context.Context, f *solveFlags, args []string) error {
	f.read.Timetable = f.start
	if err := f.checkFewest(); err != nil {
		return err
	}
	p, err := a.open(ctx, &f.problemFlags, args[0], args[1:])
	if err != nil {
		return err
	}
	out, err := a.solveOutputs(f, p)
	if err != nil {
		return err
	}
	defer func() { a.tellBackups(out.Backups) }()
	options, err := a.solveOptions(f, p, out.Zone)
	if err != nil {
		return err
	}
	in := p.Instance
	stages := []stage{{
		Name:    "reading",
		Outcome: phrase.Sprintf("%d enrolment{s}, %d conflicting pair{s}", in.Enrolments(), in.Conflicts().EdgeCount()),
		Seconds: a.seconds(),
	}}
	var found *fewestSlots
	run := solver(solve.Solve)
	if f.slots.whole {
		found, err = a.findFewest(ctx, p.Loaded, options)
		if err != nil {
			return err
		}
		stages = append(stages, found.stage)
		options.Time, run = f.left(a.started), found.Solve
	}
	result, err := a.watch(ctx, run, in, options, out)
	if err != nil {
		return err
	}
	c := newPresenter(p)
	if out.Limited {
		c.within = " within the limit on changes"
	}
	c.Stages = stages
	c.Status = string(result.Status)
	c.Interrupted = ctx.Err() != nil
	if result.Slots != nil {
		c.SlotsNeeded = result.Slots.Needed
	}
	if found != nil {
		c.SlotsNeeded = max(c.SlotsNeeded, found.Needed)
	}
	status := exitRefuted
	var failure error
	if found != nil && found.Least == 0 {
		c.refuteEverySize(result.Causes)
	} else if result.Status == solve.Infeasible {
		c.refute(result.Causes)
	} else {
		c.addResult(result, f)
		status, failure = c.saveTimetable(out, result)
	}
	if status != 0 {
		c.Advice = []string{f.pastRemedy}
		if f.pastRemedy == "" {
			c.Advice = study.Advise(ctx, in, p.goal, result)
		}
		c.section("Advice:", c.Advice, len(c.Advice))
	}
	published := result.Solution()
	if c.Kept != "" {
		published = out.Kept
	}
	job := out.Job
	job.Timetable, job.Rooms = published.Timetable, published.Rooms
	failure = errors.Join(failure, a.saveAsked(c, &f.people, job), a.saveProof(c, f.certificate, result))
	if found != nil && found.Least > 0 {
		c.addFewest(found, f.certificate != "")
	}
	return cmp.Or(failure, a.finish(c, status))
}

// saveProof writes the run's certificate, if a path is given.
func (a *app) saveProof(c *presenter, path string, result *solve.Result) error {
	if path == "" {
		return nil
	}
	if result.Certificate == nil {
		a.warn("no certificate is written: they cover bounds and too few slots, not contradictions among rules")
		return nil
	}
	if err := a.save(c, "Certificate", path, result.Certificate.Write); err != nil {
		return err
	}
	held := result.Certificate.BoundTotal
	if held != nil && c.BoundTotal != nil && *held < *c.BoundTotal {
		c.CertificateTotal = held
		c.line(fmt.Sprintf("It proves a total of at least %d. The bound of %d rests on exhaustive search, which a certificate cannot hold.", *held, *c.BoundTotal))
	}
	return nil
}

type solver func(context.Context, *ettp.Instance, solve.Options) (*solve.Result, error)

// watch solves while showing progress and saving the best so far.
func (a *app) watch(ctx context.Context, run solver, in *ettp.Instance, options solve.Options, out *publish.TimetableFiles) (*solve.Result, error) {
	bar := a.startProgress(options.Time)
	defer bar.stop()
	offer, stop := out.SaveMeanwhile(func(err error) { a.tellError("warning: ", err) })
	defer stop()
	logged := 0
	options.Progress = func(s solve.Snapshot) {
		for _, stage := range s.Stages[min(logged, len(s.Stages)):] { // a solver may start over
			a.log.WithField("took", stage.Took).WithField("outcome", stage.Outcome).Debug(stage.Name)
		}
		logged = len(s.Stages)
		if s.Evaluation == nil || !s.Evaluation.Valid() {
			bar.set("looking for a valid timetable")
			return
		}
		total := s.Evaluation.Total
		a.log.WithField("total", total).WithField("bound", s.Bound).Debug("best so far")
		best := fmt.Sprintf("best %.3f, bound %.3f", in.PerStudent(total), floorPerStudent(in, s.Bound, 3))
		if options.Goal.Objective == ettp.ITC2007 {
			best = fmt.Sprintf("best %d, bound %d", total, s.Bound)
		}
		bar.set(best + ", gap " + gapText(ettp.Gap(total, s.Bound)))
		offer(s)
	}
	return run(ctx, in, options)
}

func (c *presenter) addResult(result *solve.Result, f *solveFlags) {
	verdict := map[solve.Status]string{
		solve.Optimal:  "Valid timetable, proven optimal" + c.within + ".",
		solve.Feasible: "Valid timetable.",
		solve.Unknown:  "A valid timetable was not found, and there is no proof that none exists. The closest:",
	}[result.Status]
	if c.Interrupted {
		verdict = "Interrupted. " + verdict
	}
	c.headline(verdict)
	c.addMeasures(result.Evaluation)
	c.addPeople(result.Timetable)
	if c.goal.FewestClashes {
		c.ClashBound = &result.ClashBound
		c.field("Clash bound", phrase.Sprintf("at least %d student{s} ha{s|ve} a clash in any timetable (proven)", result.ClashBound))
	}
	c.addBound(result.Bound)
	c.addLPBound(result.LPBound)
	c.addComparison()
	if !c.goal.FewestClashes {
		c.field("Slots", phrase.Sprintf("%d slot{s} needed at least (proven), %d available", c.SlotsNeeded, c.Slots))
	}
	c.addViolations(result.Evaluation)
	c.addClashing(result.Timetable)
	if f.startRead != nil {
		c.addChanges(f.startRead, result, f.maxChanges.fewest, f.past)
	}
	for _, s := range result.Stages {
		c.Stages = append(c.Stages, stage{Name: s.Name, Outcome: s.Outcome, Seconds: float64(s.Took.Milliseconds()) / 1000})
	}
	c.line("Stages:")
	for _, s := range c.Stages {
		c.line(fmt.Sprintf("  %-22s %6.2f s  %s", s.Name, s.Seconds, s.Outcome))
	}
}

// saveTimetable writes the timetable, valid or not, and returns the exit status.
func (c *presenter) saveTimetable(out *publish.TimetableFiles, result *solve.Result) (status int, err error) {
	if result.Status == solve.Unknown {
		written, err := out.SaveInvalid(result.Snapshot)
		for _, path := range written {
			c.addOutput("Invalid timetable", path)
		}
		return exitNotFound, err
	}
	written, err := out.Save(result.Snapshot, true)
	for _, path := range written {
		c.addOutput("Timetable", path)
	}
	if written == nil && err == nil {
		c.Kept = out.Paths[0]
		c.line(fmt.Sprintf("Kept %s, which already holds a better timetable; -o %[1]s would overwrite it", c.Kept))
	}
	return 0, err
}
