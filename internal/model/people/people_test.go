package people

import (
	"reflect"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/testkit"
)

// week puts exam k in slot k. Slots 0 to 2 are on Monday at 9, 13 and 17, slots 3 to 5
// likewise on Tuesday, and slot 6 on Thursday at 9. Each lasts two hours.
func week(t *testing.T, students ...[]int32) (*ettp.Instance, ettp.Timetable) {
	in := testkit.Build(t, 7, 7, students...)
	for k := range in.Slots {
		in.Slots[k] = ettp.Slot{Start: testkit.June([]int{7, 8, 10}[k/3], 9+4*(k%3)), Minutes: 120}
	}
	in.Slots = ettp.Calendar(in.Slots)
	return in, ettp.Timetable{0, 1, 2, 3, 4, 5, 6}
}

func TestCount(t *testing.T) {
	for name, c := range map[string]struct {
		exams []int32
		want  Counts
	}{
		"one exam":                     {[]int32{0}, Counts{}},
		"in a row":                     {[]int32{0, 1}, Counts{TwoInARow: 1, TwoInADay: 1}},
		"a slot between":               {[]int32{0, 2}, Counts{TwoInADay: 1}},
		"a full day counts once":       {[]int32{0, 1, 2}, Counts{TwoInARow: 1, TwoInADay: 1, ThreeIn24Hours: 1}},
		"a night is not a row":         {[]int32{2, 3}, Counts{EveningThenMorning: 1}},
		"afternoon then morning":       {[]int32{1, 3}, Counts{}},
		"three over a night":           {[]int32{2, 3, 4}, Counts{TwoInARow: 1, TwoInADay: 1, ThreeIn24Hours: 1, EveningThenMorning: 1}},
		"the third starts 24 hours on": {[]int32{2, 3, 5}, Counts{TwoInADay: 1, EveningThenMorning: 1}},
		"a free day between":           {[]int32{5, 6}, Counts{}},
	} {
		if got := *Count(week(t, c.exams)); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
	in, tt := week(t, []int32{0, 1}, []int32{3, 4}, []int32{5, 6})
	tt[6] = ettp.Unplaced
	if got, want := *Count(in, tt), (Counts{TwoInARow: 2, TwoInADay: 2}); got != want {
		t.Errorf("three students: got %+v, want %+v", got, want)
	}
}

func TestClashes(t *testing.T) {
	in, tt := week(t, []int32{0, 2}, []int32{0, 1, 3, 4, 5}, []int32{5, 6})
	in.Slots[0].Minutes = 300 // into slot 1
	tt[4], tt[6] = 3, ettp.Unplaced
	want := []Clash{{Student: 1, Exams: []int{0, 1}}, {Student: 1, Exams: []int{3, 4}}}
	if got := Clashes(in, tt); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
