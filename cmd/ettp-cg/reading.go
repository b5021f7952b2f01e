package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/instances"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/study"
	"ettp-cg/internal/system/phrase"
)

// readFlags settle what a reader would otherwise guess.
type readFlags struct {
	format.Options
	strict bool
}

func (f *readFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.Layout, "layout", "", "layout of the enrolments: "+strings.Join(tabular.Layouts, ", "))
	flags.StringVar(&f.HeaderRow, "header-row", "", "number of the row that holds the enrolments' header, or none")
	flags.StringVar(&f.StudentColumn, "student-column", "", "header or number of the spreadsheet's student column")
	flags.StringVar(&f.ExamColumn, "exam-column", "", "header or number of the spreadsheet's exam column; a+b joins two, and 3-7 names several")
	flags.StringVar(&f.StatusColumn, "status-column", "", "header or number of the column that marks dropped enrolments or passes, or none")
	flags.StringVar(&f.ListSeparator, "list-separator", "", "what separates several ids in one cell: a sign, space, newline, or none")
	flags.StringVar(&f.Sheets, "sheets", "", "the sheets that hold enrolments, such as Day,Evening, or all")
	flags.StringVar(&f.Encoding, "encoding", "", "code page of text that is not Unicode (default windows-1252)")
	flags.BoolVar(&f.SetAside, "set-aside", false, "warn of rules that name an exam, time or room that has gone, and leave out exams that nobody takes")
	flags.BoolVar(&f.strict, "strict", false, "stop at any warning about the input")
}

// problem is an instance that has been opened, with its goal. Its Account grows as timetables are read.
type problem struct {
	*format.Loaded
	goal     ettp.Goal
	read     readFlags
	ownSlots int // as the files give them, if it was read whole

	seatingIn string
	seats     []timetables.SeatRow // read from there, with the first timetable
}

// account is never nil, which JSON would print as null.
func (p *problem) account() []format.Remark { return append([]format.Remark{}, p.Account...) }

func (a *app) store() instances.Store {
	store := instances.FromEnvironment()
	store.Downloading = func(address string) { a.note("downloading " + address) }
	return store
}

func (a *app) loader(ctx context.Context, name string, options format.Options) study.Loader {
	return func(slots int) (*format.Loaded, error) {
		// An interrupt during reading should still end in a timetable, if reading is quick.
		ctx, cancel := solve.Grace(ctx, 600*time.Millisecond)
		defer cancel()
		began := time.Now()
		options.Slots = slots
		loaded, err := a.store().Open(ctx, name, options)
		if err == nil {
			a.log.WithField("files", loaded.Files).WithField("took", time.Since(began)).Debug("read the instance")
		}
		return loaded, err
	}
}

// openAny reads an instance, which may have no slots, and takes the goal as the command line states it.
func (a *app) openAny(ctx context.Context, f *problemFlags, name string, words []string) (*problem, error) {
	goal, err := f.goal(words)
	if err != nil {
		return nil, err
	}
	p, load := &problem{goal: goal, read: f.read, seatingIn: f.seatingIn}, a.loader(ctx, name, f.read.Options)
	if f.slots.whole {
		p.Loaded, p.ownSlots, err = load.Whole()
	} else {
		p.Loaded, err = load.Sized(int(f.slots.value))
	}
	if bad, ok := errors.AsType[*format.Error](err); ok && bad.Line > 0 && !f.read.SetAside {
		lenient := f.read.Options
		lenient.SetAside = true
		if _, other := a.loader(ctx, name, lenient).Sized(int(f.slots.value)); other == nil {
			err = fmt.Errorf("%w; --set-aside goes on without it", err)
		}
	}
	if err != nil {
		return nil, err
	}
	if p.Spreadsheet {
		p.Instance.Edition.Date = time.Now()
	}
	if p.AllowClashes && !f.goalFlags.Changed("allow-clashes") && goal.Model == ettp.Base && (!f.slots.whole || !f.slots.takesMin) {
		p.goal.FewestClashes = true
	}
	for _, note := range p.Notes {
		a.note(note)
	}
	return p, a.review(p, p.Account)
}

// openProblem also asks for slots and a goal that suits, and fills in the instance's own objective.
func (a *app) openProblem(ctx context.Context, f *problemFlags, name string, words []string) (*problem, error) {
	p, err := a.openAny(ctx, f, name, words)
	if err != nil {
		return nil, err
	}
	if len(p.Instance.Slots) == 0 {
		return nil, usage(name + " does not say how many slots there are; give --slots N (`ettp-cg solve --slots min` finds the fewest)")
	}
	p.goal = p.goal.For(p.Instance)
	if f.goalFlags.Changed("weights") && !byDistance(p.goal) {
		return nil, usage(fmt.Sprintf("--weights has no effect on the objective %s; add --objective penalty", p.goal.Objective))
	}
	return p, asUsage(p.Instance.ValidateGoal(p.goal))
}

// open also says what the goal leaves idle, for a command that shows costs.
func (a *app) open(ctx context.Context, f *problemFlags, name string, words []string) (*problem, error) {
	p, err := a.openProblem(ctx, f, name, words)
	if err != nil {
		return nil, err
	}
	isSet := func(name string) bool {
		_, set := p.Instance.CostWeights[name]
		return set
	}
	if p.goal.Objective != ettp.Clock && slices.ContainsFunc(rule.ClockCosts, isSet) {
		a.note(fmt.Sprintf("the costs sheet has weights of the clock, which the objective %s does not use; add --objective clock", p.goal.Objective))
	}
	if p.goal.Model == ettp.Advanced && f.goalFlags.Changed("rest-after") && !f.slots.whole {
		a.note("--rest-after applies to the capped model only")
	}
	return p, nil
}

func (a *app) readTimetable(p *problem, path string) (*format.Reading, error) {
	reading, err := p.read.ReadTimetable(context.Background(), path, p.Instance)
	if err != nil {
		return nil, err
	}
	remarks := reading.Account
	if p.seatingIn != "" && p.seats == nil {
		data, err := cells.ReadFile(p.seatingIn)
		if err != nil {
			return nil, asUsage(err)
		}
		seats, log, err := timetables.ReadSeating(context.Background(), tabular.File{Name: p.seatingIn, Data: data}, p.Instance, reading.Timetable, p.read.Encoding)
		if err != nil {
			return nil, asUsage(err)
		}
		for k := range remarks {
			remarks[k].Warning = remarks[k].Warning && remarks[k].Message != timetables.Recounted
		}
		p.seats, p.Instance.Seating, remarks = seats, changes.OfList(seats).Seating(p.Instance), append(remarks, log.Entries...)
	}
	reading.Rooms = seating.Keep(p.Instance, reading.Solution()).Rooms
	p.Account = append(p.Account, remarks...)
	return reading, a.review(p, remarks)
}

// review shows the remarks that need a look.
func (a *app) review(p *problem, remarks []format.Remark) error {
	warnings := 0
	for _, remark := range remarks {
		if remark.Warning {
			warnings++
			a.warn(remark.String())
		}
	}
	if p.read.strict && warnings > 0 {
		return usage(phrase.Sprintf("%d warning{s} about the input, and --strict allows none", warnings))
	}
	return nil
}

// addRemarks prints a whole account, naming each file once.
func (t *text) addRemarks(remarks []format.Remark) {
	file := ""
	for _, remark := range remarks {
		if remark.File != file {
			file = remark.File
			t.line("Read from " + file + ":")
		}
		kind := string(remark.Kind)
		if remark.Warning {
			kind += " (warning)"
		}
		t.field(kind, remark.WithoutFile())
	}
}
