package publish

import (
	"bytes"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/report"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/testkit"
)

func TestPublicOutputsShowNoStudentAndNoNeed(t *testing.T) {
	in, solution := testkit.Office(t)
	in.Students[1].ID = "private-id"
	job := Job{Input: report.Input{Instance: in, Timetable: solution.Timetable, Rooms: solution.Rooms}}
	job.Changes = changes.Compare(changes.OfList(nil), changes.Whole(in, solution, ettp.EvaluateSolution(in, ettp.Goal{}, solution)))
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
		if o.Needs == Compared {
			if got := ForChanges("file" + o.Ending); got.Title != o.Title {
				t.Errorf("in diff, %s is hidden by %s", o.Title, got.Title)
			}
			continue
		}
		if got := For(o.Flag, "a"+o.Ending); got.Title != o.Title && !slices.Contains([]string{"door-lists", "problem", "certificate"}, o.Stem) {
			t.Errorf("%s%s is hidden by %s", o.Stem, o.Ending, got.Title)
		}
	}
}

func TestSeatingList(t *testing.T) {
	var got []string
	for _, row := range seatingList(testkit.Office(t)).Rows {
		got = append(got, strings.Join(row, " "))
	}
	want := []string{"student exam date start end room"}
	for student := range strings.FieldsSeq("s1 s3 s4 s5 s6 s7 s8 s9") {
		want = append(want, student+" 1 2027-06-07 09:00 11:00 Hall")
	}
	for student := range strings.FieldsSeq("s10 s11 s12") {
		want = append(want, student+" 1 2027-06-07 09:00 11:00 Gym")
	}
	want = append(want, "s2 1 2027-06-07 09:00 11:30 Annexe", "s1 2 2027-06-07 14:00 15:00 Gym", "s2 2 2027-06-07 14:00 15:15 Annexe")
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
