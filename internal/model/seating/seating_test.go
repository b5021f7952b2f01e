package seating

import (
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/testkit"
)

func TestComplete(t *testing.T) {
	const u = Uncounted
	for name, c := range map[string]struct {
		listed, want []int // of exam 1 in the hall, the gym and the annexe
		counting     Counting
	}{
		"as given":      {[]int{7, 4, 1}, []int{7, 4, 1}, AsListed},
		"no numbers":    {[]int{u, u, u}, []int{8, 3, 1}, SharedOut},
		"one to go":     {[]int{7, u, u}, []int{7, 4, 1}, AsListed},
		"too few":       {[]int{5, 4, 1}, []int{8, 3, 1}, Recounted},
		"too many":      {[]int{20, u, 1}, []int{8, 3, 1}, Recounted},
		"a need is off": {[]int{7, 4, 2}, []int{7, 4, 1}, Recounted},
		"too full":      {[]int{u}, []int{11}, AsListed},
	} {
		in, solution := testkit.Office(t)
		solution.Rooms[0] = nil
		for room, students := range c.listed {
			solution.Rooms[0] = append(solution.Rooms[0], ettp.Share{Room: room, Students: students})
		}
		counting := Complete(in, solution)[0]
		var got []int
		for _, share := range solution.Rooms[0] {
			got = append(got, share.Students)
		}
		if !slices.Equal(got, c.want) || counting != c.counting {
			t.Errorf("%s: got %v (%d), want %v (%d)", name, got, counting, c.want, c.counting)
		}
	}
}

func TestCompleteLeavesSeatsForOthers(t *testing.T) {
	in := testkit.Build(t, 3, 2, slices.Concat(slices.Repeat([][]int32{{0}}, 4), slices.Repeat([][]int32{{1}}, 4), [][]int32{{2}})...)
	in.Slots = ettp.Calendar([]ettp.Slot{{Start: testkit.June(7, 9), Minutes: 180}, {Start: testkit.June(7, 10), Minutes: 60}})
	in.Rooms = []ettp.Room{{Seats: 4}, {Seats: 3}, {Seats: 2}}
	list := func(rooms ...int) (shares []ettp.Share) {
		for _, room := range rooms {
			shares = append(shares, ettp.Share{Room: room, Students: Uncounted})
		}
		return shares
	}
	// Every seat is needed, and exam 3 takes one of the first room's while the others are still running.
	solution := ettp.Solution{Timetable: ettp.Timetable{0, 0, 1}, Rooms: [][]ettp.Share{list(0, 1), list(0, 2), list(0)}}
	Complete(in, solution)
	if judged := ettp.EvaluateSolution(in, ettp.Goal{}, solution); !judged.Valid() {
		t.Errorf("%v: %v", solution.Rooms, judged.Violations)
	}
}

func TestCompareIDs(t *testing.T) {
	ids := []string{"", "02", "2", "10", "99999999999999999999", "A2", "a2", "a2b", "a10", "B1"}
	for k, a := range ids {
		for _, b := range ids[k+1:] {
			if CompareIDs(a, b) >= 0 || CompareIDs(b, a) <= 0 {
				t.Errorf("%q must come before %q", a, b)
			}
		}
	}
}
