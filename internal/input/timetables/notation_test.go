package timetables

import (
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
)

func TestParse(t *testing.T) {
	n := NewNotation([]ettp.Room{{Name: "Hall"}, {Name: "Hall B"}, {Name: "Lab (2)"}, {Name: "007"}})
	const u = seating.Uncounted
	for cell, want := range map[string][]int{ // room, students, room, students
		"hall b":                       {1, u},
		"Hall, Hall B":                 {0, u, 1, u},
		"Hall and Lab (2)":             {0, u, 2, u},
		"Lab (2) (5); Hall(7)":         {2, 5, 0, 7},
		"Hall: 3 + 7 (4 students)":     {0, 3, 3, 4},
		"Hall B (1)\n\"Lab (2)\" (20)": {1, 1, 2, 20},
	} {
		shares, unknown := n.Parse(cell)
		var got []int
		for _, share := range shares {
			got = append(got, share.Room, share.Students)
		}
		if !slices.Equal(got, want) || unknown != nil {
			t.Errorf("%q: got %v and unknown %q, want %v", cell, got, unknown, want)
		}
	}
	for cell, want := range map[string]string{"Gym (4); Hall (3)": "Gym", "Hall C": "C", "Hall (-3)": "(-3)", "Halls": "Halls"} {
		if _, unknown := n.Parse(cell); !slices.Equal(unknown, []string{want}) {
			t.Errorf("%q: the unknown are %q, want %q", cell, unknown, want)
		}
	}
}
