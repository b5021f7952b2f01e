package itc

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
)

func TestSolutionsAreWrittenBackPlainly(t *testing.T) {
	in, _ := mustRead(t, small)
	for _, text := range []string{
		smallSolution,
		strings.TrimSpace(smallSolution),
		strings.NewReplacer(", ", ",", "\n", "\r\n\r\n").Replace(smallSolution),
		strings.ReplaceAll(smallSolution, ",", ""),
		smallSolution + "Cost: 166\nTime: 0.5 s\n",
	} {
		solution, err := ReadSolution(t.Context(), "small.sln", text, in)
		if err != nil {
			t.Fatal(err)
		}
		var written strings.Builder
		if err := WriteSolution(&written, in, solution); err != nil || written.String() != smallSolution {
			t.Errorf("%q came back as %q: %v", text, written.String(), err)
		}
	}
}

func TestBadSolutionsAreRefused(t *testing.T) {
	in, _ := mustRead(t, small)
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "after 0 of the 6"},
		{"0, 0\n1, 0\nCost: 3\n", 2, "after 2 of the 6"},
		{smallSolution + "0, 0\n", 7, "only 6 exams"},
		{"0, 0\n4, 0\n", 2, "the period must be a whole number from 0 to 3"},
		{"0, 2\n", 1, "the room must be a whole number from 0 to 1"},
		{"-1, -1\n", 1, `not "-1"`},
		{"0, 0, 0\n", 1, "period, room"},
	} {
		_, err := ReadSolution(t.Context(), "small.sln", c.text, in)
		wantError(t, err, c.line, c.cause)
	}
	in.Rooms = nil
	_, err := ReadSolution(t.Context(), "small.sln", smallSolution, in)
	wantError(t, err, 0, "has no rooms")
}

func TestWhatTheFormatCannotHoldIsNotWritten(t *testing.T) {
	in, _ := mustRead(t, small)
	for cause, spoil := range map[string]func(*ettp.Solution){
		"there are no rooms": func(s *ettp.Solution) { s.Rooms = nil },
		"not one of 6 exams": func(s *ettp.Solution) { s.Timetable = s.Timetable[1:] },
		"exam 5 has none":    func(s *ettp.Solution) { s.Timetable[5] = ettp.Unplaced },
		"exam 5 has 0":       func(s *ettp.Solution) { s.Rooms[5] = nil },
		"exam 3 has 2":       func(s *ettp.Solution) { s.Rooms[3] = []ettp.Share{{Room: 0, Students: 1}, {Room: 1, Students: 1}} },
		"does not exist":     func(s *ettp.Solution) { s.Rooms[5][0].Room = 2 },
	} {
		solution, err := ReadSolution(t.Context(), "small.sln", smallSolution, in)
		if err != nil {
			t.Fatal(err)
		}
		spoil(&solution)
		var written strings.Builder
		err = WriteSolution(&written, in, solution)
		if err == nil || !strings.Contains(err.Error(), cause) || written.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %q", err, written.Len(), cause)
		}
	}
}

// Whatever is read must be a valid instance, and a solution that survives being written.
func FuzzRead(f *testing.F) {
	f.Add(small, smallSolution)
	f.Add(strings.NewReplacer("13:00:00, 60", "1:0, 0", "18:04", "1:1", ", ", ",").Replace(small), smallSolution+"Cost: 1\n")
	f.Fuzz(func(t *testing.T, problem, text string) {
		refused := func(err error) bool {
			if _, ok := errors.AsType[*cells.Error](err); err != nil && !ok {
				t.Fatalf("an error without a place: %v", err)
			}
			return err != nil
		}
		in, err := Read(t.Context(), "f.exam", problem, &account.Account{})
		if refused(err) {
			return
		}
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		solution, err := ReadSolution(t.Context(), "f.sln", text, in)
		if refused(err) {
			return
		}
		if ev := ettp.EvaluateSolution(in, ettp.Goal{}, solution); ev.Total < 0 || len(ev.Costs) != len(smallCosts) {
			t.Errorf("the costs are %v", ev.Costs)
		}
		var written strings.Builder
		if err := WriteSolution(&written, in, solution); err != nil {
			t.Fatal(err)
		}
		again, err := ReadSolution(t.Context(), "f.sln", written.String(), in)
		if err != nil || !reflect.DeepEqual(again, solution) {
			t.Errorf("%v came back as %v: %v", solution, again, err)
		}
	})
}
