package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/report"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/itc"
	"ettp-cg/internal/paths"
)

var timetableEndings = []string{".sol", itc.SolutionEnding, ".csv", ".xlsx", ".ics", ".html"}

// outputs writes a run's timetable, as it improves and at the end.
type outputs struct {
	report.Input
	loaded  *format.Loaded
	named   namedFiles
	paths   []string
	unnamed bool           // the one path is the default, so a better timetable there is kept
	zone    *time.Location // of the slots, if it was given

	ours       fs.FileInfo   // the default file as we last wrote it
	kept       ettp.Solution // the better one in the default file
	startSaved bool          // the start has its backup
	begun      []string      // the paths that need no further backup
	backups    []string      // a sentence on each

	spares map[string]*spare // of each path
}

func newOutputs(loaded *format.Loaded, goal ettp.Goal, named namedFiles) *outputs {
	o := &outputs{
		Input:   report.Input{Instance: loaded.Instance, Goal: goal},
		loaded:  loaded,
		named:   named,
		paths:   named.outputs,
		unnamed: named.outputs == nil,
		spares:  map[string]*spare{},
	}
	switch {
	case !o.unnamed:
	case loaded.Spreadsheet:
		o.paths = []string{o.Instance.Name + "-timetable.csv"}
	case o.Instance.Objective == ettp.ITC2007:
		o.paths = []string{o.Instance.Name + itc.SolutionEnding}
	default:
		o.paths = []string{o.Instance.Name + ".sol"}
	}
	return o
}

// check refuses, before any work, what could not or should not be written.
func (o *outputs) check() error {
	for _, path := range o.paths {
		if paths.Ending(path) == ".ics" {
			trial := make(ettp.Timetable, len(o.Instance.Exams))
			if err := (format.ICS{Zone: o.zone}).Write(io.Discard, o.Instance, trial, time.Now()); err != nil {
				return asUsage(err)
			}
		}
		if paths.Ending(path) == itc.SolutionEnding && !neverSplits(o.Instance) {
			return usage(path + " would give each exam exactly one room, which this problem does not promise; use .csv or .xlsx")
		}
		endings := timetableEndings
		if isDevice(path) {
			endings = nil
		}
		if err := checkOutput(o.loaded, path, endings); err != nil {
			return err
		}
	}
	withDefault := o.named
	withDefault.outputs = o.paths
	return withDefault.check()
}

// neverSplits reports whether every valid solution has one room for each exam.
func neverSplits(in *ettp.Instance) bool {
	forAll := func(r ettp.Rule) bool { return r.Kind == ettp.OneRoom && r.Weight == 0 && len(r.Exams) == 0 }
	forNeed := func(room ettp.Room) bool { return room.For != "" }
	return len(in.Rooms) > 0 && slices.ContainsFunc(in.Rules, forAll) && !slices.ContainsFunc(in.Rooms, forNeed)
}

// isSol reports whether a timetable of this name is written and read as .sol.
func isSol(path string) bool {
	return !slices.Contains([]string{itc.SolutionEnding, ".csv", ".tsv", ".xlsx", ".ics", ".html"}, paths.Ending(path))
}

// content writes a timetable in the format of path.
func (o *outputs) content(path string, s solve.Snapshot) func(io.Writer) error {
	return func(w io.Writer) error {
		switch paths.Ending(path) {
		case ".csv":
			return format.WriteSolutionCSV(w, o.Instance, s.Solution())
		case ".xlsx":
			return format.WriteSolutionXLSX(w, o.Instance, o.Goal, s.Solution())
		case itc.SolutionEnding:
			return format.WriteSln(w, o.Instance, s.Solution())
		case ".ics":
			return o.writeCalendar(w, path, s.Solution())
		case ".html":
			return o.writeReport(w, s)
		}
		return format.WriteSol(w, o.Instance, s.Timetable)
	}
}

func (o *outputs) writeReport(w io.Writer, s solve.Snapshot) error {
	input := o.Input
	input.Timetable = s.Timetable
	input.Rooms = s.Rooms
	input.Bound = &s.Bound
	for _, point := range s.History {
		input.History = append(input.History, report.Sample{Seconds: point.Elapsed.Seconds(), Total: point.Total, Bound: point.Bound})
	}
	return report.Write(w, input)
}

