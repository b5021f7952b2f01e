package paths

import (
	"errors"
	"io"
	"os"
	"runtime"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

// wantOnly demands that the working folder holds just these files.
func wantOnly(t *testing.T, files map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	if err != nil || len(entries) != len(files) {
		t.Errorf("the folder holds %v (%v), want %v", entries, err, files)
	}
	for name, want := range files {
		got, err := os.ReadFile(name)
		if err != nil || string(got) != want {
			t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
		}
	}
}

func TestWriteIsWholeOrNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(CheckWritable("file"), Write("file", Ordinary, text("first")), CheckWritable("file")); err != nil {
		t.Fatal(err)
	}
	broken := errors.New("broken")
	err := Write("file", Ordinary, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 2*writeBufferBytes))
		return errors.Join(err, broken)
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, map[string]string{"file": "first"})
	if err := Write("file", Ordinary, text("second")); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, map[string]string{"file": "second"})
	if CheckWritable("absent/file") == nil {
		t.Error("a file in no folder passed the check")
	}
}

func TestWriteKeepsPermissionsAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such permissions")
	}
	t.Chdir(t.TempDir())
	err := errors.Join(
		Write("private", Private, text("first")),
		os.Symlink("private", "link"),
		Write("link", Ordinary, text("second")),
		Write("shared", Private, text("first")),
		os.Chmod("shared", Ordinary),
		Write("shared", Private, text("third")),
	)
	if err != nil {
		t.Fatal(err)
	}
	wantOnly(t, map[string]string{"private": "second", "link": "second", "shared": "third"})
	for name, want := range map[string]os.FileMode{"private": Private, "shared": Ordinary} {
		info, err := os.Stat(name)
		if err != nil || info.Mode().Perm() != want {
			t.Errorf("%s: got %v, %v", name, info, err)
		}
	}
}

func TestMoveAsideNumbersItsBackups(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, content := range []string{"first", "second"} {
		if err := Write("file", Ordinary, text(content)); err != nil {
			t.Fatal(err)
		}
		if _, err := MoveAside("file", nil); err != nil {
			t.Fatal(err)
		}
	}
	wantOnly(t, map[string]string{"file.bak": "first", "file.bak.2": "second"})
}
