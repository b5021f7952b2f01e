package publish

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/system/paths"
)

// Everyone stands in for a student's index.
const Everyone = -1

// CalendarFile is where one student's calendar goes.
type CalendarFile struct {
	Student string `json:"student"`
	File    string `json:"file"`
	index   int
}

// PlanCalendars names and checks the files to write, which are none without an output.
func PlanCalendars(loaded *format.Loaded, output string, who int, timetable string) ([]CalendarFile, error) {
	in := loaded.Instance
	switch {
	case output == "":
		return nil, nil
	case !in.Dated():
		return nil, asRefusal(format.ErrNoDates)
	case who != Everyone:
		return []CalendarFile{{Student: in.Students[who].ID, File: output, index: who}}, CheckOutput(loaded, output, []string{".ics"})
	case paths.Ending(output) == ".ics":
		return nil, refuse("one calendar needs a student's ID; for everyone's, give a folder")
	}
	var files []CalendarFile
	for k, name := range calendarNames(in.Students) {
		file := CalendarFile{Student: in.Students[k].ID, File: filepath.Join(output, name), index: k}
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

// LeftOver lists the calendars of ours in a folder that are not among the files, such as those of students who have left.
func LeftOver(folder string, files []CalendarFile) (others []string) {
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

// WriteCalendars writes the files that PlanCalendars has named, and returns a sentence on each backup. The zone may be nil.
func WriteCalendars(ctx context.Context, files []CalendarFile, in *ettp.Instance, solution ettp.Solution, zone *time.Location) ([]string, error) {
	const atOnce = 16 // each file waits for the disk
	const mostNamed = 5
	var earlier []string
	for _, file := range files {
		earlier = append(earlier, EarlierAt(file.File)...)
	}
	write, err := format.ICS{Zone: zone, Rooms: solution.Rooms, Earlier: earlier}.Personal(in, solution.Timetable, time.Now())
	if err == nil {
		err = cmp.Or(os.MkdirAll(filepath.Dir(files[0].File), 0o777), format.CheckWritable(files[0].File))
	}
	if err != nil {
		return nil, asRefusal(err)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	backups := make([]string, len(files))
	for k, file := range files {
		group.Go(func() (err error) {
			if ctx.Err() == nil {
				backups[k], err = Replace(file.File, func(w io.Writer) error { return write(w, file.index) })
			}
			return cmp.Or(err, ctx.Err())
		})
	}
	err = group.Wait()
	backups = slices.DeleteFunc(backups, func(sentence string) bool { return sentence == "" })
	if len(backups) > mostNamed {
		backups = []string{fmt.Sprintf("%s, and likewise %d more", backups[0], len(backups)-1)}
	}
	return backups, err
}

var (
	unsafeInName = regexp.MustCompile(`^[^A-Za-z0-9]|[^A-Za-z0-9_.@-]`)
	deviceName   = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`) // on Windows
)

// calendarNames gives ID.ics where that is safe, and distinct on a disk that ignores case.
// Any other name ends in a hash of the id.
func calendarNames(students []ettp.Student) []string {
	const longest, hashBytes = 100, 8
	uses := map[string]int{}
	for _, s := range students {
		uses[strings.ToLower(s.ID)]++
	}
	names := make([]string, len(students))
	for k, s := range students {
		name := unsafeInName.ReplaceAllString(s.ID, "_")
		name = name[:min(len(name), longest)]
		if deviceName.MatchString(name) {
			name = "_" + name
		}
		if name != s.ID || name == "" || uses[strings.ToLower(s.ID)] > 1 {
			hash := sha256.Sum256([]byte(s.ID))
			name += fmt.Sprintf("+%x", hash[:hashBytes])
		}
		names[k] = name + ".ics"
	}
	return names
}

// CalendarsIn returns the text of a calendar, or of each in an archive. What cannot be read holds none.
func CalendarsIn(data []byte) (texts []string) {
	const mostBytes = 1 << 20 // of one student's
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && len(data) > 0 {
		return []string{string(data)}
	}
	for k := 0; err == nil && k < len(archive.File); k++ {
		if file, err := archive.File[k].Open(); err == nil {
			text, _ := io.ReadAll(io.LimitReader(file, mostBytes))
			texts = append(texts, string(text))
		}
	}
	return texts
}

// Earlier returns the calendars whose events an output takes up. The page for students has those of the shared
// calendar, which the run has written, or which lies beside a timetable that it was given.
func (o Output) Earlier(path string, named NamedFiles) []string {
	files := []string{path}
	if o.Updates == sharedCalendar {
		for _, beside := range slices.Concat(named.Outputs, named.Start, named.Inputs) {
			files = append(files, stem(beside)+".ics")
		}
	}
	return EarlierAt(files...)
}

// EarlierAt returns the calendars in those of some files that are there.
func EarlierAt(files ...string) (texts []string) {
	for _, path := range files {
		if ending := paths.Ending(path); isRegular(path) && (ending == ".ics" || ending == ".zip") {
			data, _ := format.ReadFile(path)
			texts = append(texts, CalendarsIn(data)...)
		}
	}
	return texts
}
