package publish

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"

	"ettp-cg/ettp/format"
)

// WriteFolder fills a hidden folder first, so that the example appears whole or not at all.
func WriteFolder(path string, files map[string]func(io.Writer) error) error {
	hidden, err := os.MkdirTemp(filepath.Dir(path), ".ettp-cg-")
	if err != nil {
		return refuse(fmt.Sprintf("cannot write %s: %v", path, errors.Unwrap(err)))
	}
	defer func() { _ = os.RemoveAll(hidden) }() // empty after the rename
	draft := filepath.Join(hidden, "example")
	if err := os.Mkdir(draft, 0o777); err != nil {
		return err
	}
	for name, write := range files {
		if err := format.WriteFile(filepath.Join(draft, name), write); err != nil {
			return err
		}
	}
	_ = syscall.Rmdir(path) // an empty folder may be in the way; anything else makes the rename fail
	return os.Rename(draft, path)
}
