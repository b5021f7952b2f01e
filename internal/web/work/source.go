package work

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"ettp-cg/ettp/format"
	"ettp-cg/instances"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/system/paths"
)

// Source is a problem as it was loaded.
type Source struct {
	Name  string
	Files []tabular.File
	Roles map[string]string // what the user says that a file holds, by its name
	// Another asks for a new work, even if there is one on these files.
	Another bool
}

// unnamed is the name of a problem of several files, as a browser does not tell that of their folder.
const unnamed = "exam-session"

// NewSource takes a workbook, a table of enrolments, or several files as the sheets of one problem.
func NewSource(files []Upload) (Source, error) {
	source := Source{Name: unnamed, Roles: map[string]string{}}
	for _, file := range files {
		source.Files, source.Roles[file.Name] = append(source.Files, file.File), file.As
		if !isSpreadsheet(file.Name) && !isSolution(file.Name) {
			return Source{}, errUnknownKind(file.Name)
		}
	}
	if len(files) == 1 {
		source.Name = tabular.Stem(files[0].Name)
	}
	return source, nil
}

func errUnknownKind(name string) error {
	return cells.Place{File: name}.Fail("unknown kind of file: use .xlsx, .xls, .ods or .csv")
}

func isSolution(name string) bool {
	return paths.Ending(name) == ".sol" || paths.Ending(name) == itc.SolutionEnding
}

func isSpreadsheet(name string) bool {
	return slices.Contains(slices.Concat(tabular.WorkbookEndings, tabular.TextEndings), paths.Ending(name))
}

// Locate finds an instance as every command does, and returns the warnings of that reading. A spreadsheet
// that cannot be read is a source all the same, as the page may put it right.
func Locate(ctx context.Context, store instances.Store, name string, slots int) (Source, []string, error) {
	loaded, err := store.Open(ctx, name, format.Options{Slots: slots})
	if err != nil {
		source, unusable := asItIs(ctx, name)
		if unusable != nil {
			return Source{}, nil, err
		}
		return source, nil, nil
	}
	source := Source{Name: loaded.Instance.Name}
	if loaded.Spreadsheet {
		source.Files, err = readFiles(loaded.Files)
	} else {
		source.Files, err = sheets.BenchmarkFiles(ctx, loaded.Instance)
	}
	return source, loaded.Warnings, err
}

func asItIs(ctx context.Context, path string) (Source, error) {
	info, err := os.Stat(path)
	if err != nil || !info.IsDir() && !isSpreadsheet(path) {
		return Source{}, errors.New("no spreadsheet")
	}
	d, err := sheets.Open(ctx, path, tabular.Options{})
	if err != nil {
		return Source{}, err
	}
	if d.Files == nil {
		return Source{}, errors.New("no sheets")
	}
	files, err := readFiles(d.Files)
	return Source{Name: d.Name, Files: files}, err
}

func readFiles(names []string) (files []tabular.File, err error) {
	for _, name := range names {
		data, err := format.ReadFile(name)
		if err != nil {
			return nil, err
		}
		files = append(files, tabular.File{Name: filepath.Base(name), Data: data})
	}
	return files, nil
}

// Example is the example problem as a source.
func Example(ctx context.Context) (Source, error) {
	write, _, err := publish.Example(ctx)
	if err != nil {
		return Source{}, err
	}
	var data bytes.Buffer
	err = write(&data)
	return Source{Name: "example", Files: []tabular.File{{Name: "example.xlsx", Data: data.Bytes()}}}, err
}
