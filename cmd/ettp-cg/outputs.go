package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/report"
	"ettp-cg/ettp/solve"
)

var timetableEndings = []string{".sol", ".csv", ".xlsx", ".ics", ".html"}

func ending(path string) string { return strings.ToLower(filepath.Ext(path)) }

// checkOutput refuses, before any work, a file that could not or should not be written.
func checkOutput(loaded *format.Loaded, path string, endings []string) error {
	switch {
	case endings != nil && !slices.Contains(endings, ending(path)):
		return usage(fmt.Sprintf("cannot tell the format of %s: end it in %s", path, strings.Join(endings, ", ")))
	case loaded.SameFile(path):
		return usage(fmt.Sprintf("%s is an input, and will not be overwritten", path))
	}
	return asUsage(format.CheckWritable(path))
}

// outputs writes a run's timetable, as it improves and at the end.
type outputs struct {
	report.Input
	paths   []string
	unnamed bool // the one path is the default, so a better timetable there is kept

	latest  chan solve.Snapshot
	saving  sync.WaitGroup
	stopped chan struct{}
	ours    fs.FileInfo // the default file as we last wrote it
}

func newOutputs(loaded *format.Loaded, goal ettp.Goal, paths []string, showStudents bool) (*outputs, error) {
	in := loaded.Instance
	o := &outputs{Input: report.Input{Instance: in, Goal: goal, ShowStudents: showStudents}, paths: paths, unnamed: paths == nil}
	if o.unnamed && loaded.Spreadsheet {
		o.paths = []string{in.Name + "-timetable.csv"}
	} else if o.unnamed {
		o.paths = []string{in.Name + ".sol"}
	}
	for _, path := range o.paths {
		if ending(path) == ".ics" && !in.Dated() {
			return nil, asUsage(format.ErrNoDates)
		}
		endings := timetableEndings
		if isDevice(path) {
			endings = nil
		}
		if err := checkOutput(loaded, path, endings); err != nil {
			return nil, err
		}
	}
	return o, nil
}

func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && (!info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/"))
}

func (o *outputs) write(path string, s solve.Snapshot) error {
	input := o.Input
	input.Timetable, input.Bound = s.Timetable, &s.Bound
	for _, point := range s.History {
		input.History = append(input.History, report.Sample{Seconds: point.Elapsed.Seconds(), Total: point.Total, Bound: point.Bound})
	}
	return format.WriteFile(path, func(w io.Writer) error {
		switch ending(path) {
		case ".csv":
			return format.WriteCSV(w, o.Instance, s.Timetable)
		case ".xlsx":
			return format.WriteXLSX(w, o.Instance, o.Goal, s.Timetable)
		case ".ics":
			return format.WriteICS(w, o.Instance, s.Timetable, time.Now())
		case ".html":
			return report.Write(w, input)
		}
		return format.WriteSol(w, o.Instance, s.Timetable)
	})
}

// yields reports whether the default file holds a better timetable than s. A file
// there that is no timetable of this instance is moved aside.
func (o *outputs) yields(s solve.Snapshot) (bool, error) {
	path := o.paths[0]
	info, err := os.Stat(path)
	if !o.unnamed || err != nil || o.ours != nil && os.SameFile(info, o.ours) && info.ModTime().Equal(o.ours.ModTime()) {
		return false, nil
	}
	there, err := format.ReadTimetable(path, o.Instance)
	if err != nil || there.Strangers != nil {
		return false, os.Rename(path, path+".bak")
	}
	return ettp.Evaluate(o.Instance, o.Goal, there.Timetable).Better(s.Evaluation), nil
}

// save writes a valid timetable to every path, unless it yields. One failure does not stop the others.
func (o *outputs) save(s solve.Snapshot, final bool) (written []string, err error) {
	if yields, err := o.yields(s); yields || err != nil {
		return nil, err
	}
	for _, path := range o.paths {
		if !final && isDevice(path) {
			continue // a pipe gets one timetable only
		}
		failure := o.write(path, s)
		if err = errors.Join(err, failure); failure == nil {
			written = append(written, path)
		}
	}
	o.ours, _ = os.Stat(o.paths[0]) // nil only makes yields read the file
	return written, err
}

// saveInvalid writes the closest timetable under names that say it is invalid.
func (o *outputs) saveInvalid(s solve.Snapshot) (written []string, err error) {
	for _, path := range slices.DeleteFunc(slices.Clone(o.paths), isDevice) {
		path = strings.TrimSuffix(path, filepath.Ext(path)) + ".invalid" + filepath.Ext(path)
		if err := o.write(path, s); err != nil {
			return written, err
		}
		written = append(written, path)
	}
	return written, nil
}

// startSaving writes what offer is given, about once a second, until stopSaving.
func (o *outputs) startSaving(failed func(error)) {
	o.latest, o.stopped = make(chan solve.Snapshot, 1), make(chan struct{})
	o.saving.Go(func() {
		for pause := 300 * time.Millisecond; ; {
			select {
			case <-o.stopped:
				return
			case <-time.After(pause):
			}
			select {
			case <-o.stopped:
				return
			case s := <-o.latest:
				began := time.Now()
				if _, err := o.save(s, false); err != nil {
					failed(err)
				}
				pause = max(time.Second, 30*time.Since(began))
			}
		}
	})
}

func (o *outputs) offer(s solve.Snapshot) {
	select {
	case <-o.latest:
	default:
	}
	o.latest <- s
}

func (o *outputs) stopSaving() {
	close(o.stopped)
	o.saving.Wait()
}
