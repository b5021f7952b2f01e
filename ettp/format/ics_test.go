package format_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
)

var writtenAt = time.Date(2027, time.March, 1, 12, 0, 0, 0, time.UTC)

// session has the exams A, B and C, enrolments such as "s1:AB", and slots such as "2027-06-01 09:00".
func session(t *testing.T, name, enrolments string, starts ...string) *ettp.Instance {
	t.Helper()
	var students []ettp.Student
	for field := range strings.FieldsSeq(enrolments) {
		id, exams, _ := strings.Cut(field, ":")
		student := ettp.Student{ID: id}
		for _, letter := range exams {
			student.Exams = append(student.Exams, letter-'A')
		}
		students = append(students, student)
	}
	var slots []ettp.Slot
	for _, text := range starts {
		start, err := time.Parse("2006-01-02 15:04", text)
		if err != nil {
			t.Fatal(err)
		}
		slots = append(slots, ettp.Slot{Start: start})
	}
	in, err := ettp.NewInstance(t.Context(), name, []ettp.Exam{{ID: "A"}, {ID: "B"}, {ID: "C"}}, students, ettp.Calendar(slots))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// calendarOf puts the first exam in the first slot, and the others in the last.
func calendarOf(t *testing.T, in *ettp.Instance, c format.ICS, now time.Time) string {
	t.Helper()
	var text strings.Builder
	last := len(in.Slots) - 1
	if err := c.Write(&text, in, ettp.Timetable{0, last, last}, now); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func property(calendar, name string) (values []string) {
	for _, match := range regexp.MustCompile(`\n`+name+`:(.*)\r`).FindAllStringSubmatch(calendar, -1) {
		values = append(values, match[1])
	}
	return values
}

func TestWhichEditsKeepAnEventsUID(t *testing.T) {
	const enrolled, first, second = "s1:AB s2:BC s3:AC", "2027-06-01 09:00", "2027-06-02 09:00"
	published := calendarOf(t, session(t, "june", enrolled, first, second), format.ICS{}, writtenAt)
	for what, c := range map[string]struct {
		in            *ettp.Instance
		alone, beside int // UIDs kept without, and with, the published calendar
	}{
		"renamed":              {in: session(t, "final", enrolled, first, second), alone: 3, beside: 3},
		"a day in May":         {in: session(t, "june", enrolled, "2027-05-31 09:00", first, second), alone: 3, beside: 3},
		"rows in other order":  {in: session(t, "june", "s3:AC s2:BC s1:AB", first, second), alone: 3, beside: 3},
		"a late entry":         {in: session(t, "june", enrolled+" s4:ABC", first, second), alone: 3, beside: 3},
		"the lowest withdraws": {in: session(t, "june", "s1:B s2:BC s3:AC", first, second), alone: 2, beside: 3},
		"other students":       {in: session(t, "june", "t1:AB t2:BC t3:AC", first, second)},
		"the resits":           {in: session(t, "june", enrolled, "2027-08-23 09:00")},
		"resits in July":       {in: session(t, "june", enrolled, "2027-07-12 09:00")},
		"given a name":         {in: called("Summer", session(t, "june", enrolled, first, second)), beside: 3},
		"next year":            {in: session(t, "june", enrolled, "2028-06-01 09:00")},
	} {
		for earlier, want := range map[string]int{"": c.alone, published: c.beside} {
			uids := property(calendarOf(t, c.in, format.ICS{Earlier: []string{earlier}}, writtenAt), "UID")
			kept := 0
			for e, uid := range property(published, "UID") {
				if uids[e] == uid {
					kept++
				}
			}
			if kept != want || len(slices.Compact(slices.Sorted(slices.Values(uids)))) != 3 {
				t.Errorf("%s, with %d bytes of calendar: %d of %v kept, want %d", what, len(earlier), kept, uids, want)
			}
		}
	}
}

func TestEventsOfTheFirstReleaseAreUpdated(t *testing.T) {
	const uid = "1297abbce60467ca0351242094254f16@ettp-cg" // as that release wrote it for exam A
	in := session(t, "june", "s1:ABC", "2027-06-01 09:00")
	revised := calendarOf(t, in, format.ICS{Earlier: []string{"UID:" + uid + "\r\n"}}, writtenAt)
	if got := property(revised, "UID")[0]; got != uid {
		t.Errorf("the UID is %s", got)
	}
}

func called(name string, in *ettp.Instance) *ettp.Instance {
	in.Edition.Session = name
	return in
}

func TestANameKeepsSessionsApart(t *testing.T) {
	in := func(name, enrolments string) *ettp.Instance {
		return called(name, session(t, "june", enrolments, "2027-06-01 09:00"))
	}
	main := calendarOf(t, in("Main", "s1:ABC"), format.ICS{}, writtenAt)
	for what, c := range map[string]struct {
		calendar string
		same     bool
	}{
		"other students": {calendarOf(t, in("main", "t1:ABC"), format.ICS{}, writtenAt), true},
		"another name":   {calendarOf(t, in("Resits", "s1:ABC"), format.ICS{Earlier: []string{main}}, writtenAt), false},
		"resits in July": {calendarOf(t, called("Main", session(t, "june", "s1:ABC", "2027-07-12 09:00")), format.ICS{Earlier: []string{main}}, writtenAt), false},
		"renamed":        {calendarOf(t, in("Summer", "s1:ABC"), format.ICS{Earlier: []string{main}, SameSession: true}, writtenAt), true},
	} {
		if slices.Equal(property(c.calendar, "UID"), property(main, "UID")) != c.same {
			t.Errorf("%s: %v after %v", what, property(c.calendar, "UID"), property(main, "UID"))
		}
	}
}

func TestAJulySessionThatWasPublishedKeepsItsUIDs(t *testing.T) {
	in := session(t, "july", "s1:ABC", "2027-07-12 09:00")
	const uid = "559aead08264d579-bf91070dbac20337@ettp-cg" // as 9e6651c wrote it for exam A
	revised := calendarOf(t, in, format.ICS{Earlier: []string{"UID:" + uid + "\r\nDTSTART:20270712T090000\r\n"}}, writtenAt)
	if got := property(revised, "UID")[0]; got != uid {
		t.Errorf("the UID is %s", got)
	}
}

func TestSequenceRisesOnlyForAnEventThatHasChanged(t *testing.T) {
	in := session(t, "june", "s1:ABC", "2027-06-01 09:00", "2027-06-02 09:00")
	in.Exams[1].Title = strings.Repeat("A title that is folded, ", 5)
	published := calendarOf(t, in, format.ICS{}, writtenAt)
	before, _ := strconv.Atoi(property(published, "SEQUENCE")[0])
	in.Slots[0].Start = in.Slots[0].Start.Add(time.Hour)
	for what, c := range map[string]struct {
		calendar string
		rises    []int
	}{
		"a second later, alone": {calendarOf(t, in, format.ICS{}, writtenAt.Add(time.Second)), []int{1, 1, 1}},
		"with a slow clock":     {calendarOf(t, in, format.ICS{Earlier: []string{published}}, writtenAt.Add(-time.Hour)), []int{1, 0, 0}},
	} {
		for e, text := range property(c.calendar, "SEQUENCE") {
			if after, _ := strconv.Atoi(text); after != before+c.rises[e] {
				t.Errorf("%s: event %d goes from %d to %d", what, e, before, after)
			}
		}
	}
}

func TestZonesFollowSummerTime(t *testing.T) {
	zone, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	// The clocks go from 02:00 to 03:00 on 28 March 2027.
	calendar := calendarOf(t, session(t, "march", "s1:ABC", "2027-03-26 09:00", "2027-03-29 09:00"), format.ICS{Zone: zone}, writtenAt)
	got := slices.Concat(property(calendar, "DTSTART")[:2], property(calendar, "DTEND")[:2])
	if !slices.Equal(got, []string{"20270326T080000Z", "20270329T070000Z", "20270326T100000Z", "20270329T090000Z"}) {
		t.Errorf("the times are %v", got)
	}
	err = format.ICS{Zone: zone}.Write(&strings.Builder{}, session(t, "march", "s1:ABC", "2027-03-28 02:30"), ettp.Timetable{0, 0, 0}, writtenAt)
	if err == nil || !strings.Contains(err.Error(), "clocks skip") {
		t.Errorf("a time that does not exist gave %v", err)
	}
}
