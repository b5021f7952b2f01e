package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"

	"ettp-cg/ettp/format"
	"ettp-cg/internal/example"
	"ettp-cg/internal/paths"
)

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init FILE",
		Short:   "Write an example problem to fill in: a workbook, or a folder of CSV files",
		Example: "  ettp-cg init june.xlsx\n  ettp-cg init june",
		Args:    cobra.ExactArgs(1),
		RunE:    func(command *cobra.Command, args []string) error { return a.initialise(command.Context(), args[0]) },
	}
}

func (a *app) initialise(ctx context.Context, path string) error {
	entries, err := os.ReadDir(path)
	if len(entries) > 0 || err != nil && exists(path) { // Windows says of a file that no such folder exists
		return usage(path + " already exists, and will not be overwritten")
	}
	workbook, folder, err := example.Files(ctx)
	if err != nil {
		return err
	}
	switch paths.Ending(path) {
	case ".xlsx":
		err = asUsage(format.CheckWritable(path))
		if err == nil {
			err = format.WriteFile(path, workbook)
		}
	case "":
		err = writeFolder(filepath.Clean(path), folder)
	default:
		err = usage("a full problem has several sheets: end the name in .xlsx, or give a folder name without an ending")
	}
	if err != nil {
		return err
	}
	var t text
	t.line(fmt.Sprintf("Example written to %s. Try it as it stands: ettp-cg solve %[1]s --objective clock", path))
	return a.print(&written{[]string{path}}, &t, 0)
}

// writeFolder fills a hidden folder first, so that the example appears whole or not at all.
func writeFolder(path string, files map[string]func(io.Writer) error) error {
	hidden, err := os.MkdirTemp(filepath.Dir(path), ".ettp-cg-")
	if err != nil {
		return usage(fmt.Sprintf("cannot write %s: %v", path, errors.Unwrap(err)))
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
