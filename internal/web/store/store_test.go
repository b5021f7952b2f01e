package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

var june = About{Name: "june"}

func created(t *testing.T) (*Folder, *Work) {
	f, err := Open(filepath.Join(t.TempDir(), "work"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	w, err := f.Create()
	if err == nil {
		err = w.Push(june, "first", []byte("0"))
	}
	if err != nil {
		t.Fatal(err)
	}
	return f, w
}

func TestHistory(t *testing.T) {
	f, w := created(t)
	if err := errors.Join(w.Push(june, "a", []byte("1")), w.Push(june, "b", []byte("2")), w.Seek(june, -1),
		w.Push(june, "c", []byte("3")), w.Push(june, "", []byte("4")), w.Seek(june, -1)); err != nil {
		t.Fatal(err)
	}
	w, err := f.Work(w.ID)
	if err != nil {
		t.Fatal(err)
	}
	next, err := w.Step(1)
	steps, _ := filepath.Glob(filepath.Join(w.path, strings.Repeat("?", len(Digest(nil)))))
	if got := fmt.Sprint(w.Label(0), w.Label(1), string(next), w.Has(-1), w.Has(-2), w.Has(2), len(steps), err); got != "ac4true false false 3 <nil>" {
		t.Errorf("got %s", got)
	}
}

func TestTheFolderIsPrivateAndHeldByOne(t *testing.T) {
	f, _ := created(t)
	if err := f.Announce("here"); err != nil {
		t.Fatal(err)
	}
	_, err := Open(f.Path)
	if other, inUse := errors.AsType[*InUse](err); !inUse || other.Address != "here" {
		t.Errorf("a second opening gives %v", err)
	}
	err = filepath.Walk(f.Path, func(path string, info fs.FileInfo, err error) error {
		if err == nil && runtime.GOOS != "windows" && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has the mode %v", path, info.Mode())
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

func TestDamagedWorkIsListedAndKept(t *testing.T) {
	f, w := created(t)
	for head, want := range map[string]string{`{"version": 1, "at": 3}`: "is damaged", `{"version": 99}`: "a later release"} {
		if err := os.WriteFile(filepath.Join(w.path, headName), []byte(head), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := f.Work(w.ID)
		if list := f.List(); err == nil || len(list) != 1 || !strings.Contains(list[0].Last, want) {
			t.Errorf("got %v and %v", list, err)
		}
	}
	if err := f.Delete(w.ID); err != nil || f.List() != nil {
		t.Errorf("got %v and %v", f.List(), err)
	}
}
