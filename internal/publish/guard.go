package publish

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/system/paths"
)

// NamedFiles are the files of a command line, apart from the instance.
type NamedFiles struct {
	Start   []string // --start, which only -o may update
	Inputs  []string // --certificate-in, --seating-in, and the arguments after the instance
	Outputs []string // -o
	Others  []string // --certificate, and the outputs that have a flag
}

func (n NamedFiles) all() []string {
	return slices.Concat(n.Start, n.Inputs, n.Outputs, n.Others)
}

// Check refuses an output that is also an input or another output.
func (n NamedFiles) Check() error {
	written := slices.Concat(n.Outputs, n.Others)
	for k, path := range written {
		isOther := k >= len(n.Outputs)
		if paths.Among(path, n.Inputs) || isOther && paths.Among(path, n.Start) {
			return isInput(path)
		}
		for _, other := range written[:k] {
			if paths.Same(path, other) {
				return refuse(fmt.Sprintf("the outputs %s and %s are one file; give each a name of its own", other, path))
			}
		}
	}
	return nil
}

func isInput(path string) error { return refuse(path + " is an input, and will not be overwritten") }

// CheckOutput refuses, before any work, a file that could not or should not be written.
// Inputs are files besides the instance's that it must not be.
func CheckOutput(loaded *format.Loaded, path string, endings []string, inputs ...string) error {
	if endings != nil && !slices.Contains(endings, paths.Ending(path)) {
		return refuse(fmt.Sprintf("cannot tell the format of %s: end it in %s", path, strings.Join(endings, ", ")))
	}
	if err := checkHarmless(loaded, path, inputs); err != nil {
		return err
	}
	return asRefusal(format.CheckWritable(path))
}

// checkHarmless refuses a file whose writing would lose something or change the instance.
func checkHarmless(loaded *format.Loaded, path string, inputs []string) error {
	switch {
	case loaded.SameFile(path) || paths.Among(path, inputs):
		return isInput(path)
	case joinsInstance(loaded, path) || joinsInstance(loaded, paths.Resolve(path)):
		return refuse(fmt.Sprintf("%s would be read as part of %s the next time; choose another name or folder", path, loaded.Instance.Name))
	case paths.IsBackup(path):
		return refuse(path + " is a backup, and will not be overwritten")
	}
	return nil
}

// joinsInstance reports whether the reader would take up a file, though it has not this time.
func joinsInstance(loaded *format.Loaded, path string) bool {
	if len(loaded.Files) == 0 {
		return false
	}
	member := loaded.Files[0]
	folder := filepath.Dir(member)
	pathFolder, name := filepath.Split(path)
	if !paths.Same(pathFolder+".", folder) {
		return false
	}
	if !loaded.Spreadsheet {
		set := []string{".stu", ".exm", ".crs", ".slo"}
		return slices.Contains(set, paths.Ending(member)) && slices.Contains(set, paths.Ending(name)) &&
			strings.EqualFold(stem(name), stem(filepath.Base(member)))
	}
	absolute, _ := filepath.Abs(folder) // if this fails, no name matches
	located, _ := format.Locate(folder)
	readAsFolder := located == folder && filepath.Base(absolute) == loaded.Instance.Name
	return readAsFolder && slices.Contains(tabular.FolderEndings, paths.Ending(name)) && tabular.IsPart(stem(name))
}

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

func isDevice(path string) bool {
	info, err := os.Stat(path)
	if err != nil || info.IsDir() {
		return false
	}
	// /dev/stdout may lead to a regular file, but /dev/shm holds ordinary ones.
	return !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/") && !strings.HasPrefix(path, "/dev/shm/")
}

// Refusal is the error for an output that could not or should not be written.
type Refusal struct{ error }

func refuse(message string) error { return Refusal{errors.New(message)} }

// asRefusal keeps nil.
func asRefusal(err error) error {
	if err == nil {
		return nil
	}
	return Refusal{err}
}

func (r Refusal) Unwrap() error { return r.error }
