package publish

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"

	"ettp-cg/ettp"
)

var (
	unsafeInName = regexp.MustCompile(`^[^A-Za-z0-9]|[^A-Za-z0-9_.@-]`)
	deviceName   = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`) // on Windows
)

// CalendarNames gives ID.ics where that is safe, and distinct on a disk that ignores case.
// Any other name ends in a hash of the id.
func CalendarNames(students []ettp.Student) []string {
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
