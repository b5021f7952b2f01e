// Package format reads and writes instances, timetables and exports.
// docs/formats.md describes every file, and docs/reading.md how spreadsheets are read.
package format

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/benchmark"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/system/paths"
)

// Options steers Read.
type Options struct {
	// Slots overrides the slot count. It cannot override a calendar.
	Slots int
	// StudentColumn, ExamColumn and StatusColumn name spreadsheet columns, by header or
	// number from 1. An id in two columns is "a+b", and several columns are "3-7" or "3-". The status may be "none".
	StudentColumn, ExamColumn, StatusColumn string
	// ListSeparator splits the cells that list several ids; "none" keeps every cell whole.
	ListSeparator string
	// Sheets lists the sheets that hold enrolments, with commas between them, or is "all".
	Sheets string
	// Encoding names the code page of text that is not Unicode.
	Encoding string
	// Layout names the layout of the enrolments, and HeaderRow the line of their header, or is "none".
	Layout, HeaderRow string
	// Timetable is the path of a timetable whose dates, if it has any, are the slots of a spreadsheet that has none.
	Timetable string
	// SetAside reads a spreadsheet whose rules name exams, times or rooms that have gone, and warns of each.
	// It also leaves out the exams that nobody takes.
	SetAside bool
}

// Remark is one line of the account of an input: something used, ignored, skipped, guessed
// or found odd, or a rule in plain words. docs/reading.md describes its fields.
type Remark = account.Entry

// Loaded is an instance with what the reader has to say about it.
type Loaded struct {
	// Instance has no slots if neither the files nor the options give any.
	Instance    *ettp.Instance
	Spreadsheet bool
	Files       []string // that were read
	Notes       []string // which columns were read
	Warnings    []string // the remarks that need a look
	Account     []Remark

	// Zone and AllowClashes are settings of the about sheet. Zone may be nil.
	Zone         *time.Location
	AllowClashes bool
}

// Locate turns a path, or the stem of a set of files, into a path for Read.
func Locate(path string) (located string, found bool) {
	info, err := os.Stat(path)
	if err == nil && (!info.IsDir() || sheets.IsFolder(path)) {
		return path, true
	}
	for _, ending := range slices.Concat([]string{".stu", ".in", itc.Ending}, tabular.WorkbookEndings, tabular.FolderEndings, benchmark.Endings) {
		if located, found := benchmark.Sibling(path, ending); found {
			return located, true
		}
	}
	return "", false
}

// Read loads an instance from a benchmark file (any of its set), an ITC 2007 .exam file,
// a text table, a workbook or a folder of CSV files. Bad input gives an *Error.
func Read(ctx context.Context, path string, options Options) (*Loaded, error) {
	loaded, err := read(ctx, path, options)
	return loaded, exported(err)
}

func read(ctx context.Context, path string, options Options) (*Loaded, error) {
	if options.Slots < 0 || options.Slots > ettp.MaxSlots {
		return nil, cells.Place{File: path}.Failf("%d slot{s}; the limit is 1 to %d", options.Slots, ettp.MaxSlots)
	}
	if located, found := Locate(path); found {
		path = located
	}
	info, err := os.Stat(path)
	switch kind := paths.Ending(path); {
	case err != nil:
		return nil, &Error{File: path, Cause: "no such file"}
	case info.IsDir() || slices.Contains(tabular.TextEndings, kind) || slices.Contains(tabular.WorkbookEndings, kind):
		return readDocument(ctx, path, options)
	case kind == itc.Ending:
		return readExam(ctx, path, options)
	case slices.Contains(benchmark.Endings, kind) || kind == ".in":
		set, err := benchmark.Read(ctx, path, benchmark.Options{Slots: options.Slots, Encoding: options.Encoding})
		if err != nil {
			return nil, err
		}
		return &Loaded{Instance: set.Instance, Files: set.Files, Warnings: set.Account.Warnings(), Account: set.Account.Entries}, nil
	}
	return nil, &Error{File: path, Cause: "unknown kind of file: use .csv, .xlsx, .xls, .ods, .stu, .exm, .crs, .slo, .in or .exam"}
}

func readDocument(ctx context.Context, path string, options Options) (*Loaded, error) {
	d, err := sheets.Open(ctx, path, tabular.Options{
		Slots: options.Slots, StudentColumn: options.StudentColumn, ExamColumn: options.ExamColumn, StatusColumn: options.StatusColumn,
		ListSeparator: options.ListSeparator, Sheets: options.Sheets, Encoding: options.Encoding, Layout: options.Layout, HeaderRow: options.HeaderRow,
	})
	if err != nil {
		return nil, err
	}
	d.SetAside, d.OnlyTaken = options.SetAside, options.SetAside
	if options.Timetable != "" {
		data, err := cells.ReadFile(options.Timetable)
		if err != nil {
			return nil, err
		}
		d.Timetable = &tabular.File{Name: options.Timetable, Data: data}
	}
	problem, err := d.Read(ctx)
	if err != nil {
		return nil, err
	}
	return &Loaded{
		Instance: problem.Instance, Spreadsheet: true, Files: d.Files,
		Notes: problem.Notes, Warnings: problem.Account.Warnings(), Account: problem.Account.Entries,
		Zone: problem.Zone, AllowClashes: problem.AllowClashes,
	}, nil
}

func readExam(ctx context.Context, path string, options Options) (*Loaded, error) {
	data, err := cells.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var log account.Account
	text, err := log.Decode(path, data, options.Encoding)
	if err != nil {
		return nil, err
	}
	in, err := itc.Read(ctx, path, text, &log)
	if err != nil {
		return nil, err
	}
	if options.Slots != 0 && options.Slots != len(in.Slots) {
		return nil, cells.Place{File: path}.Failf("the file has %d period{s}, so --slots %d cannot apply; edit them instead", len(in.Slots), options.Slots)
	}
	return &Loaded{Instance: in, Files: []string{path}, Warnings: log.Warnings(), Account: log.Entries}, nil
}

// SameFile reports whether path is one of the files that were read.
func (l *Loaded) SameFile(path string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(l.Files, func(file string) bool {
		info, err := os.Stat(file)
		return err == nil && os.SameFile(info, target)
	})
}

// MaxFileBytes limits each input file, and what a workbook unpacks to.
const MaxFileBytes = cells.MaxFileBytes

// Error is bad input.
type Error struct {
	File  string // with the sheet, for a workbook
	Line  int    // or row; 0 when the file as a whole is at fault
	Cause string
}

func (e *Error) Error() string { return (*cells.Error)(e).Error() }

// exported turns a reader's error into an *Error. Every error that leaves this package from a reader must pass through it.
func exported(err error) error {
	if bad, ok := errors.AsType[*cells.Error](err); ok {
		return (*Error)(bad)
	}
	return err
}

func allExported(faults []*cells.Error) (converted []*Error) {
	for _, fault := range faults {
		converted = append(converted, (*Error)(fault))
	}
	return converted
}

// ReadFile reads a whole input file of at most MaxFileBytes.
func ReadFile(path string) ([]byte, error) {
	data, err := cells.ReadFile(path)
	return data, exported(err)
}

// ReadText returns a file as UTF-8 with \n line ends.
func ReadText(path string) (string, error) {
	data, err := ReadFile(path)
	if err != nil {
		return "", err
	}
	decoded, err := cells.Decode(path, data, "", "--encoding")
	return decoded.Text, exported(err)
}
