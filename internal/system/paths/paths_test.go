//go:build unix

package paths

import (
	"errors"
	"os"
	"testing"
)

func TestSame(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(
		os.MkdirAll("a/b", 0o700),
		os.WriteFile("file", nil, 0o600),
		os.Link("file", "hard"),
		os.Symlink("a/b", "down"),
		os.Symlink("../new", "a/b/ahead"),
		os.Symlink("loop", "loop"),
	)
	if err != nil {
		t.Fatal(err)
	}
	for pair, want := range map[[2]string]bool{
		{"file", "hard"}:          true,
		{"down/ahead", "a/new"}:   true,
		{"down/../new", "a/NEW"}:  true,
		{"down/../new", "new"}:    false,
		{"file", "new"}:           false,
		{"loop", "new"}:           false,
		{os.DevNull, os.DevNull}:  false,
		{"absent/x", "missing/x"}: false,
	} {
		if got := Same(pair[0], pair[1]); got != want {
			t.Errorf("%v: got %v", pair, got)
		}
	}
}

func TestAPrivateFileHasAPrivateBackup(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("file", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	backup, err := CopyAside("file", nil)
	if err != nil {
		t.Fatal(err)
	}
	info, err := os.Stat(backup)
	if err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}
