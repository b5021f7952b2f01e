package solve_test

import (
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/testkit"
)

// Exams 0 and 1 are tied. Exam 0 has outgrown its room; the others could move to a cheaper one.
func TestUnderALimitOnChangesExamsKeepTheirRoomsWhereTheyCan(t *testing.T) {
	for _, exams := range []int{3, 50} { // settled exhaustively, and annealed
		students := [][]int32{{0}, {0}}
		for e := range int32(exams) {
			students = append(students, []int32{e})
		}
		in := testkit.Build(t, exams, 2, students...)
		in.Rooms = []ettp.Room{{Name: "small", Seats: 2}, {Name: "dear", Seats: 1, Cost: 9}, {Name: "hall", Seats: 99}}
		in.Rules = []ettp.Rule{{Kind: ettp.Together, Exams: []int{0, 1}}, {Kind: ettp.OneRoom}}
		start, rooms := make(ettp.Timetable, exams), slices.Repeat([][]ettp.Share{{{Room: 2, Students: 1}}}, exams)
		start[2], rooms[0], rooms[1], rooms[2] = 1, []ettp.Share{{Room: 0, Students: 2}}, []ettp.Share{{Room: 1, Students: 1}}, []ettp.Share{{Room: 1, Students: 1}}
		result := run(t, in, solve.Options{Moves: 50_000, Start: start, StartRooms: rooms, MaxChanges: new(0)})
		if !result.Evaluation.Valid() || result.Rooms[0][0].Room != 2 || !slices.EqualFunc(result.Rooms[1:], rooms[1:], slices.Equal) {
			t.Errorf("%d exams: %s in rooms %v", exams, result.Status, result.Rooms)
		}
	}
}

// Exam 0 saves 1 in the second slot, if exam 1 leaves the hall for it. But exam 1 keeps its room, and the other that fits costs 9.
func TestKeepingRoomsNeverLeavesAStartWorseThanItWas(t *testing.T) {
	for _, exams := range []int{2, 50} {
		in := testkit.Build(t, exams, 2, []int32{0}, []int32{0}, []int32{1})
		in.Slots[0].Cost = 1
		in.Rooms = []ettp.Room{{Name: "hall", Seats: 2}, {Name: "dear", Seats: 2, Cost: 9}, {Name: "small", Seats: 1}}
		start, rooms := slices.Repeat(ettp.Timetable{1}, exams), slices.Repeat([][]ettp.Share{{{Room: 0}}}, exams)
		start[0], rooms[0], rooms[1] = 0, []ettp.Share{{Room: 0, Students: 2}}, []ettp.Share{{Room: 0, Students: 1}}
		in.Rules = []ettp.Rule{{Kind: ettp.OneRoom}, {Kind: ettp.Only, Exams: []int{1}, Slots: []int{1}}}
		result := run(t, in, solve.Options{Moves: 500_000, Start: start, StartRooms: rooms, MaxChanges: new(1)})
		if !result.Evaluation.Valid() || result.Evaluation.Total > 1 {
			t.Errorf("%d exams: %s at %v, from a total of 1", exams, result.Status, result.Evaluation.Costs)
		}
	}
}
