package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"ettp-cg/ettp/format"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/publish/example"
	"ettp-cg/internal/system/paths"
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
	if len(entries) > 0 || err != nil && publish.Exists(path) { // Windows says of a file that no such folder exists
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
		err = publish.WriteFolder(filepath.Clean(path), folder)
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
