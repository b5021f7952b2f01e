package format

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ettp-cg/ettp"
)

// Options steers Read.
type Options struct {
	// Slots overrides the slot count. It cannot override a calendar.
	Slots int
	// StudentColumn and ExamColumn name spreadsheet columns, by header or number from 1.
	StudentColumn, ExamColumn string
}

// Loaded is an instance with what the reader has to say about it.
type Loaded struct {
	// Instance has no slots if neither the files nor the options give any.
	Instance    *ettp.Instance
	Spreadsheet bool
	Files       []string // that were read
	Notes       []string // which columns were read
	Warnings    []string

	name string
}

func (l *Loaded) warn(message string) { l.Warnings = append(l.Warnings, message) }

func (l *Loaded) readText(path string) (string, error) {
	l.Files = append(l.Files, path)
	return ReadText(path)
}

var (
	benchmarkEndings = []string{".stu", ".exm", ".crs", ".slo"}
	tableEndings     = []string{".csv", ".tsv", ".txt"}
	workbookEndings  = []string{".xlsx", ".xlsm"}
)

func ending(path string) string { return strings.ToLower(filepath.Ext(path)) }

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// sibling finds the file stem+ending, in any letter case.
func sibling(stem, ending string) (path string, found bool) {
	if info, err := os.Stat(stem + ending); err == nil && !info.IsDir() {
		return stem + ending, true
	}
	entries, _ := os.ReadDir(filepath.Dir(stem + ending)) // an unreadable folder holds nothing for us
	for _, entry := range entries {
		if !entry.IsDir() && strings.EqualFold(entry.Name(), filepath.Base(stem+ending)) {
			return filepath.Join(filepath.Dir(stem+ending), entry.Name()), true
		}
	}
	return "", false
}

// Locate turns a path, or the stem of a set of files, into a path for Read.
func Locate(path string) (located string, found bool) {
	info, err := os.Stat(path)
	if err == nil && (!info.IsDir() || isProblemFolder(path)) {
		return path, true
	}
	for _, ending := range slices.Concat([]string{".stu", ".in"}, workbookEndings, []string{".csv", ".tsv"}, benchmarkEndings) {
		if located, found = sibling(path, ending); found {
			return located, true
		}
	}
	return "", false
}

// Read loads an instance from a benchmark file (any of its set), a CSV file, a
// workbook or a folder of CSV files. Bad input gives an *Error.
func Read(ctx context.Context, path string, options Options) (*Loaded, error) {
	if options.Slots < 0 || options.Slots > ettp.MaxSlots {
		return nil, place{file: path}.fail(fmt.Sprintf("%d slots; the limit is 1 to %d", options.Slots, ettp.MaxSlots))
	}
	if located, found := Locate(path); found {
		path = located
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, place{file: path}.fail("no such file")
	}
	l := &Loaded{name: stem(filepath.Base(path))}
	switch kind := ending(path); {
	case info.IsDir():
		if absolute, err := filepath.Abs(path); err == nil {
			l.name = filepath.Base(absolute)
		}
		fallthrough
	case slices.Contains(tableEndings, kind) || slices.Contains(workbookEndings, kind):
		err = l.readOffice(ctx, path, info.IsDir(), options)
	case slices.Contains(benchmarkEndings, kind):
		err = l.readSet(ctx, stem(path), options.Slots)
	case kind == ".in":
		err = l.readIn(ctx, path, options.Slots)
	default:
		err = place{file: path}.fail("unknown kind of file: use .csv, .xlsx, .stu, .exm, .crs, .slo or .in (save other spreadsheets as .xlsx)")
	}
	if err != nil {
		return nil, err
	}
	return l, nil
}
