package work

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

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

// begin makes the first state of a work. A lone file is taken for enrolments unless its header shows otherwise.
func begin(ctx context.Context, source Source, reading Reading) (state *State, remarks []string, err error) {
	blank := &State{Draft: Draft{Name: source.Name, Sheets: Sheets{Reading: Reading{Slots: reading.Slots}}}, Read: &Read{}}
	update := &Update{}
	for _, file := range source.Files {
		update.Files = append(update.Files, Upload{File: file, As: source.Roles[file.Name]})
	}
	if len(source.Files) == 1 && isSpreadsheet(source.Files[0].Name) && update.Files[0].As == "" {
		draft := blank.Draft
		draft.Sheets.Files = []File{newFile(source.Files[0])}
		h, err := blank.examine(ctx, draft.Sheets.Files[0], "")
		if err == nil {
			state, err = newState(ctx, origin{}, draft, nil)
		}
		if err != nil || !h.isTimetable() && (h.lone < 0 || sheets.RoleByHeader(h.sheets[h.lone]) == enrolmentsRole) || state.Fault == nil && state.Problem.Account.Warnings() == nil {
			return state, nil, err
		}
	}
	state, _, remarks, err = blank.after(ctx, update)
	if err != nil || len(source.Files) == 1 || source.Name != unnamed {
		return state, remarks, err
	}
	for _, taken := range update.Taken { // the export's name says more than none
		if stem := tabular.Stem(taken.Name); slices.Contains(taken.Parts, enrolmentsRole) && !strings.EqualFold(stem, enrolmentsRole) {
			state.Name = cmp.Or(stem, unnamed)
		}
	}
	return state, remarks, nil
}
