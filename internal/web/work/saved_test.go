package work

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// resume opens a copy of the work that was saved in format version 1, after some damage to it.
func resume(t *testing.T, damage func(work string) error) (d desk, work string, err error) {
	work = copyOf(t, "testdata/v1")
	desk{t: t}.must(damage(work))
	d = deskAt(t, filepath.Dir(work))
	return d, work, d.Resume()
}

// copyOf copies a folder with one work, and returns the path of that.
func copyOf(t *testing.T, folder string) string {
	path := t.TempDir()
	desk{t: t}.must(os.CopyFS(path, os.DirFS(folder)))
	works, _ := filepath.Glob(filepath.Join(path, "work-*"))
	return works[0]
}

// reopen does what the next start of the program would, on a copy of a folder.
func reopen(t *testing.T, folder string) desk {
	t.Helper()
	d := deskAt(t, filepath.Dir(copyOf(t, folder)))
	d.must(d.Resume())
	return d
}

// history walks back to the first step, on to the last and back to the current one, and spells each.
func (d desk) history(spell func(*State) string) (steps []string) {
	d.t.Helper()
	at := 0
	for ; d.saved.Has(-1); at++ {
		d.must(d.Undo(d.revision))
	}
	for {
		if steps = append(steps, d.saved.Label(0)+": "+spell(d.state)); !d.saved.Has(1) {
			break
		}
		d.must(d.Redo(d.revision))
	}
	for range len(steps) - 1 - at {
		d.must(d.Undo(d.revision))
	}
	return steps
}

// outline has the weights of the rules, and the timetable with its total.
func outline(s *State) string {
	var weights []int64
	for _, rule := range s.Problem.Instance.Rules {
		weights = append(weights, rule.Weight)
	}
	if s.Judged == nil {
		return fmt.Sprint(len(s.Problem.Instance.Slots), " slots ", weights)
	}
	return fmt.Sprintf("%v %s = %d", weights, timetableOf(s), s.Judged.Total)
}

// The totals and slots are those that the release showed.
func TestWorkOfTheFirstReleaseOpensWithAllItsHistory(t *testing.T) {
	d := reopen(t, "testdata/v1-history")
	const solved = "[0 3 5] ART5 Hall, BIO1%s Hall, CHEM5 Hall, DRAMA1 Lab, ECON%d Hall = %d"
	want := []string{
		"Loaded exam-session: 0 slots []", "Set the calendar: 6 slots [0 2 0]", "Added a rule: never: 6 slots [0 2 0 5]",
		"Made the rule on line 3 a wish of weight 3: 6 slots [0 3 0 5]", "Removed the rule on line 4: 6 slots [0 3 5]",
		"Solved: " + fmt.Sprintf(solved, "", 3, 12), "Pinned BIO: " + fmt.Sprintf(solved, "*", 3, 12),
		"Moved ECON to Tue 8 Jun 14:00: " + fmt.Sprintf(solved, "*", 4, 12), "Changed what matters: " + fmt.Sprintf(solved, "*", 4, 0),
	}
	if s := d.Snapshot(); s.News != "Opened exam-session" || s.Redo != "Changed what matters" {
		t.Errorf("got %+v", s)
	}
	if got := d.history(outline); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	d.edit(Pin{Exam: 1})
	d.verifyCertificate()

	d.edit(update(file("new.csv", "student,exam / s1,ART / s1,BIO / s2,CHEM / s3,DRAMA / s4,ECON")))
	if got := outline(d.state); !strings.HasPrefix(got, strings.Split(fmt.Sprintf(solved, "", 4, 0), "=")[0]) {
		t.Errorf("a new export gives %s", got)
	}
}

func TestVersion2StillOpens(t *testing.T) {
	d := reopen(t, "testdata/v2")
	want := map[int]string{
		0:  "Loaded june: 0 slots []",
		4:  "Made the rule on line 3 a wish of weight 9: [0 9] " + asDrafted + " = 17",
		10: "Updated from late may.csv: [9] A1 Hall, B2* Hall, C3 Lab, E0 = 17",
		12: "Unpinned B: [9] A1 Hall, B2 Hall, C3 Lab, E1 Hall = 17",
	}
	got := d.history(outline)
	for k, step := range want {
		if len(got) != 13 || got[k] != step {
			t.Fatalf("got\n%s", strings.Join(got, "\n"))
		}
	}
	d.shows("A1 Hall, B2* Hall, C3 Lab, E1 Hall")
	s := d.state
	if s.Title() != "Summer" || s.Location().String() != "Europe/London" || !s.Goal.FewestClashes || len(s.In.Rooms) != 3 || len(s.In.Rooms[1].Closed) != 1 || s.In.Exams[0].Minutes != 90 || s.Improved == nil {
		t.Errorf("got %s", whole(s))
	}
	if got := d.affected(); !slices.Equal(got, []string{"s3", "s6"}) || s.Published.Number != 1 {
		t.Errorf("%v are to be told since %+v", got, s.Published)
	}
	if d.saved.Latest("calendar.ics") == nil {
		t.Error("the calendar is lost")
	}
	d.edit(Restore{ID: 1})
	d.shows("A1 Hall, B2 Hall, C3 Lab, E0")
}

