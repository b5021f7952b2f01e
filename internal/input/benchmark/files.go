package benchmark

import (
	"iter"
	"os"
	"path/filepath"
	"strings"

	"ettp-cg/internal/input/cells"
)

// Sibling finds the file stem+ending, in any letter case.
func Sibling(stem, ending string) (path string, found bool) {
	if info, err := os.Stat(stem + ending); err == nil && !info.IsDir() {
		return stem + ending, true
	}
	entries, _ := os.ReadDir(filepath.Dir(stem + ending)) // an unreadable folder holds nothing for us
	for _, entry := range entries {
		if !entry.IsDir() && strings.EqualFold(entry.Name(), filepath.Base(stem+ending)) {
			return filepath.Join(filepath.Dir(stem+ending), entry.Name()), true
		}
	}
	return "", false
}

// fieldLines yields the lines that are not blank, split at white space. The slice is reused.
func fieldLines(path, text string) iter.Seq2[cells.Place, []string] {
	return func(yield func(cells.Place, []string) bool) {
		at := cells.Place{File: path}
		var fields []string
		for line := range strings.Lines(text) {
			at.Line++
			fields = fields[:0]
			for field := range strings.FieldsSeq(line) {
				fields = append(fields, field)
			}
			if len(fields) > 0 && !yield(at, fields) {
				return
			}
		}
	}
}
