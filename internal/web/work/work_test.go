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

// deskAt has no work open.
func deskAt(t *testing.T, path string) desk {
	folder, err := store.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	d := desk{Session: NewSession(t.Context(), folder), t: t}
	t.Cleanup(func() {
		d.Close()
		_ = folder.Close()
	})
	return d
}

func open(t *testing.T, files ...tabular.File) desk {
	t.Helper()
	d := deskAt(t, t.TempDir())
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

// says demands some texts in the news.
func (d desk) says(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		if !strings.Contains(d.news, text) {
			d.t.Errorf("%q lacks %q", d.news, text)
		}
	}
}

// refuses demands that an edit fails with a text, and changes nothing.
func (d desk) refuses(edit Edit, text string) {
	d.t.Helper()
	before := d.state
	if err := d.Apply(d.revision, edit); err == nil || !strings.Contains(err.Error(), text) || d.state != before {
		d.t.Errorf("%+v gives %v, want %q", edit, err, text)
	}
}

// shows demands a timetable.
func (d desk) shows(want string) {
	d.t.Helper()
	if got := timetableOf(d.state); got != want {
		d.t.Errorf("after %q the timetable is\n%s, want\n%s", d.news, got, want)
	}
}

// timetableOf spells each exam with its slot from 1, a star if it is pinned, and its rooms.
func timetableOf(s *State) string {
	if s.Judged == nil {
		return fmt.Sprint("none: ", s.Fault)
	}
	var exams []string
	for e, slot := range s.Solution.Timetable {
		text := fmt.Sprint(s.In.Exams[e].ID, max(slot+1, 0))
		if slices.Contains(s.Pinned, e) {
			text += "*"
		}
		for k := 0; s.Solution.Rooms != nil && k < len(s.Solution.Rooms[e]); k++ {
			text += " " + s.In.Rooms[s.Solution.Rooms[e][k].Room].Name
		}
		exams = append(exams, text)
	}
	return strings.Join(exams, ", ")
}

// whole spells all that a state means.
func whole(s *State) string {
	if s.In == nil {
		return fmt.Sprint(s.Title(), s.Fault)
	}
	text := fmt.Sprintln(s.Title(), s.Location(), spell(s.In), s.In.Provisions, s.Goal, timetableOf(s), s.Proof)
	for _, rule := range s.In.Rules {
		text += fmt.Sprintln(rule.Kind, rule.Exams, rule.Slots, rule.Rooms, rule.Weight)
	}
	return text
}

func update(files ...tabular.File) *Update {
	u := &Update{}
	for _, f := range files {
		u.Files = append(u.Files, Upload{File: f})
	}
	return u
}

func set(sheet, name, field, text string) RowEdit {
	return RowEdit{Sheet: sheet, Name: name, Set: map[string]string{field: text}}
}

func closing(room, when string) RowEdit {
	return RowEdit{Sheet: "rooms", Name: room, Add: map[string]string{"closed": when}}
}

// The files of a session with rooms.
var (
	may       = file("may.csv", "student,exam / s1,A / s1,B / s2,B / s2,C / s3,D / s4,A / s5,A")
	lateMay   = file("late may.csv", "student,exam / s1,A / s1,B / s2,B / s2,C / s3,E / s4,A / s5,A / s6,B") // D has gone, and E is new
	halls     = file("estates.csv", "room,seats / Hall,5 / Lab,2")
	policy    = file("policy.csv", "rule,exams,when,weight / never,D,Monday, / early,B,,2")
	inRooms   = file("draft.csv", "exam,date,start,room / A,2027-06-07,09:00,Hall / B,2027-06-08,09:00,Hall / C,2027-06-09,09:00,Lab / D,2027-06-10,09:00,Lab")
	asDrafted = "A1 Hall, B2 Hall, C3 Lab, D4 Lab"
)

func drafted(t *testing.T) desk {
	t.Helper()
	d := open(t, may, halls, policy)
	d.edit(week, Import(inRooms))
	d.shows(asDrafted)
	return d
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
	if run := d.solve(Request{}); run.Result.Status != solve.Infeasible || d.state.Placement != before.Placement || d.Snapshot().Undo != "Added a rule: together" {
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
