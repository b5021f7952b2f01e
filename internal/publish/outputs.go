package publish

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/report"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/model/seating"
)

const sharedCalendar = "calendar.ics"

// Outputs is everything that can be made of a timetable, for the command and the page alike. To add one, add an entry.
var Outputs = []Output{
	{
		Stem: "report", Ending: ".html", Audience: Public, Needs: Valid, Opening: pageOpening,
		Title: "Report", Description: "The timetable as one page, to search, print or put on the web.",
		Write: func(_ context.Context, w io.Writer, job Job) error { return report.Write(w, job.Input) },
	},
	{
		Stem: "find-my-exams", Ending: ".html", Flag: "student-page", Updates: sharedCalendar, Audience: Public, Needs: Valid, Opening: pageOpening,
		Title: "Page for students", Description: "Students type their codes, and get their times and rooms. It suits a phone.",
		Write: func(_ context.Context, w io.Writer, job Job) error { return writeFinder(w, job) },
	},
	{
		Stem: "calendar", Ending: ".ics", Updates: sharedCalendar, Audience: Public, Needs: Valid, Refuses: needsDates, Opening: calendarOpening,
		Title: "Calendar", Description: "Every exam as an event, for Outlook and the like.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return job.calendar().Write(w, job.Instance, job.Timetable, time.Now())
		},
	},
	{
		Stem: "timetable", Ending: ".xlsx", Audience: Office, Needs: Complete,
		Title: "Timetable workbook", Description: "With the room plan, the costs and the hardest-hit students.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return format.WriteSolutionXLSX(w, job.Instance, job.Goal, job.solution())
		},
	},
	{
		Stem: "timetable", Ending: ".csv", Audience: Office, Needs: Complete,
		Title: "Timetable as CSV", Description: "A row for each exam, with all its rooms.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return format.WriteSolutionCSV(w, job.Instance, job.solution())
		},
	},
	{
		Stem: "seating", Ending: ".xlsx", Flag: "seating", Audience: Office, Needs: Valid,
		Title: "Seating list", Description: "Each student's exams, rooms and end times.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return sheets.WriteWorkbook(w, seatingList(job.Instance, job.solution()), sheets.About(job.Instance))
		},
	},
	{
		Stem: "seating", Ending: ".csv", Flag: "seating", Audience: Office, Needs: Valid,
		Title: "Seating list as CSV", Description: "The same, for a student record system.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return seatingList(job.Instance, job.solution()).WriteCSV(w)
		},
	},
	{
		Stem: "door-lists", Ending: ".html", Audience: Office, Needs: Valid,
		Title: "Report with door lists", Description: "Names who sits where, and who is hardest hit.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			job.DoorLists, job.ShowStudents = true, true
			return report.Write(w, job.Input)
		},
	},
	{
		Stem: "students", Ending: ".zip", Flag: "student-calendars", Updates: "students.zip", Audience: Office, Needs: Valid, Refuses: needsDates, Opening: calendarOpening,
		Title: "Students' calendars", Description: "One file for each student. Send each only their own.",
		Write: writePersonalCalendars,
	},
	{
		Stem: "changes", Ending: ".xlsx", Audience: Office, Needs: Compared,
		Title: "Whom to tell", Description: "A row for each student, for a mail merge, and a sheet of the exams.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return sheets.WriteWorkbook(w, append(job.Changes.Tables(job.Instance), sheets.About(job.Instance))...)
		},
	},
	{
		Stem: "changes", Ending: ".csv", Audience: Office, Needs: Compared,
		Title: "Whom to tell, as CSV", Description: "The rows for the mail merge alone.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return job.Changes.MailMerge(job.Instance).WriteCSV(w)
		},
	},
	{
		Stem: "changes", Ending: ".html", Audience: Office, Needs: Compared, Opening: pageOpening,
		Title: "Changes as a page", Description: "The exams, the costs and the students, to read or print.",
		Write: func(_ context.Context, w io.Writer, job Job) error { return job.Changes.WriteHTML(w, job.Instance) },
	},
	{
		Stem: "problem", Ending: ".xlsx", Audience: Handover,
		Title: "Problem workbook", Description: "Your sheets, with the calendar, the rules, the pins and every setting.",
		Write: func(ctx context.Context, w io.Writer, job Job) error { return job.WriteProblem(ctx, w) },
	},
	{
		Stem: "certificate", Ending: ".json", Audience: Handover, Needs: Proven,
		Title: "Certificate", Description: "The proof of a lower bound, for ettp-cg verify.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			_, err := w.Write(job.Certificate)
			return err
		},
	},
	{
		Stem: "timetable", Ending: ".sol", Audience: Handover, Needs: Complete, Opening: `^(\S+|".*") \d+\n`,
		Usual: func(in *ettp.Instance) bool { return len(in.Rooms) == 0 },
		Title: "Solution file", Description: "Each exam's slot number, as the benchmarks have it.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return format.WriteSol(w, job.Instance, job.Timetable)
		},
	},
	{
		Stem: "timetable", Ending: itc.SolutionEnding, Audience: Handover, Needs: Valid, Refuses: needsWholeRooms, Opening: `^\d+, *\d+\r?\n`,
		Usual: func(in *ettp.Instance) bool { return in.Objective == ettp.ITC2007 },
		Title: "Solution file", Description: "In the format of ITC 2007.",
		Write: func(_ context.Context, w io.Writer, job Job) error {
			return format.WriteSln(w, job.Instance, job.solution())
		},
	},
}

