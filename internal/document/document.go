// Package document holds an office's sheets as they were read, and makes an instance
// of them, with an account of what was used, assumed and ignored.
//
// To add a sheet, list it in parts (parts.go). To add a column, give it a words.Name
// and ask the table for it. Kinds of rule come from package rule.
package document

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/paths"
	"ettp-cg/internal/words"
)

// Options are the user's word on what would otherwise be guessed. format.Options documents them.
type Options struct {
	Slots                                   int
	StudentColumn, ExamColumn, StatusColumn string
	ListSeparator                           string
	Sheets                                  string
	Encoding                                string
	Layout, HeaderRow                       string
}

// The endings of the files that a document can be.
var (
	WorkbookEndings = []string{".xlsx", ".xlsm", ".ods", ".xls"}
	FolderEndings   = []string{".csv", ".tsv"} // of the sheets in a folder, where a .txt file is prose
	TextEndings     = []string{".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ".psv", ""}
)

// Document is a workbook, a folder of CSV files, or one table of enrolments.
type Document struct {
	Name    string   // of the problem
	Source  string   // for messages
	Files   []string // that were read
	Options Options
	// Timetable, if it has dates, gives the slots of a problem that has none.
	Timetable *File

	sheets  []cells.Sheet
	opening account.Account
}

// File is an input that is already in memory.
type File struct {
	Name string
	Data []byte
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// Open reads a file or a folder.
func Open(ctx context.Context, path string, options Options) (*Document, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return openFolder(ctx, path, options)
	}
	data, err := cells.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return FromBytes(ctx, options, File{Name: path, Data: data})
}

// FromBytes reads one workbook, one table of enrolments, or several files as the sheets of one problem.
func FromBytes(ctx context.Context, options Options, first File, more ...File) (*Document, error) {
	d := &Document{Name: stem(first.Name), Source: first.Name, Options: options}
	for _, file := range append([]File{first}, more...) {
		if err := d.add(ctx, file); err != nil {
			return nil, err
		}
	}
	if more == nil && len(d.sheets) == 1 && !cells.IsWorkbook(first.Data) && options.Sheets == "" && options.Layout != sheetsLayout {
		d.sheets[0].Name = enrolmentsSheet.Label
	}
	return d, nil
}

func isWorkbook(file File) bool {
	return slices.Contains(WorkbookEndings, paths.Ending(file.Name)) || cells.IsWorkbook(file.Data)
}

// add takes a file's sheets. Registries save text and web pages under the ending .xls.
func (d *Document) add(ctx context.Context, file File) error {
	source := file.Name
	for k := 2; slices.ContainsFunc(d.sheets, func(s cells.Sheet) bool { return s.Source == source || strings.HasPrefix(s.Source, source+" [") }); k++ {
		source = fmt.Sprintf("%s (%d)", file.Name, k)
	}
	d.Files = append(d.Files, file.Name)
	if cells.IsWorkbook(file.Data) || isWorkbook(file) && paths.Ending(file.Name) != ".xls" {
		sheets, err := cells.Workbook(ctx, source, file.Data)
		d.sheets = append(d.sheets, withFullNames(sheets)...)
		return err
	}
	text, err := d.opening.Decode(source, file.Data, cmp.Or(d.Options.Encoding, cells.DeclaredEncoding(file.Data)))
	if err != nil {
		return err
	}
	if !cells.IsMarkup(text) {
		d.sheets = append(d.sheets, cells.CSV(stem(file.Name), source, text))
		return nil
	}
	sheets, err := cells.Markup(ctx, source, text)
	if len(sheets) == 1 && sheets[0].Name == cells.FirstTable {
		sheets[0].Name = stem(file.Name)
	}
	d.sheets = append(d.sheets, sheets...)
	return err
}

// IsFolder reports whether path is a folder with a file of enrolments.
func IsFolder(path string) bool {
	entries, _ := os.ReadDir(path) // what is unreadable is no such folder
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		return isTable(entry) && enrolmentsSheet.Fits(words.Parse(stem(entry.Name())))
	})
}

// isTable leaves out hidden files, and the lock files of spreadsheets.
func isTable(entry os.DirEntry) bool {
	return !entry.IsDir() && slices.Contains(FolderEndings, paths.Ending(entry.Name())) && !isHidden(entry)
}

func isHidden(entry os.DirEntry) bool { return strings.IndexAny(entry.Name(), ".~") == 0 }

func openFolder(ctx context.Context, path string, options Options) (*Document, error) {
	_ = options.settle() // Read reports it
	d := &Document{Name: filepath.Base(path), Source: path, Options: options}
	if absolute, err := filepath.Abs(path); err == nil {
		d.Name = filepath.Base(absolute)
	}
	if options.Sheets == "" && !IsFolder(path) {
		return nil, cells.Place{File: path}.Fail("the folder has no enrolments.csv")
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, cells.Place{File: path}.Fail(err.Error())
	}
	for _, entry := range slices.DeleteFunc(entries, isHidden) {
		file, name := filepath.Join(path, entry.Name()), stem(entry.Name())
		if !isTable(entry) || !isPart(name) && !options.asksFor(name) {
			d.ignoreFile(file, name)
			continue
		}
		data, err := cells.ReadFile(file)
		if err != nil {
			return nil, err
		}
		if err := d.add(ctx, File{Name: file, Data: data}); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *Document) ignoreFile(file, name string) {
	at := cells.Place{File: file}
	table := slices.Contains(FolderEndings, paths.Ending(file))
	spreadsheet := slices.Contains(WorkbookEndings, paths.Ending(file))
	switch {
	case isPart(name) && (spreadsheet || slices.Contains(TextEndings, paths.Ending(file))):
		d.opening.Warn(account.Ignored, at, "not read: the sheets in a folder must end in .csv or .tsv")
	case (table || spreadsheet) && !isAside(name):
		d.opening.Warn(account.Ignored, at, "not read: %s", knownSheets())
	default:
		d.opening.Note(account.Ignored, at, "not read")
	}
}

// Clone returns a document that can be changed without changing this one.
func (d *Document) Clone() *Document {
	clone := *d
	clone.sheets = slices.Clone(d.sheets)
	return &clone
}

// Table returns the text of the sheet that has, or goes by, the given name.
func (d *Document) Table(name string) (cells.Table, error) {
	k := d.index(name)
	if k < 0 {
		return cells.Table{}, cells.Place{File: d.Source}.Fail("there is no sheet " + cells.Excerpt(name))
	}
	return d.sheets[k].Table()
}

// Replace gives the sheet that has, or goes by, the given name new rows, adding it if need be.
func (d *Document) Replace(name string, rows [][]string) { d.replace(d.index(name), name, rows) }

func (d *Document) replace(k int, name string, rows [][]string) {
	if k < 0 {
		d.sheets = append(d.sheets, cells.NewSheet(name, fmt.Sprintf("%s [%s]", d.Source, name), rows))
		return
	}
	d.sheets[k] = cells.NewSheet(d.sheets[k].Name, d.sheets[k].Source, rows)
}

func (d *Document) index(name string) int {
	if k := slices.IndexFunc(d.sheets, func(s cells.Sheet) bool { return strings.EqualFold(s.Name, name) }); k >= 0 {
		return k
	}
	for _, known := range sheetNames() {
		if known.Label == name {
			return findSheet(d.sheets, known)
		}
	}
	return -1
}
