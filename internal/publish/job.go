package publish

import (
	"context"
	"io"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/report"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/system/paths"
)

// Audience says who may see an output.
type Audience string

// Only what is Public is free of students' ids and needs.
const (
	Public   Audience = "public"
	Office   Audience = "office"
	Handover Audience = "handover" // from the page to the command line
)

// Need is the least that an output asks of the timetable.
type Need int

// The needs. Those after Valid include it.
const (
	Nothing  Need = iota
	Complete      // an invalid one is then named so
	Valid
	Compared // the job has Changes
	Proven   // the job has a Certificate
)

// Output is one kind of file. The page lists it by its Title. The command takes the first with the ending
// that -o is given, or else gives it its Flag.
type Output struct {
	Stem, Ending       string
	Flag               string // of solve and report
	Title, Description string
	Audience           Audience
	Needs              Need
	// Opening is a pattern that the start of such a file has, so that it needs no backup. Tables go by their header.
	Opening string
	// Updates is the stem and the ending of the calendars whose events it takes up, if it has any.
	Updates string
	// Refuses says why a problem cannot have it, and Usual whether the page offers it. Either may be nil.
	Refuses func(Job) error
	Usual   func(*ettp.Instance) bool
	Write   func(ctx context.Context, w io.Writer, job Job) error
}

// Refusal says why a job cannot have the output, whatever its timetable.
func (o Output) Refusal(job Job) error {
	if o.Refuses == nil {
		return nil
	}
	return asRefusal(o.Refuses(job))
}

// Job is what an output is made from.
type Job struct {
	report.Input
	Zone    *time.Location // of the slots; may be nil
	Earlier []string       // calendars whose events a new one updates
	Changes *changes.List

	// Only the page has these.
	SameSession  bool // of the Earlier
	Certificate  []byte
	WriteProblem func(context.Context, io.Writer) error
}

func (j Job) solution() ettp.Solution { return ettp.Solution{Timetable: j.Timetable, Rooms: j.Rooms} }

func (j Job) calendar() format.ICS {
	return format.ICS{Zone: j.Zone, Rooms: j.Rooms, Earlier: j.Earlier, SameSession: j.SameSession}
}

// Endings lists those that a flag takes, or with "", that -o does.
func Endings(flag string) (endings []string) {
	for _, o := range Outputs {
		if o.Flag == flag && o.Needs <= Valid && !slices.Contains(endings, o.Ending) {
			endings = append(endings, o.Ending)
		}
	}
	return endings
}

// Flagged lists the first output of each flag.
func Flagged() []Output {
	flagged := slices.DeleteFunc(slices.Clone(Outputs), func(o Output) bool { return o.Flag == "" })
	return slices.CompactFunc(flagged, func(a, b Output) bool { return a.Flag == b.Flag })
}

// For returns the output that a flag writes to a path. A device, which has no ending, gets a .sol file.
func For(flag, path string) Output {
	if !slices.Contains(Endings(flag), paths.Ending(path)) {
		flag, path = "", ".sol"
	}
	return Outputs[slices.IndexFunc(Outputs, func(o Output) bool { return o.Flag == flag && o.Ending == paths.Ending(path) })]
}

// ChangesEndings lists those that diff writes.
func ChangesEndings() (endings []string) {
	for _, o := range Outputs {
		if o.Needs == Compared {
			endings = append(endings, o.Ending)
		}
	}
	return endings
}

// ForChanges takes a path with one of them.
func ForChanges(path string) Output {
	return Outputs[slices.IndexFunc(Outputs, func(o Output) bool { return o.Needs == Compared && o.Ending == paths.Ending(path) })]
}

// Check refuses, before any work, a file that a flag could not or should not write.
func Check(loaded *format.Loaded, job Job, flag, path string) error {
	endings := Endings(flag)
	if flag == "" && isDevice(path) {
		endings = nil
	}
	if err := For(flag, path).Refusal(job); err != nil {
		return err
	}
	return CheckOutput(loaded, path, endings)
}
