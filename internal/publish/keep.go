package publish

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/system/latest"
	"ettp-cg/internal/system/paths"
)

const (
	firstSaveAfter = 300 * time.Millisecond // a shorter run writes only once
	saveEvery      = time.Second
	pausePerSave   = 30 // times as long as the save took, so that saving costs about 3% of a core
)

// SaveMeanwhile writes the latest timetable that has been offered, from time to time until it is stopped.
func (o *TimetableFiles) SaveMeanwhile(failed func(error)) (offer func(solve.Snapshot), stop func()) {
	best, stopped := latest.New[solve.Snapshot](), make(chan struct{})
	var saving sync.WaitGroup
	saving.Go(func() { o.saveUntil(stopped, best.C(), failed) })
	return best.Put, func() {
		close(stopped)
		saving.Wait()
	}
}

func (o *TimetableFiles) saveUntil(stopped <-chan struct{}, best <-chan solve.Snapshot, failed func(error)) {
	pause := firstSaveAfter
	told := "" // a failure that lasts is told once
	for {
		select {
		case <-stopped:
			return
		case <-time.After(pause):
		}
		select {
		case <-stopped:
			return
		case snapshot := <-best:
			began := time.Now()
			_, err := o.Save(snapshot, false)
			if err != nil && err.Error() != told {
				told = err.Error()
				failed(err)
			}
			pause = max(saveEvery, pausePerSave*time.Since(began))
		}
	}
}

// keptEnding names the plainest format that holds all of a solution.
func keptEnding(in *ettp.Instance) string {
	switch {
	case in.Objective == ettp.ITC2007:
		return itc.SolutionEnding
	case len(in.Rooms) > 0:
		return ".csv"
	}
	return ".sol"
}

// KeepIn sends each instance's best timetable to a folder, in a file that is no other's input or output.
func KeepIn(folder string, outputs []*TimetableFiles) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return asRefusal(err)
	}
	for k, o := range outputs {
		path := filepath.Join(folder, o.Instance.Name+keptEnding(o.Instance))
		for i, other := range outputs {
			if err := checkHarmless(other.loaded, path, nil); err != nil {
				return err
			}
			if repeated := slices.EqualFunc(o.loaded.Files, other.loaded.Files, paths.Same); !repeated && i < k && paths.Same(path, other.Paths[0]) {
				return refuse(fmt.Sprintf("two instances would be kept as %s; rename one, or run them apart", path))
			}
		}
		if err := format.CheckWritable(path); err != nil {
			return asRefusal(err)
		}
		o.Paths = []string{path}
	}
	return nil
}

// KeepBest saves the result of one more run, unless an earlier one was better.
func (o *TimetableFiles) KeepBest(s solve.Snapshot) error {
	o.ours = nil // so that the file is judged again
	_, err := o.Save(s, true)
	return err
}
