package paths

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Permissions of a new file, before the umask. On Windows a file takes those of its folder.
const (
	Ordinary fs.FileMode = 0o666
	Private  fs.FileMode = 0o600
)

const writeBufferBytes = 64 << 10

// ErrHeldOpen says that another program bars a file for as long as it has it open, as happens on Windows.
var ErrHeldOpen = errors.New("it is open in another program, such as Excel")

// Write writes a regular file whole or not at all: it appears, by renaming, only once
// write has succeeded and the disk has it. An existing file keeps its permissions, and a
// link stays a link to it.
func Write(path string, permissions fs.FileMode, write func(io.Writer) error) error {
	path = Resolve(path)
	draft, err := newDraft(path, permissions)
	if err != nil {
		return err
	}
	err = fill(draft, write)
	if err == nil {
		err = rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // the first error says more
	}
	return err
}

// CheckWritable reports now whether Write could write path later.
func CheckWritable(path string) error {
	path = Resolve(path)
	if err := checkFree(path); err != nil {
		return err
	}
	there, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		err = there.Close()
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	draft, err := newDraft(path, Private)
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

const draftPrefix = ".ettp-cg-"

// ClearDrafts removes the drafts from a folder in which no other program is writing. One that stays does no harm.
func ClearDrafts(folder string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), draftPrefix) {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}

// newDraft creates a hidden file beside path, since a rename cannot cross disks.
func newDraft(path string, permissions fs.FileMode) (*os.File, error) {
	const randomLetters = 12
	there, err := os.Stat(path)
	replaces := err == nil
	if replaces {
		permissions = there.Mode().Perm()
	}
	folder, _ := filepath.Split(path)
	draft, err := os.OpenFile(folder+draftPrefix+rand.Text()[:randomLetters], os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if err == nil && replaces {
		_ = draft.Chmod(permissions) // undoes the umask, on disks that have permissions
	}
	return draft, err
}

// fill writes the file through to the disk, and closes it in any case.
func fill(file *os.File, write func(io.Writer) error) error {
	defer func() { _ = file.Close() }() // after a failure, which says more
	out := bufio.NewWriterSize(file, writeBufferBytes)
	if err := write(out); err != nil {
		return err
	}
	if err := out.Flush(); err != nil {
		return err
	}
	if err := file.Sync(); err != nil {
		return err
	}
	return file.Close()
}
