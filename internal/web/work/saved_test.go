package work

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ettp-cg/internal/web/store"
)

// resume opens a copy of the work that was saved in format version 1, after some damage to it.
func resume(t *testing.T, damage func(work string) error) (d desk, work string, err error) {
	path := t.TempDir()
	d.t = t
	d.must(os.CopyFS(path, os.DirFS("testdata/v1")))
	works, _ := filepath.Glob(filepath.Join(path, "work-*"))
	d.must(damage(works[0]))
	folder, err := store.Open(path)
	d.must(err)
	d.Session = NewSession(t.Context(), folder)
	t.Cleanup(func() {
		d.Close()
		_ = folder.Close()
	})
	return d, works[0], d.Resume()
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
