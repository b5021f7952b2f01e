package format

import (
	"archive/zip"
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// workbook is an open .xlsx file.
type workbook struct {
	*excelize.File
	path string
}

func openWorkbook(path string) (*workbook, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	unreadable := func(err error) error { return place{file: path}.fail("not a readable .xlsx workbook: " + err.Error()) }
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, unreadable(err)
	}
	// The directory is enough to go by: archive/zip fails on a part that outgrows its entry.
	var unpacked uint64
	for _, part := range archive.File {
		if unpacked += min(part.UncompressedSize64, MaxFileBytes+1); unpacked > MaxFileBytes {
			return nil, place{file: path}.fail(fmt.Sprintf("the workbook unpacks to more than the limit of %d MiB", MaxFileBytes>>20))
		}
	}
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxFileBytes, UnzipXMLSizeLimit: MaxFileBytes})
	if err != nil {
		return nil, unreadable(err)
	}
	if len(file.GetSheetList()) == 0 {
		return nil, place{file: path}.fail("the workbook has no sheets")
	}
	return &workbook{file, path}, nil
}

// blameWorkbook, when deferred, turns a panic into an error. excelize indexes by
// numbers from the file, and does not check them all.
func blameWorkbook(path string, err *error) {
	if cause := recover(); cause != nil {
		*err = place{file: path}.fail(fmt.Sprint("the workbook is damaged: ", cause))
	}
}

// close cannot lose anything, as the workbook was only read.
func (w *workbook) close() { _ = w.Close() }

// find returns the name of the worksheet that goes by one of the plain names.
func (w *workbook) find(names field) (string, bool) {
	list := w.GetSheetList()
	if k := names.in(row{cells: list}); k >= 0 {
		return list[k], true
	}
	return "", false
}

func (w *workbook) sheet(name string) sheet {
	at := place{file: fmt.Sprintf("%s [%s]", w.path, name)}
	return sheet{at.file, func(yield func(row, error) bool) {
		if err := w.scan(name, at, yield); err != nil {
			yield(row{}, at.fail("cannot read the sheet: "+err.Error()))
		}
	}}
}

// scan reads each row twice, as shown and as stored, because neither is enough:
// 0042 is only shown, while a date or a long number is only whole as stored.
func (w *workbook) scan(name string, at place, yield func(row, error) bool) error {
	shown, err := w.Rows(name)
	if err != nil {
		return err
	}
	defer func() { _ = shown.Close() }()
	stored, err := w.Rows(name)
	if err != nil {
		return err
	}
	defer func() { _ = stored.Close() }()
	for at.line = 1; shown.Next() && stored.Next(); at.line++ {
		cells, err := shown.Columns()
		if err != nil {
			return err
		}
		values, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		for k := range min(len(cells), len(values)) {
			cells[k] = w.reconcile(cells[k], values[k])
		}
		if r := newRow(at, cells); len(r.cells) > 0 && !yield(r, nil) {
			return nil
		}
	}
	return shown.Error()
}

var (
	dateLike = regexp.MustCompile(`\d[-/.]\d+[-/.]\d|\pL{3}|\d/\d`)
	decimal  = regexp.MustCompile(`^\d+(\.\d+)?([eE]-?\d+)?$`)
)

func (w *workbook) reconcile(shown, stored string) string {
	if shown == stored || isNumber(shown) || !decimal.MatchString(stored) {
		return shown
	}
	date, clock := dateLike.MatchString(shown), strings.Contains(shown, ":")
	if date || clock {
		properties, err := w.GetWorkbookProps()
		return serialText(stored, date, clock, err == nil && properties.Date1904 != nil && *properties.Date1904)
	}
	if len(stored) > 15 && isNumber(stored) {
		return shown // a spreadsheet keeps 15 digits, so the rest are lost
	}
	return stored
}
