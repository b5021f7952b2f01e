package publish

import (
	"errors"
	"io"
	"maps"
	"os"
	"testing"
	"time"

	"ettp-cg/internal/system/paths"
)

func TestASpareFileOverwritesOnlyItself(t *testing.T) {
	t.Chdir(t.TempDir())
	var s spare
	settle := func(outcome error, text string, want map[string]string) {
		t.Helper()
		name, err := s.settle("t.csv", outcome, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}, []string{"t.new.2.csv"})
		entries, _ := os.ReadDir(".") // the comparison fails without them
		got := map[string]string{}
		for _, entry := range entries {
			data, _ := os.ReadFile(entry.Name())
			got[entry.Name()] = string(data)
		}
		if !errors.Is(err, outcome) || !maps.Equal(got, want) || errors.Is(outcome, paths.ErrHeldOpen) && got[name] != text {
			t.Fatalf("%s: went to %q with %v; the folder holds %v, want %v", text, name, err, got, want)
		}
	}
	settle(os.ErrPermission, "refused", map[string]string{})
	settle(paths.ErrHeldOpen, "first", map[string]string{"t.new.csv": "first"})
	settle(paths.ErrHeldOpen, "second", map[string]string{"t.new.csv": "second"})
	edited := time.Now().Add(time.Hour)
	if err := os.Chtimes("t.new.csv", edited, edited); err != nil {
		t.Fatal(err)
	}
	settle(paths.ErrHeldOpen, "third", map[string]string{"t.new.csv": "second", "t.new.3.csv": "third"})
	settle(nil, "freed", map[string]string{"t.new.csv": "second"})
}
