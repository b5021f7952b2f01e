package format

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"ettp-cg/ettp"
)

// ErrNoDates says that a calendar file was asked of slots without dates.
var ErrNoDates = errors.New("a calendar file needs slots with dates: add a slots sheet")

// WriteICS writes a complete timetable as iCalendar (RFC 5545) events in local time.
// An exam keeps its UID when it moves, so importing again updates it.
func WriteICS(w io.Writer, in *ettp.Instance, tt ettp.Timetable, now time.Time) error {
	if !in.Dated() {
		return ErrNoDates
	}
	if !tt.Complete(in) {
		return errIncomplete
	}
	const layout, usualMinutes = "20060102T150405", 120
	lines := []string{"BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//ettp-cg//timetable 1//EN"}
	for e, exam := range in.Exams {
		slot := in.Slots[tt[e]]
		end := slot.Start.Add(time.Duration(cmp.Or(exam.Minutes, slot.Minutes, usualMinutes)) * time.Minute)
		uid := sha256.Sum256(fmt.Appendf(nil, "%q %s %q", in.Name, in.Slots[0].Start.Format("2006-01"), exam.ID))
		lines = append(lines, "BEGIN:VEVENT",
			fmt.Sprintf("UID:%x@ettp-cg", uid[:16]),
			"DTSTAMP:"+now.UTC().Format(layout)+"Z",
			"DTSTART:"+slot.Start.Format(layout),
			"DTEND:"+end.Format(layout),
			"SUMMARY:"+icsText(strings.TrimSpace(exam.ID+" "+exam.Title)),
			fmt.Sprintf("DESCRIPTION:%d student(s)", len(in.Candidates(e))),
			"END:VEVENT")
	}
	out := bufio.NewWriter(w)
	for _, line := range append(lines, "END:VCALENDAR") {
		_, _ = out.WriteString(fold(line)) // Flush reports any error
	}
	return out.Flush()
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

// fold breaks a line into pieces of at most 75 bytes, between characters.
func fold(line string) (folded string) {
	for len(line) > 75 {
		cut := 75
		for cut > 70 && !utf8.RuneStart(line[cut]) {
			cut--
		}
		folded, line = folded+line[:cut]+"\r\n", " "+line[cut:]
	}
	return folded + line + "\r\n"
}