// writeCalendar updates the events of the calendar that was published with the start, or of the one at path.
func (o *outputs) writeCalendar(w io.Writer, path string, solution ettp.Solution) error {
	var candidates []string
	for _, start := range o.named.start {
		candidates = append(candidates, stem(start)+".ics")
	}
	calendar := format.ICS{Zone: o.zone, Rooms: solution.Rooms}
	for _, candidate := range append(candidates, path) {
		if !isRegular(candidate) {
			continue
		}
		earlier, err := format.ReadFile(candidate)
		if err != nil {
			return err
		}
		calendar.Earlier = append(calendar.Earlier, string(earlier))
	}
	return calendar.Write(w, o.Instance, solution.Timetable, time.Now())
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// stillOurs reports whether the default file is as we last wrote it.
func (o *outputs) stillOurs() bool {
	info, err := os.Stat(o.paths[0])
	return err == nil && os.SameFile(info, o.ours) && info.ModTime().Equal(o.ours.ModTime())
}

// yields reports whether the default file holds a better timetable than s. A file
// there that is no valid timetable of this instance, or the better one by its usual goal, is moved aside.
func (o *outputs) yields(s solve.Snapshot) (bool, error) {
	path := o.paths[0]
	if !o.unnamed || !isRegular(path) || o.stillOurs() {
		return false, nil
	}
	there, err := format.ReadTimetable(path, o.Instance)
	if err == nil && there.Strangers == nil && there.UnknownRooms == nil {
		judged := ettp.EvaluateSolution(o.Instance, o.Goal, there.Solution())
		if judged.Valid() {
			o.kept = there.Solution()
			if better := judged.Better(s.Evaluation); better || !o.usuallyBetter(o.kept, s.Solution()) {
				return better, nil
			}
		}
	}
	if o.holdsStart(path) {
		return false, nil // write makes its backup
	}
	return false, o.backUp(path, paths.MoveAside)
}

// usuallyBetter compares two timetables by the instance's own objective, whatever that of the run.
func (o *outputs) usuallyBetter(a, b ettp.Solution) bool {
	usual := ettp.Goal{}.For(o.Instance)
	return ettp.EvaluateSolution(o.Instance, usual, a).Better(ettp.EvaluateSolution(o.Instance, usual, b))
}

func (o *outputs) holdsStart(path string) bool {
	return !o.startSaved && paths.Among(path, o.named.start)
}

func (o *outputs) backUp(path string, aside func(path string, taken []string) (string, error)) error {
	sentence, err := backUp(path, o.named.all(), aside)
	if err == nil {
		o.backups = append(o.backups, sentence)
	}
	return err
}

// write writes one output, after a backup if it is the start or someone's own file.
func (o *outputs) write(path string, s solve.Snapshot) error {
	content := o.content(path, s)
	isStart := o.holdsStart(path)
	if isStart || !slices.Contains(o.begun, path) && isForeign(path, content) {
		if err := o.backUp(path, paths.CopyAside); err != nil {
			return err
		}
	}
	o.startSaved = o.startSaved || isStart
	if !slices.Contains(o.begun, path) {
		o.begun = append(o.begun, path)
	}
	return format.WriteFile(path, content)
}

// settle returns written with the file that now holds s, if any: path, or its spare if path is held open.
func (o *outputs) settle(written []string, path string, s solve.Snapshot, outcome error) ([]string, error) {
	if o.spares[path] == nil {
		o.spares[path] = &spare{}
	}
	holder, err := o.spares[path].settle(path, outcome, o.content(path, s), o.named.all())
	if holder != "" {
		written = append(written, holder)
	}
	return written, err
}

// save writes a valid timetable to every path, unless it yields. One failure does not stop the others.
func (o *outputs) save(s solve.Snapshot, final bool) (written []string, err error) {
	yields, err := o.yields(s)
	if err != nil {
		return o.settle(nil, o.paths[0], s, err)
	}
	if yields {
		return nil, nil
	}
	var failures []error
	for _, path := range o.paths {
		if !final && isDevice(path) {
			continue // a pipe gets one timetable only
		}
		written, err = o.settle(written, path, s, o.write(path, s))
		failures = append(failures, err)
	}
	if slices.Contains(written, o.paths[0]) {
		o.ours, _ = os.Stat(o.paths[0]) // nil only makes yields read the file
	}
	return written, errors.Join(failures...)
}

// saveInvalid writes the closest timetable under names that say it is invalid.
func (o *outputs) saveInvalid(s solve.Snapshot) (written []string, err error) {
	var failures []error
	for _, path := range slices.DeleteFunc(slices.Clone(o.paths), isDevice) {
		if paths.Ending(path) == itc.SolutionEnding && format.WriteSln(io.Discard, o.Instance, s.Solution()) != nil {
			path = stem(path) + ".csv" // which can hold an exam without a room
		}
		path = o.invalidName(path, slices.Concat(o.named.all(), o.paths, written))
		written, err = o.settle(written, path, s, o.write(path, s))
		failures = append(failures, err)
	}
	return written, errors.Join(failures...)
}

// invalidName is the first of NAME.invalid.END, NAME.invalid.2.END, … that the run has no other use for.
func (o *outputs) invalidName(path string, taken []string) string {
	return markedName(path, "invalid", func(name string) bool {
		return o.loaded.SameFile(name) || paths.Among(name, taken) || paths.IsBackup(name)
	})
}

func (a *app) tellBackups(o *outputs) {
	for _, backup := range o.backups {
		a.tell(backup)
	}
}
