package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/internal/web"
	"ettp-cg/internal/web/store"
	"ettp-cg/internal/web/work"
)

type serveFlags struct {
	port   uint16
	slots  count
	noOpen bool
	folder string
}

// served is the JSON of serve, printed once the page is up.
type served struct {
	Address string `json:"address"`
	WorkDir string `json:"work_dir"`
}

func (*served) result() {}

func (a *app) serveCommand() *cobra.Command {
	f := &serveFlags{slots: count{limit: ettp.MaxSlots}}
	command := &cobra.Command{
		Use:     "serve [INSTANCE]",
		Short:   "Load, solve, adjust and publish a timetable in the browser",
		Example: "  ettp-cg serve\n  ettp-cg serve june.xlsx\n  ettp-cg serve --port 8080 --no-open",
		Args:    cobra.MaximumNArgs(1),
		RunE:    func(command *cobra.Command, args []string) error { return a.serve(command.Context(), f, args) },
	}
	flags := command.Flags()
	flags.Uint16Var(&f.port, "port", 0, "port on this computer (default: any that is free)")
	flags.BoolVar(&f.noOpen, "no-open", false, "only print the address, and open no browser")
	flags.StringVar(&f.folder, "work-dir", "", "`FOLDER` for the saved work (default: ETTP_WORK, or a private one of the user's)")
	flags.Var(&f.slots, "slots", "number of slots, in place of the instance's")
	return command
}

func (a *app) serve(ctx context.Context, f *serveFlags, args []string) error {
	options, err := a.serveOptions(ctx, f, args)
	if err != nil {
		return err
	}
	options.Ready = func(address, folder string, warning error) {
		if warning != nil {
			a.tellError("warning: the latest saved work is not opened: ", warning)
		}
		a.announce(f, &served{Address: address, WorkDir: folder}, "Keep this window open while you work. Ctrl-C ends the program.")
	}
	err = web.Serve(ctx, options)
	other, inUse := errors.AsType[*store.InUse](err)
	if !inUse {
		return err
	}
	if len(args) > 0 || f.noOpen || f.port != 0 || other.Address == "" {
		return fmt.Errorf("%w; use that page, or give this one another --work-dir", err)
	}
	a.announce(f, &served{Address: other.Address, WorkDir: other.Path}, "It was already running, in another window.")
	return nil
}

func (a *app) serveOptions(ctx context.Context, f *serveFlags, args []string) (options web.Options, err error) {
	options = web.Options{Port: int(f.port), Folder: f.folder, Reading: work.Reading{Slots: int(f.slots.value)}}
	if f.folder == "" {
		options.Folder, err = store.DefaultPath()
	}
	switch {
	case err != nil:
		return options, usage(fmt.Sprintf("there is no folder for the saved work (%v); give --work-dir", err))
	case len(args) == 0 && f.slots.value > 0:
		return options, usage("--slots needs an INSTANCE")
	case len(args) == 0:
		return options, nil
	}
	source, warnings, err := work.Locate(ctx, a.store(), args[0], options.Reading.Slots)
	for _, warning := range warnings {
		a.warn(warning)
	}
	options.Source = &source
	return options, err
}

// announce prints where the page is, and opens it.
func (a *app) announce(f *serveFlags, page *served, remark string) {
	var t text
	t.line("The page is at " + page.Address)
	t.line("Work is saved in " + page.WorkDir)
	t.line(remark)
	if err := a.print(page, &t, 0); err != nil {
		a.tellError("warning: ", err)
	}
	if f.noOpen {
		return
	}
	if err := web.Launch(page.Address); err != nil {
		a.warn("no browser could be opened, so open the address yourself: " + err.Error())
	}
}
