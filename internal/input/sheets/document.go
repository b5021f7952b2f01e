// Package sheets holds an office's sheets as they were read, and makes an instance
// of them, with an account of what was used, assumed and ignored.
//
// To add a sheet, name it in tabular.SheetNames and list it in steps (parts.go). To add a column, give it a words.Name
// and ask the table for it. Kinds of rule come from package rule.
package sheets

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/system/paths"
)

// Document is a workbook, a folder of CSV files, or one table of enrolments.
type Document struct {
	Name    string // of the problem
	Source  string // for messages
	Options tabular.Options
	// Timetable, if it has dates, gives the slots of a problem that has none.
	Timetable *tabular.File
	// SetAside warns of a rule or an absence that names what has gone, in place of failing.
	// OnlyTaken leaves out the exams that nobody takes.
	SetAside, OnlyTaken bool

	tabular.FileSet
}

// Open reads a file or a folder.
func Open(ctx context.Context, path string, options tabular.Options) (*Document, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return openFolder(ctx, path, options)
	}
	data, err := cells.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return FromBytes(ctx, options, tabular.File{Name: path, Data: data})
}

// FromBytes reads one workbook, one table of enrolments, or several files as the sheets of one problem.
func FromBytes(ctx context.Context, options tabular.Options, first tabular.File, more ...tabular.File) (*Document, error) {
	d := &Document{Name: tabular.Stem(first.Name), Source: first.Name, Options: options}
	for _, file := range append([]tabular.File{first}, more...) {
		if err := d.Add(ctx, file, options.Encoding); err != nil {
			return nil, err
		}
	}
	if more == nil {
		d.NameLoneTable(first)
	}
	return d, nil
}

// NameLoneTable takes a document's one file for its enrolments, if that is text.
func (d *Document) NameLoneTable(file tabular.File) {
	if len(d.Sheets) == 1 && !cells.IsWorkbook(file.Data) && !d.Options.GoesBySheets() {
		d.Sheets[0].Name = tabular.EnrolmentsSheet.Label
	}
}

// IsFolder reports whether path is a folder with a file of enrolments.
func IsFolder(path string) bool {
	entries, _ := os.ReadDir(path) // what is unreadable is no such folder
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		return isTable(entry) && tabular.EnrolmentsSheet.Fits(words.Parse(tabular.Stem(entry.Name())))
	})
}

// ProblemsIn lists the folders of sheets in a folder that is not one itself. Any other path stands for itself.
func ProblemsIn(path string) (problems []string) {
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		if inner := filepath.Join(path, entry.Name()); IsFolder(inner) && !isHidden(entry) {
			problems = append(problems, inner)
		}
	}
	if problems == nil || IsFolder(path) {
		return []string{path}
	}
	return problems
}

// isTable leaves out hidden files, and the lock files of spreadsheets.
func isTable(entry os.DirEntry) bool {
	return !entry.IsDir() && slices.Contains(tabular.FolderEndings, paths.Ending(entry.Name())) && !isHidden(entry)
}

func isHidden(entry os.DirEntry) bool { return strings.IndexAny(entry.Name(), ".~") == 0 }

func openFolder(ctx context.Context, path string, options tabular.Options) (*Document, error) {
	_ = options.Settle() // Read reports it
	d := &Document{Name: filepath.Base(path), Source: path, Options: options}
	if absolute, err := filepath.Abs(path); err == nil {
		d.Name = filepath.Base(absolute)
	}
	if options.Sheets == "" && !IsFolder(path) {
		return nil, cells.Place{File: path}.Fail("the folder has no enrolments.csv")
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, cells.Place{File: path}.Blame(err)
	}
	for _, entry := range slices.DeleteFunc(entries, isHidden) {
		file, name := filepath.Join(path, entry.Name()), tabular.Stem(entry.Name())
		if !isTable(entry) || !tabular.IsPart(name) && !options.AsksFor(name) {
			d.ignoreFile(file, name)
			continue
		}
		data, err := cells.ReadFile(file)
		if err != nil {
			return nil, err
		}
		if err := d.Add(ctx, tabular.File{Name: file, Data: data}, options.Encoding); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *Document) ignoreFile(file, name string) {
	at := cells.Place{File: file}
	table := slices.Contains(tabular.FolderEndings, paths.Ending(file))
	spreadsheet := slices.Contains(tabular.WorkbookEndings, paths.Ending(file))
	switch {
	case tabular.IsPart(name) && (spreadsheet || slices.Contains(tabular.TextEndings, paths.Ending(file))):
		d.Opening.Warn(account.Ignored, at, "not read: the sheets in a folder must end in .csv or .tsv")
	case (table || spreadsheet) && !tabular.IsAside(name):
		d.Opening.Warn(account.Ignored, at, "not read: %s", tabular.KnownSheets())
	default:
		d.Opening.Note(account.Ignored, at, "not read")
	}
}

// Clone returns a document that can be changed without changing this one.
func (d *Document) Clone() *Document {
	clone := *d
	clone.Sheets = slices.Clone(d.Sheets)
	return &clone
}

// Replace gives the sheet that has, or goes by, the given name new rows, adding it if need be.
func (d *Document) Replace(name string, rows [][]string) { d.replace(d.index(name), name, rows) }

func (d *Document) replace(k int, name string, rows [][]string) {
	if k < 0 {
		d.Sheets = append(d.Sheets, cells.NewSheet(name, fmt.Sprintf("%s [%s]", d.Source, name), rows))
		return
	}
	d.Sheets[k] = cells.NewSheet(d.Sheets[k].Name, d.Sheets[k].Source, rows)
}

func (d *Document) index(name string) int {
	if k := slices.IndexFunc(d.Sheets, func(s cells.Sheet) bool { return strings.EqualFold(s.Name, name) }); k >= 0 {
		return k
	}
	for _, known := range tabular.SheetNames {
		if known.Label == name {
			return tabular.FindSheet(d.Sheets, known)
		}
	}
	return -1
}