func TestADamagedCopyIsMendedByDroppingTheFileAgain(t *testing.T) {
	work := copyOf(t, "testdata/v2")
	desk{t: t}.must(os.Truncate(filepath.Join(work, newFile(halls).Digest), 17))
	d := reopen(t, filepath.Dir(work))
	if !strings.Contains(fmt.Sprint(d.state.Fault), "drop that file here again") {
		t.Fatalf("got %s", whole(d.state))
	}
	d.edit(update(halls))
	reopen(t, d.folder.Path).shows("A1 Hall, B2* Hall, C3 Lab, E1 Hall")
}

// killAnywhere stops a change to the work in a folder at each file that it writes, by putting a folder in that file's way,
// and then just before and just after its head. The next start must find the work as it was, or as it was to be.
func killAnywhere(t *testing.T, folder string, change func(desk) error) {
	found := func(work string) string {
		d := reopen(t, filepath.Dir(work))
		return fmt.Sprint(whole(d.state), d.history(whole), d.Snapshot().Certified, len(d.saved.Versions()))
	}
	must, before, after := desk{t: t}.must, copyOf(t, folder), copyOf(t, folder)
	must(change(deskAt(t, filepath.Dir(after))))
	old, done := found(before), found(after)
	missing := func(from, to string) (names []string) {
		entries, err := os.ReadDir(from)
		must(err)
		for _, entry := range entries {
			if _, err := os.Stat(filepath.Join(to, entry.Name())); err != nil {
				names = append(names, entry.Name())
			}
		}
		return names
	}
	written := missing(after, before)
	if len(written) < 2 {
		t.Fatalf("only %v is written", written)
	}
	for _, name := range written {
		work := copyOf(t, folder)
		must(os.MkdirAll(filepath.Join(work, name, "not empty"), 0o700))
		err := change(deskAt(t, filepath.Dir(work)))
		must(os.RemoveAll(filepath.Join(work, name)))
		if got := found(work); err == nil || got != old {
			t.Errorf("stopped at %s with %v:\n%s, want\n%s", name, err, got, old)
		}
	}
	for _, pair := range [][3]string{{after, before, old}, {before, after, done}} {
		for _, name := range missing(pair[0], pair[1]) {
			must(os.Link(filepath.Join(pair[0], name), filepath.Join(pair[1], name)))
		}
		if got := found(pair[1]); got != pair[2] {
			t.Errorf("with the files of both:\n%s, want\n%s", got, pair[2])
		}
	}
}

func TestAKillDuringTheMigrationLosesNothing(t *testing.T) {
	killAnywhere(t, "testdata/v1-history", desk.Resume)
}

func TestAKillDuringAnUpdateLosesNothing(t *testing.T) {
	d := drafted(t)
	d.publish()
	d.edit(wishForD)
	d.must(d.Undo(d.revision)) // the update removes that step
	killAnywhere(t, d.folder.Path, func(d desk) error {
		d.must(d.Resume())
		return d.Apply(d.revision, update(lateMay, file("rooms.csv", "room,seats / Hall,6 / Lab,3"), file("t.csv", "exam,slot / A,4")))
	})
}

func cutShort(names ...string) func(string) error {
	return func(work string) error {
		for _, name := range names {
			if err := os.Truncate(filepath.Join(work, name), 23); err != nil {
				return err
			}
		}
		return nil
	}
}

func TestVersion1StillOpensAndLosesItsDrafts(t *testing.T) {
	d, work, err := resume(t, func(work string) error { return os.WriteFile(filepath.Join(work, ".ettp-cg-HALF"), nil, 0o600) })
	d.must(err)
	if s := d.Snapshot(); s.News != "Opened june" || len(s.State.Pinned) != 1 || s.State.Judged.Total != 8 || len(s.State.In.Students) != 2 {
		t.Errorf("got %+v", s)
	}
	if drafts, _ := filepath.Glob(filepath.Join(work, ".ettp-cg-*")); drafts != nil {
		t.Errorf("there is still %v", drafts)
	}
}

func TestADamagedStepFallsBackToTheOneBefore(t *testing.T) {
	d, _, err := resume(t, cutShort("step-2.json"))
	d.must(err)
	if s := d.Snapshot(); !strings.Contains(s.News, "has lost 1 step: Pinned A") || s.State.Pinned != nil || s.State.Judged.Total != 8 || s.Redo != "" {
		t.Errorf("got %+v", s)
	}
	d, _, err = resume(t, cutShort("step-1.json"))
	d.must(err)
	d.must(d.Undo(d.revision))
	if d.state.Judged != nil {
		t.Error("Undo did not pass over the damaged step")
	}
}

func TestADamagedCopyIsRefusedUntilTheFileIsLoadedAgain(t *testing.T) {
	d, _, err := resume(t, cutShort("file-0")) // it still ends with a whole row
	if s := d.Snapshot(); err == nil || s.State != nil || !strings.Contains(s.News, "the saved copy of june.csv is damaged") {
		t.Fatalf("got %v and %+v", err, s)
	}
	source, err := NewSource([]Upload{{File: file("june.csv", "student,exam / s1,A / s1,B / s2,B / ")}})
	d.must(err)
	d.must(d.Load(0, source, Reading{Slots: 3}))
	if len(d.state.Pinned) != 1 || len(d.state.In.Students) != 2 {
		t.Errorf("got %+v", d.Snapshot())
	}
}
