package ettp

import (
	"slices"
	"strings"
	"time"
)

// Edition tells one published timetable from another. Any part may be missing.
type Edition struct {
	// Session is a name such as "June 2027". It also keeps the calendars of two sessions apart.
	Session string
	Version string // such as "version 2"
	Date    time.Time
}

// Stamp is the version and the date, as in "version 2, 14 May 2027".
func (e Edition) Stamp() string {
	parts := []string{e.Version, ""}
	if !e.Date.IsZero() {
		parts[1] = e.Date.Format("2 January 2006")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// Title is the session's name, or else the instance's.
func (in *Instance) Title() string {
	if in.Edition.Session != "" {
		return in.Edition.Session
	}
	return in.Name
}

// Place is where a student sits an exam.
type Place struct{ Room int }
