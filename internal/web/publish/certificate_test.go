package publish

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"ettp-cg/ettp/proof"
	"ettp-cg/internal/document"
	"ettp-cg/internal/web/store"
	"ettp-cg/internal/web/work"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// solved is a session after a run on a problem whose rules raise the bound.
func solved(t *testing.T) *work.Session {
	folder, err := store.Open(t.TempDir())
	must(t, err)
	session := work.NewSession(t.Context(), folder)
	t.Cleanup(func() {
		session.Close()
		_ = folder.Close()
	})
	files := []document.File{
		{Name: "enrolments.csv", Data: []byte("student,exam\nprivate-1,A\nprivate-1,B\nprivate-2,B\nprivate-2,C\n")},
		{Name: "rules.csv", Data: []byte("rule,exams,when,weight\nfixed,B,2,\nat most,,1 in 5 days,3\n")},
	}
	must(t, session.Load(0, work.Source{Name: "june", Files: files}, work.Reading{}))
	must(t, session.Apply(1, work.Calendar{First: "2027-06-07", Last: "2027-06-10", Starts: []work.Start{{Time: "09:00", Minutes: 120}}}))
	must(t, session.Solve(2, work.Request{Seconds: 60})) // it is settled at once
	for session.Snapshot().Run.Running {
		time.Sleep(time.Millisecond)
	}
	return session
}

func download(t *testing.T, session *work.Session, key string) ([]byte, error) {
	var data bytes.Buffer
	state := session.Snapshot().State
	err := Write(t.Context(), &data, key, Job{State: state, Certificate: session.Certificate(state)})
	return data.Bytes(), err
}

func TestACertificateIsOfferedOnlyWithAWorkbookThatItVerifiesOn(t *testing.T) {
	session := solved(t)
	verify := func() {
		data, err := download(t, session, "certificate.json")
		must(t, err)
		certificate, err := proof.Parse(data)
		must(t, err)
		data, err = download(t, session, "problem.xlsx")
		must(t, err)
		workbook, err := document.FromBytes(t.Context(), document.Options{}, document.File{Name: "problem.xlsx", Data: data})
		must(t, err)
		problem, err := workbook.Read(t.Context())
		must(t, err)
		must(t, proof.Verify(t.Context(), problem.Instance, certificate))
	}
	verify()
	if !session.Snapshot().Certified {
		t.Error("the page is not told of the certificate")
	}
	must(t, session.Apply(session.Snapshot().Revision, work.Pin{Exam: 0, Pinned: true}))
	if _, err := download(t, session, "certificate.json"); err == nil || !strings.Contains(err.Error(), "Remove the pins") {
		t.Errorf("with a pin: %v", err)
	}
	must(t, session.Apply(session.Snapshot().Revision, work.Pin{Exam: 0}))
	verify()
}

func TestPublicWishesNameNoStudentAndNoFile(t *testing.T) {
	data, err := download(t, solved(t), "report.html")
	must(t, err)
	page := string(data)
	if !strings.Contains(page, "a student has exams B, ") || strings.Contains(page, "private-") || strings.Contains(page, ", line 3") {
		t.Errorf("got %s", page)
	}
}
