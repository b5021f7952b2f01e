package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"ettp-cg/internal/publish"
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
	if err := publish.WriteExample(ctx, path); err != nil {
		return err
	}
	var t text
	t.line(fmt.Sprintf("Example written to %s. Try it as it stands: ettp-cg solve %[1]s --objective clock", path))
	return a.print(&written{[]string{path}}, &t, 0)
}
