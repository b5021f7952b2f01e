// Package format reads and writes instances, timetables and exports.
// docs/formats.md describes every file, and docs/reading.md how spreadsheets are read.
package format

import (
	"errors"

	"ettp-cg/internal/input/cells"
)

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
