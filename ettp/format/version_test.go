package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"ettp-cg/ettp"
)

// The files under testdata/v2 were written in format version 2, and must open for good.
func TestVersion2StillOpens(t *testing.T) {
	loaded := mustRead(t, "testdata/v2/problem.xlsx", Options{})
	in := loaded.Instance
	if len(in.Exams) != 54 || len(in.Rules) != 39 || len(in.Rooms) != 5 || len(in.Provisions) != 4 || len(in.CostWeights) != 8 || loaded.Warnings != nil {
		t.Fatalf("read %d exams, %d rules, %v, %v and %v, with %q", len(in.Exams), len(in.Rules), in.Rooms, in.Provisions, in.CostWeights, loaded.Warnings)
	}
	for _, ending := range []string{".csv", ".xlsx"} {
		reading, err := ReadTimetable("testdata/v2/timetable"+ending, in)
		if err != nil {
			t.Fatal(err)
		}
		ev := ettp.EvaluateSolution(in, ettp.Goal{Objective: ettp.Clock}, ettp.Solution{Timetable: reading.Timetable, Rooms: reading.Rooms})
		if !ev.Valid() || ev.Total != 1843 {
			t.Errorf("%s: total %d, violations %v", ending, ev.Total, ev.Violations)
		}
	}
}

// Those under testdata/v3 have a stated reading, a sheet whose name is too long for a tab, and named slots.
func TestVersion3StillOpens(t *testing.T) {
	loaded := mustRead(t, "testdata/v3/problem.xlsx", Options{})
	reading, err := ReadTimetable("testdata/v3/timetable.xlsx", loaded.Instance)
	if err != nil || loaded.Warnings != nil {
		t.Fatal(err, loaded.Warnings)
	}
	const want = "1: History of the Roman Republic, 509-27 BC MA101; 2: MA101; "
	if ev := ettp.Evaluate(loaded.Instance, ettp.Goal{}, reading.Timetable); enrolled(loaded.Instance) != want || ev.Total != 8 || loaded.Instance.Day(2) != 1 {
		t.Errorf("read %q and %v, with a total of %d", enrolled(loaded.Instance), loaded.Instance.Slots, ev.Total)
	}
}

func TestAWeightInAWorkbookOfVersion1IsNotRead(t *testing.T) {
	data, err := os.ReadFile("testdata/v1/problem.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	for version, want := range map[string]int64{"1": 0, "2": 5} {
		path := filepath.Join(t.TempDir(), "a.xlsx")
		if err := errors.Join(book.SetSheetCol("rules", "E1", &[]string{"weight", "5"}), book.SetCellStr("about", "B1", version), book.SaveAs(path)); err != nil {
			t.Fatal(err)
		}
		loaded := mustRead(t, path, Options{})
		warned := strings.Contains(strings.Join(loaded.Warnings, " "), "change that to 2")
		if got := loaded.Instance.Rules[0].Weight; got != want || warned != (version == "1") {
			t.Errorf("version %s: weight %d, with %q", version, got, loaded.Warnings)
		}
	}
}

// .ci/apidiff cannot see into the internal type.
func TestARemarkIsAsItWasReleased(t *testing.T) {
	remark := Remark{Kind: "guess", File: "a.csv", Line: 2, Message: "odd", Warning: true, Count: 2, Lines: []int{2, 3}, Slots: []int{1}}
	data, err := json.Marshal(remark)
	const want = `{"kind":"guess","file":"a.csv","line":2,"message":"odd","warning":true,"count":2,"lines":[2,3],"slots":[1]}`
	if err != nil || string(data) != want || remark.String() != "a.csv, line 2: odd (2 rows: lines 2, 3)" || remark.WithoutFile() != "line 2: odd (2 rows: lines 2, 3)" {
		t.Errorf("got %s and %q, %v", data, remark, err)
	}
}
