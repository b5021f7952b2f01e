package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"ettp-cg/ettp/format"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/system/paths"
)

func (a *app) exportCommand() *cobra.Command {
	f := &problemFlags{}
	var files []string
	command := &cobra.Command{
		Use:   "export INSTANCE [OBJECTIVE] [MODEL] -o FILE",
		Short: "Write the integer program (.lp, .mps) or the conflict graph (.dot, .col)",
		Example: `  ettp-cg export test -o test.lp
  ettp-cg export instance01 b2b capped -o instance01.mps
  ettp-cg export instance05 -o conflicts.col`,
		RunE: func(command *cobra.Command, args []string) error { return a.export(command.Context(), f, files, args) },
	}
	f.register(command, 1)
	command.Flags().StringArrayVarP(&files, "output", "o", nil, "`FILE` to write; may be repeated")
	return command
}

func (a *app) export(ctx context.Context, f *problemFlags, files, args []string) error {
	if files == nil {
		return usage("give the file to write with -o")
	}
	p, err := a.open(ctx, f, args[0], args[1:])
	if err != nil {
		return err
	}
	for _, path := range files {
		if err := publish.CheckOutput(p.Loaded, path, []string{".lp", ".mps", ".dot", ".col"}); err != nil {
			return err
		}
	}
	c := newPresenter(p)
	for _, path := range files {
		err := a.save(c, "Export", path, func(w io.Writer) error {
			switch paths.Ending(path) {
			case ".lp":
				return format.WriteLP(ctx, w, c.in, p.goal)
			case ".mps":
				return format.WriteMPS(ctx, w, c.in, p.goal)
			case ".dot":
				return format.WriteDOT(w, c.in)
			}
			return format.WriteDIMACS(w, c.in)
		})
		if err != nil {
			return err
		}
	}
	return a.finish(c, 0)
}
