package format

import (
	"crypto/sha256"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
)

// A calendar program knows an event by its UID, and takes a second copy for an update
// only if its SEQUENCE is higher. A problem has no id of its own, so a UID is made of
// what edits seldom change: EXAM-SESSION@ettp-cg, each part a hash.

const uidDomain = "@ettp-cg"

// sequenceEpoch keeps a count of seconds within the 31 bits of SEQUENCE until 2093.
var sequenceEpoch = time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC)

// earlierCalendar is what an update needs to know of a calendar file.
type earlierCalendar struct {
	uids     map[string]string // by their first part
	sequence int64             // the highest
}

func parseEarlier(text string) earlierCalendar {
	calendar := earlierCalendar{uids: map[string]string{}}
	for line := range strings.Lines(text) { // our UIDs are too short to be folded
		name, value, _ := strings.Cut(strings.TrimSpace(line), ":")
		switch name {
		case "UID":
			if strings.HasSuffix(value, uidDomain) && value == icsText(value) {
				calendar.uids[examPart(value)] = value
			}
		case "SEQUENCE":
			n, _ := strconv.ParseInt(value, 10, 32) // what is no number counts as 0
			calendar.sequence = max(calendar.sequence, n)
		}
	}
	return calendar
}

func examPart(uid string) string {
	part, _, _ := strings.Cut(uid, "-")
	return part
}

// sequence follows the clock, because the copy that a calendar program holds may be
// one we cannot see. It also passes those we can.
func sequence(now time.Time, earlier []earlierCalendar) int64 {
	n := max(now.Unix()-sequenceEpoch.Unix(), 0)
	for _, calendar := range earlier {
		n = max(n, calendar.sequence+1)
	}
	return min(n, math.MaxInt32)
}

// eventUIDs gives each exam its UID in the first earlier calendar of the same problem, or else a fresh one.
func eventUIDs(in *ettp.Instance, earlier []earlierCalendar) []string {
	uids := make([]string, len(in.Exams))
	term := termOf(in)
	for e, exam := range in.Exams {
		examHash := sha256.Sum256([]byte(exam.ID))
		// Calendars are published, so they get too little of a student's id to work it out from.
		studentHash := sha256.Sum256([]byte(lowestCandidate(in, e)))
		sessionHash := sha256.Sum256(fmt.Appendf(nil, "%q %s %x", exam.ID, term, studentHash[:2]))
		uids[e] = fmt.Sprintf("%x-%x%s", examHash[:8], sessionHash[:8], uidDomain)
	}
	for _, calendar := range earlier {
		if calendar.lend(in, uids) {
			break
		}
	}
	return uids
}

// lend puts the calendar's UIDs in place of fresh ones, if it is of the same problem:
// if at least a tenth of the exams in both have the same UID anyway.
func (c earlierCalendar) lend(in *ettp.Instance, uids []string) bool {
	known := map[int]string{}
	agreeing := 0
	for e, fresh := range uids {
		if uid, found := c.uids[examPart(fresh)]; found {
			known[e] = uid
			if uid == fresh {
				agreeing++
			}
		} else if uid := versionOneUID(in, e); c.uids[examPart(uid)] == uid {
			known[e] = uid
			agreeing++
		}
	}
	if agreeing == 0 || 10*agreeing < len(known) {
		return false
	}
	for e, uid := range known {
		uids[e] = uid
	}
	return true
}

// personalUID is that of an exam in one student's calendar. Its first part is no exam's, so it is never lent.
func personalUID(in *ettp.Instance, e, student int) string {
	hash := sha256.Sum256(fmt.Appendf(nil, "%q %s %q", in.Exams[e].ID, termOf(in), in.Students[student].ID))
	return fmt.Sprintf("student-%x%s", hash[:16], uidDomain)
}

// versionOneUID is the UID that the first release gave an exam.
func versionOneUID(in *ettp.Instance, e int) string {
	hash := sha256.Sum256(fmt.Appendf(nil, "%q %s %q", in.Name, in.Slots[0].Start.Format("2006-01"), in.Exams[e].ID))
	return fmt.Sprintf("%x%s", hash[:16], uidDomain)
}

// termOf tells a session from the next, and from its resits. It goes by the middle slot,
// which an added day hardly moves, and cuts the year where few sessions have their middle.
func termOf(in *ettp.Instance) string {
	year, month, _ := in.Slots[len(in.Slots)/2].Start.Date()
	switch {
	case month < time.April:
		return fmt.Sprintf("October %d", year-1)
	case month < time.August:
		return fmt.Sprintf("April %d", year)
	case month < time.October:
		return fmt.Sprintf("August %d", year)
	}
	return fmt.Sprintf("October %d", year)
}

// lowestCandidate tells apart exams of one code in unrelated problems, whatever the order of the rows.
func lowestCandidate(in *ettp.Instance, e int) string {
	lowest := ""
	for k, s := range in.Candidates(e) {
		if k == 0 || in.Students[s].ID < lowest {
			lowest = in.Students[s].ID
		}
	}
	return lowest
}
