package publish

import (
	"reflect"
	"strings"
	"testing"

	"ettp-cg/internal/testkit"
)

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
