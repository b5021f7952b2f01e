package publish

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/report"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/system/paths"
)

// TimetableFiles writes a run's timetable, as it improves and at the end.
type TimetableFiles struct {
	Job
	loaded  *format.Loaded
	named   NamedFiles
	Paths   []string
	Limited bool // the run has a limit on changes, and its bound may hold only within that
	unnamed bool // the one path is the default, so a better timetable there is kept

	ours       fs.FileInfo     // the default file as we last wrote it
	Kept       ettp.Solution   // the better one in the default file
	startSaved bool            // the start has its backup
	begun      map[string]bool // the paths that need no further backup
	Backups    []string        // a sentence on each

	spares  map[string]*spare   // of each path
	earlier map[string][]string // the calendars that each path updates
}

// NewTimetableFiles writes to the outputs that are named, or else to a default file.
func NewTimetableFiles(loaded *format.Loaded, goal ettp.Goal, named NamedFiles) *TimetableFiles {
	o := &TimetableFiles{
		Job:     Job{Input: report.Input{Instance: loaded.Instance, Goal: goal}},
		loaded:  loaded,
		named:   named,
		Paths:   named.Outputs,
		unnamed: named.Outputs == nil,
		begun:   map[string]bool{},
		spares:  map[string]*spare{},
		earlier: map[string][]string{},
	}
	for _, path := range named.Outputs { // read now, before a run's first save replaces them
		for _, beside := range append(slices.Clone(named.Start), path) {
			o.earlier[path] = append(o.earlier[path], EarlierAt(stem(beside)+filepath.Ext(path))...)
		}
	}
	switch {
	case !o.unnamed:
	case loaded.Spreadsheet:
		o.Paths = []string{o.Instance.Name + "-timetable.csv"}
	case o.Instance.Objective == ettp.ITC2007:
		o.Paths = []string{o.Instance.Name + itc.SolutionEnding}
	default:
		o.Paths = []string{o.Instance.Name + ".sol"}
	}
	return o
}

// Check refuses, before any work, what could not or should not be written.
func (o *TimetableFiles) Check() error {
	for _, path := range o.Paths {
		if err := Check(o.loaded, o.Job, "", path); err != nil {
			return err
		}
	}
	withDefault := o.named
	withDefault.Outputs = o.Paths
	return withDefault.Check()
}

// content writes a timetable in the format of path.
func (o *TimetableFiles) content(path string, s solve.Snapshot) func(io.Writer) error {
	return func(w io.Writer) error {
		job := o.Job
		job.Timetable, job.Rooms, job.Bound = s.Timetable, s.Rooms, &s.Bound
		for _, point := range s.History {
			job.History = append(job.History, report.Sample{Seconds: point.Elapsed.Seconds(), Total: point.Total, Bound: point.Bound})
		}
		if o.Limited {
			job.Bound, job.History = nil, nil
		}
		job.Earlier = o.earlier[path]
		return For("", path).Write(context.Background(), w, job) // an interrupted run writes too
	}
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// stillOurs reports whether the default file is as we last wrote it.
func (o *TimetableFiles) stillOurs() bool {
	info, err := os.Stat(o.Paths[0])
	return err == nil && os.SameFile(info, o.ours) && info.ModTime().Equal(o.ours.ModTime())
}

// yields reports whether the default file holds a better timetable than s. A file
// there that is no valid timetable of this instance, or the better one by its usual goal, is moved aside.
func (o *TimetableFiles) yields(s solve.Snapshot) (bool, error) {
	path := o.Paths[0]
	if !o.unnamed || !isRegular(path) || o.stillOurs() {
		return false, nil
	}
	there, err := format.ReadTimetable(path, o.Instance)
	if err == nil && there.Strangers == nil && there.UnknownRooms == nil {
		judged := ettp.EvaluateSolution(o.Instance, o.Goal, there.Solution())
		if judged.Valid() {
			o.Kept = there.Solution()
			if better := judged.Better(s.Evaluation); better || !o.usuallyBetter(o.Kept, s.Solution()) {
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
func (o *TimetableFiles) usuallyBetter(a, b ettp.Solution) bool {
	usual := ettp.Goal{}.For(o.Instance)
	return ettp.EvaluateSolution(o.Instance, usual, a).Better(ettp.EvaluateSolution(o.Instance, usual, b))
}

func (o *TimetableFiles) holdsStart(path string) bool {
	return !o.startSaved && paths.Among(path, o.named.Start)
}

func (o *TimetableFiles) backUp(path string, aside func(path string, taken []string) (string, error)) error {
	sentence, err := backUp(path, o.named.all(), aside)
	if err == nil {
		o.Backups = append(o.Backups, sentence)
	}
	return err
}

// write writes one output, after a backup if it is the start or someone's own file.
func (o *TimetableFiles) write(path string, s solve.Snapshot) error {
	content := o.content(path, s)
	isStart := o.holdsStart(path)
	if isStart || !o.begun[path] && isForeign(path, content) {
		if err := o.backUp(path, paths.CopyAside); err != nil {
			return err
		}
	}
	o.startSaved = o.startSaved || isStart
	o.begun[path] = true
	return format.WriteFile(path, content)
}

// settle returns written with the file that now holds s, if any: path, or its spare if path is held open.
func (o *TimetableFiles) settle(written []string, path string, s solve.Snapshot, outcome error) ([]string, error) {
	if o.spares[path] == nil {
		o.spares[path] = &spare{}
	}
	holder, err := o.spares[path].settle(path, outcome, o.content(path, s), o.named.all())
	if holder != "" {
		written = append(written, holder)
	}
	return written, err
}

// Save writes a valid timetable to every path, unless it yields. One failure does not stop the others.
func (o *TimetableFiles) Save(s solve.Snapshot, final bool) (written []string, err error) {
	yields, err := o.yields(s)
	if err != nil {
		return o.settle(nil, o.Paths[0], s, err)
	}
	if yields {
		return nil, nil
	}
	var failures []error
	for _, path := range o.Paths {
		if !final && isDevice(path) {
			continue // a pipe gets one timetable only
		}
		written, err = o.settle(written, path, s, o.write(path, s))
		failures = append(failures, err)
	}
	if slices.Contains(written, o.Paths[0]) {
		o.ours, _ = os.Stat(o.Paths[0]) // nil only makes yields read the file
	}
	return written, errors.Join(failures...)
}

// SaveInvalid writes the closest timetable under names that say it is invalid, and that the run has no other use for.
func (o *TimetableFiles) SaveInvalid(s solve.Snapshot) (written []string, err error) {
	var failures []error
	for _, path := range slices.DeleteFunc(slices.Clone(o.Paths), isDevice) {
		if paths.Ending(path) == itc.SolutionEnding && format.WriteSln(io.Discard, o.Instance, s.Solution()) != nil {
			path = stem(path) + ".csv" // which can hold an exam without a room
		}
		taken := slices.Concat(o.named.all(), o.Paths, written)
		path = markedName(path, "invalid", func(name string) bool {
			return o.loaded.SameFile(name) || paths.Among(name, taken) || paths.IsBackup(name)
		})
		written, err = o.settle(written, path, s, o.write(path, s))
		failures = append(failures, err)
	}
	return written, errors.Join(failures...)
}
