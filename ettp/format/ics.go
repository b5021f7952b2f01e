package format

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/system/phrase"
)

// ErrNoDates says that a calendar file was asked of slots without dates.
var ErrNoDates = errors.New("a calendar file needs slots with dates: add a slots sheet")

const (
	icsLayout    = "20060102T150405"
	usualMinutes = 120 // of an exam with neither a duration nor a slot length
	icsLineBytes = 75
)

// ICS says how a timetable is written as iCalendar (RFC 5545) events.
type ICS struct {
	// Zone is where the slots' times are meant; they are then written as UTC.
	// Without it they float: a calendar program shows them as they stand, in any zone.
	Zone *time.Location
	// Earlier holds the text of calendars that this one may update. The first that is of the same problem passes
	// on its UIDs, whatever enrolments have changed. An event that is as it was there keeps its SEQUENCE.
	Earlier []string
	// SameSession vouches that those are of this session, whatever has become of its name and its dates.
	SameSession bool
	// Rooms are those of the timetable, if it has any. They become each event's LOCATION.
	Rooms [][]ettp.Share
}

// WriteICS writes a complete timetable as iCalendar events in local time; see [ICS.Write].
func WriteICS(w io.Writer, in *ettp.Instance, tt ettp.Timetable, now time.Time) error {
	return ICS{}.Write(w, in, tt, now)
}

// Write writes one event for each exam of a complete timetable. An exam keeps its UID
// when it moves, and its SEQUENCE then rises, so importing again updates the event.
// The calendar is for publishing, so it shows neither extra time nor the rooms for a need.
func (c ICS) Write(w io.Writer, in *ettp.Instance, tt ettp.Timetable, now time.Time) error {
	calendar, err := c.open(in, tt, now)
	if err != nil {
		return err
	}
	var events []event
	published := seating.Publish(in, c.Rooms)
	for e, uid := range calendar.eventUIDs() {
		next := event{uid: uid, exam: e, location: published[e].Where(in)}
		if !published[e].Veiled {
			next.description = phrase.Sprintf("%d student{s}", len(in.Candidates(e)))
		}
		events = append(events, next)
	}
	return calendar.write(w, events)
}

// Personal returns a function that writes the calendar of one student, with their own
// rooms and end times. Its events are apart from those of Write and of other students.
func (c ICS) Personal(in *ettp.Instance, tt ettp.Timetable, now time.Time) (func(w io.Writer, student int) error, error) {
	calendar, err := c.open(in, tt, now)
	if err != nil {
		return nil, err
	}
	seats := make([][]seating.Seat, len(in.Students))
	for _, seat := range seating.Seats(in, ettp.Solution{Timetable: tt, Rooms: c.Rooms}) {
		seats[seat.Student] = append(seats[seat.Student], seat)
	}
	return func(w io.Writer, student int) error {
		if student < 0 || student >= len(seats) {
			return errors.New("there is no such student")
		}
		var events []event
		for _, seat := range seats[student] {
			uid := calendar.personalUID(seat.Exam, student)
			events = append(events, event{uid: uid, exam: seat.Exam, provision: in.Provisions[student], location: seat.Entry(in).Room})
		}
		return calendar.write(w, events)
	}, nil
}

// draft is a timetable that is ready to be written.
type draft struct {
	ICS
	in      *ettp.Instance
	tt      ettp.Timetable
	now     time.Time
	starts  []time.Time
	earlier []earlierCalendar

	session string                  // the key in its UIDs
	known   map[string]earlierEvent // by UID: the latest copy
	next    int64                   // the SEQUENCE of an event that has changed
}

type event struct {
	exam                       int
	provision                  ettp.Provision
	uid, location, description string
}

func (c ICS) open(in *ettp.Instance, tt ettp.Timetable, now time.Time) (*draft, error) {
	if !in.Dated() {
		return nil, ErrNoDates
	}
	if err := checkSolution(in, ettp.Solution{Timetable: tt, Rooms: c.Rooms}); err != nil {
		return nil, err
	}
	starts, err := c.starts(in)
	if err != nil {
		return nil, err
	}
	opened := &draft{ICS: c, in: in, tt: tt, now: now, starts: starts}
	opened.recall()
	return opened, nil
}

func (c *draft) write(w io.Writer, events []event) error {
	lines := []string{"BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//ettp-cg//timetable 1//EN", keyProperty + ":" + c.session}
	if name := c.in.Edition.Session; name != "" {
		lines = append(lines, nameProperty+":"+icsText(name))
	}
	if stamp := c.in.Edition.Stamp(); stamp != "" {
		lines = append(lines, "X-WR-CALDESC:"+icsText(stamp))
	}
	for _, e := range events {
		exam, start := c.in.Exams[e.exam], c.starts[c.tt[e.exam]]
		minutes := e.provision.Minutes(cmp.Or(seating.Minutes(c.in, e.exam, c.tt[e.exam]), usualMinutes))
		facts := []string{
			"DTSTART:" + c.timeText(start),
			"DTEND:" + c.timeText(start.Add(time.Duration(minutes)*time.Minute)),
			"SUMMARY:" + icsText(strings.TrimSpace(exam.ID+" "+exam.Title)),
		}
		if e.location != "" {
			facts = append(facts, "LOCATION:"+icsText(e.location))
		}
		sequence := c.next
		if earlier := c.known[e.uid]; slices.Equal(earlier.facts, facts) {
			sequence = earlier.sequence
		}
		lines = append(lines, "BEGIN:VEVENT", "UID:"+e.uid, fmt.Sprint("SEQUENCE:", sequence), "DTSTAMP:"+c.now.UTC().Format(icsLayout)+"Z")
		lines = append(lines, facts...)
		if e.description != "" {
			lines = append(lines, "DESCRIPTION:"+e.description)
		}
		lines = append(lines, "END:VEVENT")
	}
	out := bufio.NewWriter(w)
	for _, line := range append(lines, "END:VCALENDAR") {
		_, _ = out.WriteString(fold(line)) // Flush reports any error
	}
	return out.Flush()
}

// starts places the slots' wall-clock times in the zone.
func (c ICS) starts(in *ettp.Instance) ([]time.Time, error) {
	starts := make([]time.Time, len(in.Slots))
	for t, slot := range in.Slots {
		wall := slot.Start.Format(icsLayout)
		start, err := time.ParseInLocation(icsLayout, wall, cmp.Or(c.Zone, time.UTC))
		if err != nil {
			return nil, err
		}
		if start.Format(icsLayout) != wall {
			return nil, fmt.Errorf("%s does not exist in %s: the clocks skip that time", in.SlotName(t), c.Zone)
		}
		starts[t] = start
	}
	return starts, nil
}

func (c ICS) timeText(moment time.Time) string {
	if c.Zone == nil {
		return moment.Format(icsLayout)
	}
	return moment.UTC().Format(icsLayout) + "Z"
}

var icsEscapes = strings.NewReplacer(`\`, `\\`, ";", `\;`, ",", `\,`, "\n", `\n`)

func icsText(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' {
			return ' '
		}
		return r
	}, icsEscapes.Replace(text))
}

// fold breaks a long line into pieces, between characters.
func fold(line string) (folded string) {
	for len(line) > icsLineBytes {
		cut := icsLineBytes
		for cut > icsLineBytes-utf8.UTFMax && !utf8.RuneStart(line[cut]) {
			cut--
		}
		folded += line[:cut] + "\r\n"
		line = " " + line[cut:]
	}
	return folded + line + "\r\n"
}
