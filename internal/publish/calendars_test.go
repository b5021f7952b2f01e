package publish

import (
	"regexp"
	"strings"
	"testing"

	"ettp-cg/ettp"
)

func TestCalendarNamesAreSafeAndDistinct(t *testing.T) {
	long := strings.Repeat("x", 300)
	var students []ettp.Student
	for _, id := range []string{"S1", "ab", "AB", "../up", "a/b", "a_b", "a\\b", ".", "", "-o", "NUL", "con.1", "Zoë", "Zoé", long, long + "y"} {
		students = append(students, ettp.Student{ID: id})
	}
	names, seen := calendarNames(students), map[string]bool{}
	safe := regexp.MustCompile(`^[\w+][\w.@+-]{0,150}\.ics$`)
	for k, name := range names {
		if !safe.MatchString(name) || deviceName.MatchString(name) || seen[strings.ToLower(name)] {
			t.Errorf("%q gets %q", students[k].ID, name)
		}
		seen[strings.ToLower(name)] = true
	}
	if names[0] != "S1.ics" || names[5] != "a_b.ics" {
		t.Errorf("plain ids get %q and %q", names[0], names[5])
	}
}
