package publish

import (
	"bytes"
	"regexp"
	"slices"
	"testing"

	"ettp-cg/ettp/report"
	"ettp-cg/internal/testkit"
)

func TestPublicOutputsShowNoStudentAndNoNeed(t *testing.T) {
	in, solution := testkit.Office(t)
	in.Students[1].ID = "private-id"
	job := Job{Input: report.Input{Instance: in, Timetable: solution.Timetable, Rooms: solution.Rooms}}
	private := regexp.MustCompile(`private-id|dyslexia|Annexe`)
	var revealing []Audience
	for _, o := range slices.DeleteFunc(slices.Clone(Outputs), func(o Output) bool { return o.Audience == Handover }) {
		var data bytes.Buffer
		if err := o.Write(t.Context(), &data, job); err != nil {
			t.Fatal(err)
		}
		if private.Match(data.Bytes()) {
			revealing = append(revealing, o.Audience)
		}
	}
	if len(revealing) < 4 || slices.Contains(revealing, Public) {
		t.Errorf("private details are in outputs for %v", revealing)
	}
}

// An entry whose ending is taken needs a flag. Those named here the command has in other ways.
func TestTheCommandReachesEveryOutput(t *testing.T) {
	for _, o := range Outputs {
		if got := For(o.Flag, "a"+o.Ending); got.Title != o.Title && !slices.Contains([]string{"door-lists", "problem", "certificate"}, o.Stem) {
			t.Errorf("%s%s is hidden by %s", o.Stem, o.Ending, got.Title)
		}
	}
}
