package work

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
)

// RowEdit changes a room, an exam, a student or a cost.
type RowEdit sheets.RowEdit

// concerns is false for an edit whose room, exam or student has gone. It holds again if they come back.
func (r RowEdit) concerns(in *ettp.Instance) bool {
	switch r.Sheet {
	case tabular.RoomsSheet.Label:
		return slices.Contains(roomNames(in), r.Name)
	case tabular.ExamsSheet.Label:
		return slices.ContainsFunc(in.Exams, func(e ettp.Exam) bool { return e.ID == r.Name })
	case tabular.StudentsSheet.Label:
		return slices.ContainsFunc(in.Students, func(s ettp.Student) bool { return s.ID == r.Name })
	}
	return true
}

func (r RowEdit) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if s.In == nil {
		return "", errNoProblem
	}
	r.Name = strings.TrimSpace(r.Name)
	known := r.concerns(s.In)
	if r.Name == "" || !known && (r.Sheet != tabular.RoomsSheet.Label || len(r.Set) == 0) {
		return "", fmt.Errorf("the %s have no %s", r.Sheet, cells.Excerpt(r.Name))
	}
	d.Sheets.Rows, d.Proof = append(slices.Clone(d.Sheets.Rows), r), nil
	switch {
	case r.Remove:
		return "Removed " + r.Name, nil
	case !known:
		d.Sheets.OwnRooms = append(slices.Clone(d.Sheets.OwnRooms), r.Name)
		return "Added the room " + r.Name, nil
	case r.Add["closed"] != "":
		return fmt.Sprintf("Closed %s: %s", r.Name, r.Add["closed"]), nil
	case len(r.Set)+len(r.Add) == 0:
		return r.Name + " is as it was", errUnchanged
	}
	return fmt.Sprintf("Changed %s: %s", r.Name, strings.Join(slices.AppendSeq(slices.Sorted(maps.Keys(r.Set)), maps.Keys(r.Add)), ", ")), nil
}

// judge refuses what has just been typed if it cannot be read, or names a time that the calendar does not have.
func (r RowEdit) judge(after *State) error {
	if bad, ok := errors.AsType[*cells.Error](after.Fault); ok && bad.Line > 0 {
		return errors.New(bad.Cause)
	} else if after.Fault != nil {
		return after.Fault
	}
	for _, typed := range []string{r.Add["closed"], r.Set["closed"], r.Set["away"]} {
		if cause := after.Problem.Unmatched(typed); cause != nil {
			return cause
		}
	}
	return nil
}
