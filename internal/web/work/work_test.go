package work

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/instances"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/web/store"
)

// desk is a session that a test drives.
type desk struct {
	*Session
	t *testing.T
}

func file(name, content string) tabular.File {
	return tabular.File{Name: name, Data: []byte(strings.ReplaceAll(content, " / ", "\n"))}
}

func open(t *testing.T, files ...tabular.File) desk {
	folder, err := store.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	d := desk{Session: NewSession(t.Context(), folder), t: t}
	t.Cleanup(func() {
		d.Close()
		_ = folder.Close()
	})
	d.must(d.Load(0, Source{Name: "june", Files: files}, Reading{}))
	return d
}

func (d desk) must(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

func (d desk) edit(edits ...Edit) *State {
	d.t.Helper()
	for _, edit := range edits {
		d.must(d.Apply(d.revision, edit))
	}
	return d.state
}

func (d desk) solve(request Request) *Run {
	d.t.Helper()
	request.Seconds = 60 // these problems are settled at once
	d.must(d.Solve(d.revision, request))
	d.workers.Wait()
	return d.Snapshot().Run
}

var (
	export   = file("export.csv", "who,site,what / s1,N,A / s1,N,B / s2,N,B / s2,N,C / s3,N,D")
	columns  = Reading{StudentColumn: "who", ExamColumn: "what"}
	week     = Calendar{First: "2027-06-07", Last: "2027-06-10", Starts: []Start{{Time: "09:00", Minutes: 120}}}
	placed   = Import(file("t.csv", "exam,slot / A,1 / B,2 / C,3 / D,4"))
	wishForD = RuleEdit{Add: &sheets.RuleText{Rule: "never", Exams: "D", When: "Thursday", Weight: "7"}}
)

func TestTheWorkbookHoldsEveryDecision(t *testing.T) {
	d := open(t, export)
	s := d.edit(columns, week, placed, wishForD, Pin{Exam: 1, Pinned: true})
	var workbook bytes.Buffer
	d.must(s.WriteProblem(t.Context(), &workbook))
	path := filepath.Join(t.TempDir(), "problem.xlsx")
	d.must(os.WriteFile(path, workbook.Bytes(), 0o600))
	loaded, err := format.Read(t.Context(), path, format.Options{})
	d.must(err)
	const want = 2*4 + 7 // two students with exams on successive days, and the wish
	if again := ettp.Evaluate(loaded.Instance, ettp.Goal{}, s.Solution.Timetable); again.Total != want || s.Judged.Total != want || !again.Valid() || loaded.Warnings != nil {
		t.Errorf("the page has %d, and the workbook %+v with %v", s.Judged.Total, again, loaded.Warnings)
	}
	if ettp.Evaluate(loaded.Instance, ettp.Goal{}, ettp.Timetable{0, 3, 2, 3}).Valid() {
		t.Error("the pin is lost")
	}
}

func TestExamsKeepTheirDatesWhenTheProblemChanges(t *testing.T) {
	d := open(t, export)
	shorter := week
	shorter.DaysOff = []string{"2027-06-08"}
	s := d.edit(columns, week, placed, shorter, RuleEdit{Add: &sheets.RuleText{Rule: "exclude", Exams: "A"}})
	if want := (ettp.Timetable{ettp.Gone, 1, 2}); !slices.Equal(s.Solution.Timetable, want) {
		t.Errorf("got %v, want %v", s.Solution.Timetable, want)
	}
	s = d.edit(week, RuleEdit{Line: 2, Remove: true})
	if want := (ettp.Timetable{0, 1, 2, 3}); !slices.Equal(s.Solution.Timetable, want) {
		t.Errorf("got %v, want %v", s.Solution.Timetable, want)
	}
}

func TestRunsKeepToPinsAndLimits(t *testing.T) {
	d := open(t, export)
	d.edit(columns, week, placed, wishForD, Pin{Exam: 1, Pinned: true})
	// B stays on Tuesday. Moving D saves 7, and moving A or C to Thursday saves 2.
	run := d.solve(Request{Improve: true, MaxChanges: new(1)})
	if s := d.state; !run.Kept || s.Judged.Total != 8 || s.Bound() != nil {
		t.Errorf("one change gives %d, with the bound %v", s.Judged.Total, s.Bound())
	}
	if d.solve(Request{}); d.state.Judged.Total != 4 || d.state.Solution.Timetable[1] != 1 || d.state.Bound() != nil {
		t.Errorf("around the pin: %v", d.state.Solution)
	}
	d.edit(Pin{Exam: 1})
	if run := d.solve(Request{}); run.Result.Status != solve.Optimal || *d.state.Bound() != 2 {
		t.Errorf("without the pin: %+v", run.Result)
	}
	if s := d.edit(RuleEdit{Line: 2, Weight: "1"}); s.Bound() != nil {
		t.Error("the bound has outlived its problem")
	}
	before := d.edit(RuleEdit{Add: &sheets.RuleText{Rule: "together", Exams: "A, B"}})
	if run := d.solve(Request{}); run.Result.Status != solve.Infeasible || d.state != before {
		t.Errorf("with a contradiction: %+v", run.Result)
	}
}

func TestAnEditThatFailsChangesNothing(t *testing.T) {
	d := open(t, export)
	before := d.edit(columns, week)
	if err := d.Apply(d.revision, RuleEdit{Add: &sheets.RuleText{Rule: "only", Exams: "Z"}}); fmt.Sprint(err) != `there is no exam "Z"` {
		t.Errorf("got %v", err)
	}
	d.must(d.folder.Delete(d.saved.ID))
	if err := d.Apply(d.revision, wishForD); !strings.Contains(fmt.Sprint(err), "cannot be saved") || d.state != before {
		t.Errorf("got %v", err)
	}
}

func TestBenchmarksKeepTheirScores(t *testing.T) {
	data := os.Getenv("ETTP_TEST_DATA")
	if data == "" {
		t.Skip("the benchmark files are absent; see docs/development.md")
	}
	library := instances.Store{Folders: []string{filepath.Join(data, "toronto"), filepath.Join(data, "itc2007")}, Offline: true}
	for _, best := range []string{"hec-s-92.sol", "itc2007-set4.sln", "itc2007-set6.sln", "itc2007-set9.sln", "itc2007-set10.sln", "itc2007-set12.sln"} {
		name, path := strings.TrimSuffix(best, filepath.Ext(best)), filepath.Join("../../../instances/best", best)
		source, _, err := Locate(t.Context(), library, name, 0)
		if err != nil {
			t.Fatal(err)
		}
		d := open(t, source.Files...)
		timetable, err := os.ReadFile(path)
		d.must(err)
		original, err := library.Open(t.Context(), name, format.Options{})
		d.must(err)
		reading, err := format.ReadTimetable(path, original.Instance)
		d.must(err)
		want := ettp.EvaluateSolution(original.Instance, ettp.Goal{}, reading.Solution())
		if got := d.edit(Import(tabular.File{Name: best, Data: timetable})).Judged; got.Total != want.Total || !got.Valid() {
			t.Errorf("%s: %d with %d violations?, not %d", name, got.Total, got.Broken, want.Total)
		}
	}
}
