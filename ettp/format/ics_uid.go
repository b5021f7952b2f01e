package format

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
)

// A calendar program knows an event by its UID, and takes a second copy for an update
// only if its SEQUENCE is higher. A problem need not have a name, so a UID is made of
// what edits seldom change: EXAM-SESSION@ettp-cg, each part a hash.

const uidDomain = "@ettp-cg"

// sequenceEpoch keeps a count of seconds within the 31 bits of SEQUENCE until 2093.
var sequenceEpoch = time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC)

// The properties of a calendar that say which session it is of.
const (
	keyProperty  = "X-ETTP-CG-SESSION"
	nameProperty = "X-WR-CALNAME"
)

// named begins the key of a session that has a name.
const named = "#"

// earlierCalendar is what an update needs to know of a calendar file.
type earlierCalendar struct {
	key, name   string            // either may be missing
	first, last string            // starts of its events
	uids        map[string]string // by their first part
}

type earlierEvent struct {
	sequence int64
	facts    []string // the lines whose change makes a new version of it
}

var unfold = strings.NewReplacer("\r\n ", "", "\n ", "")

// recall reads the earlier calendars. A new SEQUENCE follows the clock, because the copy that
// a calendar program holds may be one we cannot see. It also passes those we can.
func (c *draft) recall() {
	c.known, c.next = map[string]earlierEvent{}, max(c.now.Unix()-sequenceEpoch.Unix(), 0)
	for _, text := range c.Earlier {
		calendar, uid, event := earlierCalendar{uids: map[string]string{}}, "", earlierEvent{}
		for line := range strings.Lines(unfold.Replace(text)) {
			line = strings.TrimRight(line, "\r\n")
			switch name, value, _ := strings.Cut(line, ":"); name {
			case keyProperty:
				if validKey.MatchString(value) {
					calendar.key = value
				}
			case nameProperty:
				calendar.name = value
			case "UID":
				if uid = strings.TrimSpace(value); strings.HasSuffix(uid, uidDomain) && uid == icsText(uid) {
					calendar.uids[examPart(uid)] = uid
				}
			case "SEQUENCE":
				event.sequence, _ = strconv.ParseInt(strings.TrimSpace(value), 10, 32) // what is no number counts as 0
				c.next = min(max(c.next, event.sequence+1), math.MaxInt32)
			case "DTSTART":
				calendar.first, calendar.last = min(cmp.Or(calendar.first, value), value), max(calendar.last, value)
				fallthrough
			case "DTEND", "SUMMARY", "LOCATION":
				event.facts = append(event.facts, line)
			case "END":
				if known, twice := c.known[uid]; !twice || known.sequence < event.sequence {
					c.known[uid] = event
				}
				uid, event = "", earlierEvent{}
			}
		}
		c.earlier = append(c.earlier, calendar)
	}
	c.session = c.sessionKey()
}

var validKey = regexp.MustCompile(`^[#\w ]{1,50}$`)

// sessionKey is that of an earlier calendar of the same days, unless the two have different names.
// Otherwise it comes from the session's name and its time of year.
func (c *draft) sessionKey() string {
	name, slots := icsText(c.in.Edition.Session), c.in.Slots
	from, to := slots[0].Start.AddDate(0, 0, -1).Format(icsLayout), slots[len(slots)-1].Start.AddDate(0, 0, 1).Format(icsLayout)
	for _, e := range c.earlier {
		sameName := name == "" || e.name == "" || strings.EqualFold(name, e.name)
		if e.first != "" && (c.SameSession || sameName && e.first <= to && from <= e.last) {
			return cmp.Or(e.key, termOf(c.in)) // calendars without a key all go by the term
		}
	}
	key := termOf(c.in)
	// Many resits of May and June are held in July, and one that is cut from the main session has its name too.
	if middle := slots[len(slots)/2].Start; middle.Month() == time.July {
		key = middle.Format("January 2006")
	}
	if name == "" {
		return key
	}
	hash := sha256.Sum256([]byte(strings.ToLower(name)))
	return fmt.Sprintf("%s%x %s", named, hash[:8], key)
}

func examPart(uid string) string {
	part, _, _ := strings.Cut(uid, "-")
	return part
}

// eventUIDs gives each exam its UID in the first earlier calendar of the same problem, or else a fresh one.
func (c *draft) eventUIDs() []string {
	in := c.in
	uids := make([]string, len(in.Exams))
	for e, exam := range in.Exams {
		// Calendars are published, so they get too little of a student's id to work it out from.
		var studentHash [sha256.Size]byte
		if !strings.HasPrefix(c.session, named) {
			studentHash = sha256.Sum256([]byte(lowestCandidate(in, e)))
		}
		examHash, sessionHash := sha256.Sum256([]byte(exam.ID)), sha256.Sum256(fmt.Appendf(nil, "%q %s %x", exam.ID, c.session, studentHash[:2]))
		uids[e] = fmt.Sprintf("%x-%x%s", examHash[:8], sessionHash[:8], uidDomain)
	}
	for _, calendar := range c.earlier {
		if calendar.lend(in, uids, c.SameSession) {
			break
		}
	}
	return uids
}

// lend puts the calendar's UIDs in place of fresh ones, if it is of the same problem:
// if at least a tenth of the exams in both have the same UID anyway.
func (c earlierCalendar) lend(in *ettp.Instance, uids []string, vouched bool) bool {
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
	if len(known) == 0 || !vouched && 10*agreeing < len(known) {
		return false
	}
	for e, uid := range known {
		uids[e] = uid
	}
	return true
}

// personalUID is that of an exam in one student's calendar. Its first part is no exam's, so it is never lent.
func (c *draft) personalUID(e, student int) string {
	hash := sha256.Sum256(fmt.Appendf(nil, "%q %s %q", c.in.Exams[e].ID, c.session, c.in.Students[student].ID))
	return fmt.Sprintf("student-%x%s", hash[:16], uidDomain)
}

// versionOneUID is the UID that the first release gave an exam.
func versionOneUID(in *ettp.Instance, e int) string {
	hash := sha256.Sum256(fmt.Appendf(nil, "%q %s %q", in.Name, in.Slots[0].Start.Format("2006-01"), in.Exams[e].ID))
	return fmt.Sprintf("%x%s", hash[:16], uidDomain)
}

// termOf tells a session from the next. It goes by the middle slot,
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
