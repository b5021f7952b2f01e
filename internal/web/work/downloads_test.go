package work

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp/proof"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
)

// solved is a session after a run on a problem whose rules raise the bound.
func solved(t *testing.T) desk {
	d := open(t, file("enrolments.csv", "student,exam / private-1,A / private-1,B / private-2,B / private-2,C"),
		file("rules.csv", "rule,exams,when,weight / fixed,B,2, / at most,,1 in 5 days,3 / early,B,,1"))
	d.edit(week)
	d.solve(Request{})
	return d
}

func (d desk) download(key string) ([]byte, error) {
	return d.Download(d.t.Context(), d.revision, Order{Key: key, From: Usual, To: Usual})
}

func (d desk) text(key string) string {
	d.t.Helper()
	data, err := d.download(key)
	d.must(err)
	return string(data)
}

func (d desk) workbook() tabular.File {
	d.t.Helper()
	return tabular.File{Name: "problem.xlsx", Data: []byte(d.text("problem.xlsx"))}
}

func (d desk) verifyCertificate() {
	d.t.Helper()
	certificate, err := proof.Parse([]byte(d.text("certificate.json")))
	d.must(err)
	workbook, err := sheets.FromBytes(d.t.Context(), tabular.Options{}, d.workbook())
	d.must(err)
	problem, err := workbook.Read(d.t.Context())
	d.must(err)
	d.must(proof.Verify(d.t.Context(), problem.Instance, certificate))
}

func TestACertificateIsOfferedOnlyWithAWorkbookThatItVerifiesOn(t *testing.T) {
	session := solved(t)
	session.verifyCertificate()
	if !session.Snapshot().Certified {
		t.Error("the page is not told of the certificate")
	}
	session.must(session.Apply(session.Snapshot().Revision, Pin{Exam: 0, Pinned: true}))
	if _, err := session.download("certificate.json"); err == nil || !strings.Contains(err.Error(), "Remove the pins") {
		t.Errorf("with a pin: %v", err)
	}
	session.must(session.Apply(session.Snapshot().Revision, Pin{Exam: 0}))
	session.verifyCertificate()
}

func TestPublicWishesNameNoStudentAndNoFile(t *testing.T) {
	data, err := solved(t).download("report.html")
	page := string(data)
	if err != nil || !strings.Contains(page, "not met in 2 cases") || !strings.Contains(page, "exam B should be early") ||
		strings.Contains(page, "private-") || strings.Contains(page, ", line ") {
		t.Errorf("got %v, %s", err, page)
	}
}

// The lowest student of B leaves, which would give it another UID.
func TestACalendarKeepsTheEventsOfTheOneBefore(t *testing.T) {
	d := solved(t)
	uids := func() []string {
		data, err := d.download("calendar.ics")
		d.must(err)
		return regexp.MustCompile(`UID:\S+`).FindAllString(string(data), -1)
	}
	before := uids()
	later := file("enrolments.csv", "student,exam / private-1,A / private-2,B / private-2,C")
	d.must(d.Load(d.revision, Source{Name: "june", Files: []tabular.File{later}}, Reading{}))
	d.edit(week)
	d.solve(Request{})
	if after := uids(); len(before) != 3 || !slices.Equal(after, before) {
		t.Errorf("%v have become %v", before, after)
	}
}

func TestAnInvalidTimetableIsOnlyADraft(t *testing.T) {
	var offered []string
	for _, o := range open(t, export).edit(columns, week, Import(file("t.csv", "exam,slot / A,1 / B,1 / C,3 / D,4"))).Downloads(true) {
		if o.Obstacle == "" {
			offered = append(offered, o.File)
		}
	}
	if got := strings.Join(offered, " "); got != "june-timetable.invalid.xlsx june-timetable.invalid.csv june-problem.xlsx june-timetable.invalid.sol" {
		t.Errorf("got %s", got)
	}
}

func TestOnlyAChangedEventGetsANewSequence(t *testing.T) {
	d := drafted(t)
	sequences := func() (numbers []string) { // by date, which the exams keep
		return regexp.MustCompile(`SEQUENCE:\d+`).FindAllString(d.text("calendar.ics"), -1)
	}
	first := sequences()
	d.publish()
	d = reopen(t, d.folder.Path)
	if again := sequences(); len(first) != 4 || !slices.Equal(again, first) {
		t.Fatalf("%v have become %v", first, again)
	}
	d.edit(Reseat{Exam: 2, Room: 0})
	d.publish()
	changed := sequences()
	for e := range first {
		if (changed[e] != first[e]) != (e == 2) {
			t.Errorf("a new room for the third makes %v of %v", changed, first)
		}
	}
	if again := sequences(); !slices.Equal(again, changed) {
		t.Errorf("%v have become %v", changed, again)
	}
}
