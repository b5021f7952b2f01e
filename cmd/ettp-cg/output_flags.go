package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // for --timezone on a machine without zone files

	"github.com/spf13/pflag"

	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/publish"
)

// filesNamed goes by the names of flags, so that every command is guarded alike.
func filesNamed(flags *pflag.FlagSet) publish.NamedFiles {
	values := func(name string) []string {
		if !flags.Changed(name) {
			return nil
		}
		value := flags.Lookup(name).Value
		if list, ok := value.(pflag.SliceValue); ok {
			return list.GetSlice()
		}
		return []string{value.String()}
	}
	others := values("certificate")
	for _, o := range publish.Flagged() {
		others = append(others, values(o.Flag)...)
	}
	afterInstance := slices.Clone(flags.Args()[min(1, flags.NArg()):])
	return publish.NamedFiles{
		Start:   values("start"),
		Inputs:  slices.Concat(slices.DeleteFunc(afterInstance, isGoalWord), values("certificate-in"), values("seating-in")),
		Outputs: values("output"),
		Others:  others,
	}
}

// peopleFlags ask for the outputs that are about students.
type peopleFlags struct {
	flags                   *pflag.FlagSet
	showStudents, doorLists bool
}

func (f *peopleFlags) register(flags *pflag.FlagSet) {
	f.flags = flags
	for _, o := range publish.Flagged() {
		flags.String(o.Flag, "", fmt.Sprintf("`FILE` for the %s: %s", strings.ToLower(o.Title), strings.Join(publish.Endings(o.Flag), " or ")))
	}
	flags.BoolVar(&f.showStudents, "show-students", false, "name the hardest-hit students, and those with a clash, in an HTML report")
	flags.BoolVar(&f.doorLists, "door-lists", false, "add the students of each room to an HTML report")
}

// asked yields each output that has a flag of its own and was given a path.
func (f *peopleFlags) asked(yield func(publish.Output, string) bool) {
	for _, o := range publish.Flagged() {
		if path := f.flags.Lookup(o.Flag).Value.String(); path != "" && !yield(o, path) {
			return
		}
	}
}

func (f *peopleFlags) writesCalendars() bool {
	return f.flags.Changed("student-calendars") || f.flags.Changed("student-page")
}

func (f *peopleFlags) check(loaded *format.Loaded, job publish.Job) (err error) {
	for o, path := range f.asked {
		err = cmp.Or(err, publish.Check(loaded, job, o.Flag, path))
	}
	return err
}

// saveAsked writes those outputs, if the timetable is valid.
func (a *app) saveAsked(c *presenter, f *peopleFlags, job publish.Job) (failures error) {
	for o, path := range f.asked {
		if !c.hasValidTimetable() {
			a.warn(fmt.Sprintf("%s is not written: the %s needs a valid timetable", path, strings.ToLower(o.Title)))
			continue
		}
		job.Earlier = o.Earlier(path, filesNamed(f.flags))
		content := func(w io.Writer) error { return publish.For(o.Flag, path).Write(context.Background(), w, job) }
		failures = errors.Join(failures, a.save(c, o.Title, path, content))
	}
	return failures
}

func registerTimezone(flags *pflag.FlagSet, name *string) {
	flags.StringVar(name, "timezone", "", "`ZONE` of the slots for an .ics file, such as Europe/London (default: the times as they stand, in any zone)")
}

// zone reads --timezone. Without it, it is that of the about sheet, or nil.
func (a *app) zone(p *problem, name string, used bool) (*time.Location, error) {
	zone, err := sheets.Zone(name)
	if zone != nil && !used {
		a.warn("--timezone has no effect without an .ics output")
	}
	return cmp.Or(zone, p.Zone), asUsage(err)
}

func (a *app) tellBackups(backups []string) {
	for _, backup := range backups {
		a.tell(backup)
	}
}

// writeOutput writes a file, and tells of any backup.
func (a *app) writeOutput(path string, content func(io.Writer) error) error {
	backup, err := publish.Replace(path, content)
	if backup != "" {
		a.tell(backup)
	}
	return err
}

// save writes a file, and names it in the result.
func (a *app) save(c *presenter, what, path string, content func(io.Writer) error) error {
	err := a.writeOutput(path, content)
	if err == nil {
		c.addOutput(what, path)
	}
	return err
}
