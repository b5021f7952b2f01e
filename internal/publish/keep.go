package publish

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/system/paths"
)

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

// KeepIn makes outputs that keep the best timetable of each instance in a folder, in a file that is no other's input or output.
func KeepIn(folder string, instances []*format.Loaded, goals []ettp.Goal) (kept []*TimetableFiles, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, asRefusal(err)
	}
	for k, loaded := range instances {
		path := filepath.Join(folder, loaded.Instance.Name+keptEnding(loaded.Instance))
		for i, other := range instances {
			if err := checkHarmless(other, path, nil); err != nil {
				return nil, err
			}
			if repeated := slices.EqualFunc(loaded.Files, other.Files, paths.Same); !repeated && i < k && paths.Same(path, kept[i].Paths[0]) {
				return nil, refuse(fmt.Sprintf("two instances would be kept as %s; rename one, or run them apart", path))
			}
		}
		if err := format.CheckWritable(path); err != nil {
			return nil, asRefusal(err)
		}
		kept = append(kept, NewTimetableFiles(loaded, goals[k], NamedFiles{}))
		kept[k].Paths = []string{path}
	}
	return kept, nil
}

// KeepBest saves the result of one more run, unless an earlier one was better.
func (o *TimetableFiles) KeepBest(s solve.Snapshot) error {
	o.ours = nil // so that the file is judged again
	_, err := o.Save(s, true)
	return err
}
