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

	"ettp-cg/internal/input/tabular"
)

var files = []tabular.File{{Name: "june.csv", Data: []byte("s,e")}}

func created(t *testing.T) (*Folder, *Work) {
	f, err := Open(filepath.Join(t.TempDir(), "work"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	w, resumed, err := f.Create("june", files, "first", []byte("0"))
	if err != nil || resumed {
		t.Fatal(err, resumed)
	}
	return f, w
}

func TestHistory(t *testing.T) {
	f, w := created(t)
	if err := errors.Join(w.Push("a", []byte("1")), w.Push("b", []byte("2")), w.Seek(-1), w.Push("c", []byte("3")), w.Amend([]byte("4")), w.Seek(-1)); err != nil {
		t.Fatal(err)
	}
	w, resumed, err := f.Create("june", files, "first", []byte("0"))
	if err != nil || !resumed {
		t.Fatal(err, resumed)
	}
	next, err := w.Step(1)
	steps, _ := filepath.Glob(filepath.Join(w.path, "step-*"))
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
		_, _, err := f.Create("june", files, "first", []byte("0"))
		if list := f.List(); err == nil || len(list) != 1 || !strings.Contains(list[0].Last, want) {
			t.Errorf("got %v and %v", list, err)
		}
	}
	if err := f.Delete(w.ID); err != nil || f.List() != nil {
		t.Errorf("got %v and %v", f.List(), err)
	}
}
