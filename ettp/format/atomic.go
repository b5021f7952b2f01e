package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2"
)

// WriteFile writes a file whole or not at all: it appears, by renaming, only once
// write has succeeded. A device or pipe is written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	return writeFailure(path, writeFile(path, write))
}

// CheckWritable reports now whether WriteFile could write path later.
func CheckWritable(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return writeFailure(path, errors.New("it is a folder"))
	case err == nil && !info.Mode().IsRegular():
		return nil
	case err == nil:
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return writeFailure(path, err)
		}
		_ = file.Close() // nothing was written
	}
	pending, err := pendingFile(path)
	if err == nil {
		err = pending.Cleanup()
	}
	return writeFailure(path, err)
}

func writeFailure(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err // its path is that of the temporary file
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func pendingFile(path string) (*renameio.PendingFile, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // replace what a link points to, not the link
	}
	return renameio.NewPendingFile(path, renameio.WithTempDir(filepath.Dir(path)), renameio.WithPermissions(0o666), renameio.WithExistingPermissions())
}

func writeFile(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(device), device.Close())
	}
	pending, err := pendingFile(path)
	if err != nil {
		return err
	}
	defer func() { _ = pending.Cleanup() }() // does nothing after a successful replace
	out := bufio.NewWriterSize(pending, 1<<16)
	if err := write(out); err != nil {
		return err
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return pending.CloseAtomicallyReplace()
}
