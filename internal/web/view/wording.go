package view

import (
	"regexp"
	"strings"
)

// controls puts the page's controls in place of the flags that messages name.
var controls = strings.NewReplacer(
	"pass the flags of the right reading:", "choose the right reading below.",
	"--layout", "“Layout”",
	"--header-row", "“Header row”",
	"--student-column", "“Student column”",
	"--exam-column", "“Exam column”",
	"--status-column", "“Status column”",
	"--list-separator", "“Separator of lists”",
	"pass --sheets all", "write all under “Sheets of enrolments”",
	"--sheets", "“Sheets of enrolments”",
	"--encoding", "“Encoding”",
	"add a slots sheet, or give --slots", "make the calendar first",
	"under --objective clock", "when exams are spread by the clock",
)

func plain(message string) string { return controls.Replace(message) }

// Error words an error for the page.
func Error(err error) string { return plain(err.Error()) }

var (
	datedSlot = regexp.MustCompile(`slot \d+ \((\w{3} \d+ \w{3} \d\d:\d\d)\)`)
	singular  = regexp.MustCompile(`((?:^|[^\d.])1 (?:[a-z]+ )?[a-z]+)\(s\)`)
	plural    = regexp.MustCompile(`(\d (?:[a-z]+ )?[a-z]+)\(s\)`)
	// openers are the words of ours that begin messages. Any other may be an id, whose case matters.
	openers = regexp.MustCompile(`^(exams?|room|slot|student|no|a|at|each|all|for|the|left) `)
)

// fluent calls slots as the calendar does, and settles "student(s)".
func fluent(message string) string {
	message = datedSlot.ReplaceAllString(message, "$1")
	return plural.ReplaceAllString(singular.ReplaceAllString(message, "$1"), "${1}s")
}

func capital(message string) string {
	if !openers.MatchString(message) {
		return message
	}
	return strings.ToUpper(message[:1]) + message[1:]
}