// needsDates also refuses a slot that the clocks skip in the zone.
func needsDates(job Job) error {
	if job.Zone == nil && job.Instance.Dated() {
		return nil
	}
	return format.ICS{Zone: job.Zone}.Write(io.Discard, job.Instance, make(ettp.Timetable, len(job.Instance.Exams)), time.Now())
}

// needsWholeRooms asks that every valid solution has one room for each exam.
func needsWholeRooms(job Job) error {
	in := job.Instance
	forAll := func(r ettp.Rule) bool { return rule.SpecOf(r.Kind).Whole && r.Weight == 0 && len(r.Exams) == 0 }
	roomless := func(e int) bool { return len(seating.OfExam(in, e)) == 0 }
	if len(in.Rooms) == 0 || !slices.ContainsFunc(in.Rules, forAll) || seating.AnyPrivate(in) || slices.ContainsFunc(in.Conflicts().Vertices(), roomless) {
		return errors.New("a .sln file would give each exam exactly one room, which this problem does not promise; use .csv or .xlsx")
	}
	return nil
}

func writePersonalCalendars(ctx context.Context, w io.Writer, job Job) error {
	now := time.Now()
	write, err := job.calendar().Personal(job.Instance, job.Timetable, now)
	if err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	for student, name := range calendarNames(job.Instance.Students) {
		// Setting up a compressor takes far longer than writing so small a file.
		file, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store, Modified: now})
		if err != nil {
			return err
		}
		if err := cmp.Or(write(file, student), ctx.Err()); err != nil {
			return err
		}
	}
	return archive.Close()
}

// seatingList has a row for each exam of each student. Without dates, it has the slot's number too.
func seatingList(in *ettp.Instance, solution ettp.Solution) cells.Table {
	header := []string{"student", "exam", "date", "start", "end", "room", "slot"}
	if in.Dated() {
		header = header[:len(header)-1]
	}
	t := cells.Table{Name: "seating", Numeric: []string{"slot"}, Rows: [][]string{header}}
	for _, seat := range seating.Seats(in, solution) {
		e := seat.Entry(in)
		row := []string{in.Students[seat.Student].ID, e.Exam, e.Date, e.Start, e.End, e.Room, strconv.Itoa(e.Slot)}
		t.Rows = append(t.Rows, row[:len(header)])
	}
	return t
}
