package benchmark

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"ettp-cg/internal/input/cells"
)

func write(t *testing.T, folder string, contents map[string]string) {
	for ending, content := range contents {
		if err := os.WriteFile(filepath.Join(folder, "a"+ending), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheEnrolmentsChooseBetweenTwoLists(t *testing.T) {
	for stu, c := range map[string]struct {
		list       string
		enrolments int
	}{
		"1 2 3\n1 2\n":    {list: "1 2\n2 2\n3 1", enrolments: 5},
		"1 2\n1 3\n":      {list: "1 2\n2 1\n3 1", enrolments: 4},
		"1 2\n1 3\n2 1\n": {list: "1 1\n2 1\n3 1", enrolments: 3},
		"s1 2\ns1 3\n":    {list: "1 0\n2 1\n3 1", enrolments: 2},
	} {
		folder := t.TempDir()
		write(t, folder, map[string]string{".stu": stu, ".exm": c.list, ".crs": c.list})
		got, err := Read(t.Context(), filepath.Join(folder, "a.stu"), Options{})
		if err != nil || got.Instance.Enrolments() != c.enrolments || got.Account.Warnings() != nil {
			t.Errorf("%q: got %+v, %v", stu, got, err)
		}
	}
}

func FuzzBenchmark(f *testing.F) {
	f.Add("s1 1\ns1 02\n", "1 1\n2 1", ".exm")
	f.Add("0001 0002\n2\n", "0001 1\n0002 2", ".crs")
	f.Add("1 2", "7", ".slo")
	f.Add("", "2 1 5\n1 1\n2 1\ns1 1\ns1 2", ".in")
	f.Fuzz(func(t *testing.T, stu, other, ending string) {
		if ending != ".exm" && ending != ".crs" && ending != ".slo" {
			ending = ".in"
		}
		folder := t.TempDir()
		write(t, folder, map[string]string{".stu": stu, ending: other})
		got, err := Read(t.Context(), filepath.Join(folder, "a"+ending), Options{Slots: len(stu) % 3})
		if _, ok := errors.AsType[*cells.Error](err); err != nil && !ok {
			t.Fatal(err)
		}
		if err == nil && len(got.Instance.Slots) > 0 && got.Instance.Validate() != nil {
			t.Error(got.Instance.Validate())
		}
	})
}
