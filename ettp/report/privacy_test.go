package report

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/testkit"
)

// Exam e has e+1 students. Whichever of the smallest is held only in the room for a need, the public sees the same.
func TestAnExamForNeedsAloneCannotBeSingledOut(t *testing.T) {
	published := func(private int) string {
		var students [][]int32
		input := Input{Timetable: make(ettp.Timetable, 7)}
		provisions := map[int]ettp.Provision{}
		for e := range 7 {
			share := ettp.Share{Students: e + 1}
			for k := 0; k <= e && e == private; k++ {
				provisions[len(students)+k], share.Room = ettp.Provision{Need: "reader"}, 1
			}
			students, input.Rooms = append(students, slices.Repeat([][]int32{{int32(e)}}, e+1)...), append(input.Rooms, []ettp.Share{share})
		}
		in := testkit.Build(t, 7, 1, students...)
		in.Slots[0].Start = testkit.June(7, 9)
		in.Rooms, in.Provisions, input.Instance = []ettp.Room{{Name: "Hall", Seats: 99}, {Name: "Quiet", Seats: 9, For: "reader"}}, provisions, in
		var calendar bytes.Buffer
		if err := (format.ICS{Rooms: input.Rooms}).Write(&calendar, in, input.Timetable, time.Time{}); err != nil {
			t.Fatal(err)
		}
		return render(t, input) + calendar.String()
	}
	first := published(0)
	if strings.Count(first, "LOCATION:Hall") != 2 || strings.Count(first, "DESCRIPTION") != 2 || !strings.Contains(first, "Valid") {
		t.Errorf("the two largest exams should keep their room and size:\n%s", first)
	}
	for private := 1; private < 5; private++ {
		if published(private) != first {
			t.Errorf("exam %d can be told from exam 0", private)
		}
	}
}

func TestOneStudentsExamsAreNamedOnlyOnRequest(t *testing.T) {
	in := testkit.Build(t, 5, 3, append(slices.Repeat([][]int32{{3, 4}}, crowd), []int32{0, 1, 2})...)
	in.Rules = []ettp.Rule{{Kind: ettp.AtMost, Count: 2, Days: 3, Weight: 9}, {Kind: ettp.Apart, Gap: 1, Weight: 3}}
	input := Input{Instance: in, Timetable: ettp.Timetable{0, 1, 2, 0, 1}}
	expect(t, render(t, input), `exams 1, 2|exam 1 in|>1</b> and`, "not met in 1 case</td><td>9<", "not met in 7 cases</td><td>21<", ">4</b> and")
	input.ShowStudents = true
	expect(t, render(t, input), `not met in`, "exams 1, 2, 3", "exam 1 in", ">1</b> and")
}
