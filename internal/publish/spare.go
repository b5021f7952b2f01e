package publish

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"ettp-cg/ettp/format"
	"ettp-cg/internal/system/paths"
)

// spare is the file that takes a result while another program holds the output open.
type spare struct {
	path    string
	written fs.FileInfo // nil until there is such a file
}

// untouched reports whether the file is there as we wrote it.
func (s *spare) untouched() bool {
	info, err := os.Stat(s.path)
	return err == nil && s.written != nil && info.ModTime().Equal(s.written.ModTime())
}

// settle takes the outcome of writing an output. If that was held open, it writes the content
// to the spare file, and adds that to the error. It returns the file that has the content, if any.
func (s *spare) settle(output string, outcome error, content func(io.Writer) error, taken []string) (string, error) {
	if outcome == nil {
		if s.untouched() {
			_ = os.Remove(s.path) // an outdated copy does no harm
		}
		return output, nil
	}
	if !errors.Is(outcome, paths.ErrHeldOpen) {
		return "", outcome
	}
	if !s.untouched() || format.WriteFile(s.path, content) != nil {
		s.path = markedName(output, "new", func(name string) bool { return exists(name) || paths.Among(name, taken) })
		if err := format.WriteFile(s.path, content); err != nil {
			return "", errors.Join(outcome, err)
		}
	}
	s.written, _ = os.Stat(s.path) // nil only makes the next save take a new name
	return s.path, fmt.Errorf("%w; the result is kept as %s", outcome, s.path)
}

// markedName is the first of NAME.MARK.END, NAME.MARK.2.END, … that is not in use.
func markedName(path, mark string, inUse func(name string) bool) string {
	name := stem(path) + "." + mark + filepath.Ext(path)
	for n := 2; inUse(name); n++ {
		name = fmt.Sprintf("%s.%s.%d%s", stem(path), mark, n, filepath.Ext(path))
	}
	return name
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
