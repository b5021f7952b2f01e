package publish

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"ettp-cg/ettp/format"
	"ettp-cg/instances"
	"ettp-cg/internal/system/paths"
)

// Example returns writers for the example problem, whose exams begin on a Monday a month from now.
func Example(ctx context.Context) (workbook func(io.Writer) error, folder map[string]func(io.Writer) error, err error) {
	in, err := instances.Generate(ctx, instances.Spec{Exams: 54, Students: 400, Slots: 20, Seed: 1})
	if err != nil {
		return nil, nil, err
	}
	monday := time.Now().AddDate(0, 1, 0)
	for monday.Weekday() != time.Monday {
		monday = monday.AddDate(0, 0, 1)
	}
	workbook, folder = format.ExampleFiles(in, monday)
	return workbook, folder, nil
}

// WriteExample writes the example problem as a workbook, or without an ending, as a folder of CSV files. It overwrites nothing.
func WriteExample(ctx context.Context, path string) error {
	entries, err := os.ReadDir(path)
	if len(entries) > 0 || err != nil && exists(path) { // Windows says of a file that no such folder exists
		return refuse(path + " already exists, and will not be overwritten")
	}
	workbook, folder, err := Example(ctx)
	if err != nil {
		return err
	}
	switch paths.Ending(path) {
	case ".xlsx":
		if err := format.CheckWritable(path); err != nil {
			return asRefusal(err)
		}
		return format.WriteFile(path, workbook)
	case "":
		return writeFolder(filepath.Clean(path), folder)
	}
	return refuse("a full problem has several sheets: end the name in .xlsx, or give a folder name without an ending")
}

// writeFolder fills a hidden folder first, so that the example appears whole or not at all.
func writeFolder(path string, files map[string]func(io.Writer) error) error {
	hidden, err := os.MkdirTemp(filepath.Dir(path), ".ettp-cg-")
	if err != nil {
		return refuse(fmt.Sprintf("cannot write %s: %v", path, errors.Unwrap(err)))
	}
	defer func() { _ = os.RemoveAll(hidden) }() // empty after the rename
	draft := filepath.Join(hidden, "example")
	if err := os.Mkdir(draft, 0o777); err != nil {
		return err
	}
	for name, write := range files {
		if err := format.WriteFile(filepath.Join(draft, name), write); err != nil {
			return err
		}
	}
	_ = syscall.Rmdir(path) // an empty folder may be in the way; anything else makes the rename fail
	return os.Rename(draft, path)
}
