package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"
	_ "time/tzdata" // for --timezone on a machine without zone files

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/paths"
	"ettp-cg/internal/people"
)

func registerTimezone(flags *pflag.FlagSet, name *string) {
	flags.StringVar(name, "timezone", "", "`ZONE` of the slots for an .ics file, such as Europe/London (default: the times as they stand, in any zone)")
}

// zone reads --timezone, and is nil without it.
func (a *app) zone(name string, used bool) (*time.Location, error) {
	if name == "" {
		return nil, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return nil, usage(fmt.Sprintf("unknown time zone %q: give a name such as Europe/London, America/New_York or UTC", name))
	}
	if !used {
		a.warn("--timezone has no effect without an .ics output")
	}
	return zone, nil
}

// everyone stands in for a student.
const everyone = -1

type calendarFile struct {
	Student string `json:"student"`
	File    string `json:"file"`
	index   int
}

// planCalendars names and checks the files to write, which are none without an output.
func planCalendars(loaded *format.Loaded, output string, who int, timetable string) ([]calendarFile, error) {
	in := loaded.Instance
	switch {
	case output == "":
		return nil, nil
	case !in.Dated():
		return nil, asUsage(format.ErrNoDates)
	case who != everyone:
		return []calendarFile{{Student: in.Students[who].ID, File: output, index: who}}, checkOutput(loaded, output, []string{".ics"})
	case paths.Ending(output) == ".ics":
		return nil, usage("one calendar needs a student's ID; for everyone's, give a folder")
	}
	var files []calendarFile
	for k, name := range people.CalendarNames(in.Students) {
		file := calendarFile{Student: in.Students[k].ID, File: filepath.Join(output, name), index: k}
		files = append(files, file)
		// Only a file that is there, as a link, can be an input: no reader takes up a new .ics file.
		if isRegular(file.File) {
			if err := checkHarmless(loaded, file.File, []string{timetable}); err != nil {
				return nil, err
			}
		}
	}
	return files, nil
}

// leftOver lists the calendars of ours in a folder that are not among the files, such as those of students who have left.
func leftOver(folder string, files []calendarFile) (others []string) {
	written := map[string]bool{}
	for _, file := range files {
		written[filepath.Base(file.File)] = true
	}
	entries, _ := os.ReadDir(folder) // it has just been written to
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if written[entry.Name()] || paths.Ending(path) != ".ics" {
			continue
		}
		if text, _ := format.ReadText(path); strings.Contains(text, "@ettp-cg") && !strings.Contains(text, "\nDESCRIPTION:") { // the shared one has descriptions
			others = append(others, path)
		}
	}
	return others
}

func writeCalendars(ctx context.Context, files []calendarFile, in *ettp.Instance, solution ettp.Solution, zone *time.Location) error {
	const atOnce = 16 // each file waits for the disk
	write, err := format.ICS{Zone: zone, Rooms: solution.Rooms}.Personal(in, solution.Timetable, time.Now())
	if err != nil {
		return asUsage(err)
	}
	if err := os.MkdirAll(filepath.Dir(files[0].File), 0o777); err != nil {
		return asUsage(err)
	}
	if err := format.CheckWritable(files[0].File); err != nil {
		return asUsage(err)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for _, file := range files {
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			return format.WriteFile(file.File, func(w io.Writer) error { return write(w, file.index) })
		})
	}
	return group.Wait()
}
