package itc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
)

// ReadSolution reads the text of a .sln file: a line of "period, room" for each exam in
// order. Some solvers add lines of "Cost:" and "Time:", which are passed over. The
// instance need not come from an .exam file, but must have rooms. Bad input gives a *cells.Error.
func ReadSolution(ctx context.Context, source, text string, in *ettp.Instance) (ettp.Solution, error) {
	last := cells.Place{File: source}
	if len(in.Rooms) == 0 {
		return ettp.Solution{}, last.Fail("a .sln file gives each exam a room, but the problem has no rooms")
	}
	var solution ettp.Solution
	err := eachLine(ctx, last, text, func(l line) error {
		exam := len(solution.Timetable)
		switch {
		case isTrailer(l.text):
			return nil
		case len(l.fields) != 2:
			return l.expected("period, room")
		case exam == len(in.Exams):
			return l.Failf("the problem has only %d exam{s}, each with one line", exam)
		}
		period, errPeriod := l.number(0, "the period", len(in.Slots)-1)
		room, errRoom := l.number(1, "the room", len(in.Rooms)-1)
		if err := cmp.Or(errPeriod, errRoom); err != nil {
			return err
		}
		solution.Timetable = append(solution.Timetable, period)
		solution.Rooms = append(solution.Rooms, []ettp.Share{{Room: room, Students: len(in.Candidates(exam))}})
		last = l.Place
		return nil
	})
	if err != nil {
		return ettp.Solution{}, err
	}
	if len(solution.Timetable) < len(in.Exams) {
		return ettp.Solution{}, last.Failf("the file ends after %d of the %d exam{s}", len(solution.Timetable), len(in.Exams))
	}
	return solution, nil
}

func isTrailer(text string) bool {
	label, _, found := strings.Cut(text, ":")
	label = strings.TrimSpace(label)
	return found && (strings.EqualFold(label, "cost") || strings.EqualFold(label, "time"))
}

// WriteSolution writes a .sln file, or nothing unless each exam has a slot and exactly one room.
func WriteSolution(w io.Writer, in *ettp.Instance, solution ettp.Solution) error {
	switch {
	case len(in.Rooms) == 0 || len(solution.Rooms) == 0:
		return errors.New("a .sln file gives each exam a room, but there are no rooms; use .sol, .csv or .xlsx")
	case len(solution.Timetable) != len(in.Exams) || len(solution.Rooms) != len(in.Exams):
		return fmt.Errorf("the solution is not one of %d exams", len(in.Exams))
	}
	var text []byte
	for e, exam := range in.Exams {
		slot, shares := solution.Timetable[e], solution.Rooms[e]
		switch {
		case slot < 0 || slot >= len(in.Slots):
			return fmt.Errorf("a .sln file gives each exam a period, but exam %s has none", exam.ID)
		case len(shares) != 1:
			return fmt.Errorf("a .sln file gives each exam one room, but exam %s has %d; use .csv or .xlsx", exam.ID, len(shares))
		case shares[0].Room < 0 || shares[0].Room >= len(in.Rooms):
			return fmt.Errorf("exam %s is in a room that does not exist", exam.ID)
		}
		text = fmt.Appendf(text, "%d, %d\n", slot, shares[0].Room)
	}
	_, err := w.Write(text)
	return err
}
