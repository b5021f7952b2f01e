package publish

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strings"
	"time"

	"ettp-cg/internal/model/seating"
)

var (
	//go:embed finder.html
	finderSource string
	//go:embed finder.js
	finderScript string

	finderPage = template.Must(template.New("finder").Parse(finderSource))
)

// publicExam is what anyone may know of an exam.
type publicExam struct {
	seating.Entry
	Day   string
	Event string // in the public calendar
}

// writeFinder writes the page for students. Like the calendar, it shows neither extra time nor the rooms for a need.
func writeFinder(w io.Writer, job Job) error {
	in, tt := job.Instance, job.Timetable
	var calendar strings.Builder
	if in.Dated() {
		if err := job.calendar().Write(&calendar, in, tt, time.Now()); err != nil {
			return err
		}
	}
	const begin = "\r\nBEGIN:VEVENT"
	events := strings.Split(strings.TrimSuffix(calendar.String(), "\r\nEND:VCALENDAR\r\n"), begin)
	var exams []publicExam
	for e, published := range seating.Publish(in, job.Rooms) {
		exam := publicExam{Entry: seating.Seat{Student: Everyone, Exam: e, Slot: tt[e], Room: seating.NoRoom}.Entry(in), Day: in.SlotName(tt[e])}
		exam.Room = published.Where(in)
		if in.Dated() {
			exam.Day, exam.Event = in.Slots[tt[e]].Start.Format("Monday 2 January 2006"), begin+events[e+1]
		}
		exams = append(exams, exam)
	}
	slices.SortFunc(exams, func(a, b publicExam) int { return cmp.Or(a.Slot-b.Slot, seating.CompareIDs(a.Exam, b.Exam)) })
	return finderPage.Execute(w, struct {
		Name, Stamp, Calendar string
		Exams                 []publicExam
		Script                template.JS
	}{in.Title(), in.Edition.Stamp(), events[0], exams, template.JS(finderScript)})
}
