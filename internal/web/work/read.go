package work

import (
	"context"
	"errors"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/web/store"
)

// Read is the files as they read with their changes.
type Read struct {
	Problem  *sheets.Contents // nil if there is a Fault
	Fault    error
	Previews []sheets.Preview

	opened, changed *sheets.Document
}

func (s *State) read(ctx context.Context, previous *State) (err error) {
	opened := previous != nil && previous.opened != nil && sameFiles(previous.Sheets.Files, s.Sheets.Files) && previous.Sheets.Reading == s.Sheets.Reading
	if opened && previous.Sheets.same(s.Sheets) {
		s.Read = previous.Read
		return nil
	}
	s.Read = &Read{}
	if opened {
		s.opened = previous.opened
	} else if s.opened, err = s.open(ctx, s.Draft); errors.Is(err, store.ErrDamaged) {
		s.Fault = err
		return nil
	} else if err != nil {
		return err
	}
	s.changed = s.opened.Clone()
	if s.Problem, s.Fault = s.readChanged(ctx); s.Fault != nil {
		s.Problem = nil
	}
	s.Previews = s.changed.Previews(ctx, s.FaultPlace())
	return ctx.Err()
}

var errNoEnrolments = errors.New("there are no enrolments yet; drop the export of who takes which exam here too")

// readChanged makes the draft's changes. A first reading finds the rows that some of them are about.
func (s *State) readChanged(ctx context.Context) (problem *sheets.Contents, err error) {
	d := s.changed
	if !slices.ContainsFunc(s.Sheets.Files, func(f File) bool { return f.As == "" || f.As == enrolmentsRole }) {
		return nil, errNoEnrolments
	}
	if s.Sheets.Slots != nil {
		d.SetSlots(s.Sheets.Slots)
	}
	if s.Sheets.Rules, err = editRules(ctx, d, s.Sheets.Rules); err != nil {
		return nil, err
	}
	if problem, err = d.Read(ctx); err != nil || len(problem.Instance.Slots) == 0 {
		return problem, err
	}
	var rows []sheets.RowEdit
	for _, edit := range s.Sheets.Rows {
		if edit.concerns(problem.Instance) || edit.Sheet == tabular.RoomsSheet.Label && slices.Contains(s.Sheets.OwnRooms, edit.Name) {
			rows = append(rows, sheets.RowEdit(edit))
		}
	}
	for _, id := range untaken(problem.Instance) {
		if slices.Contains(s.Sheets.Deserted, id) {
			rows = append(rows, sheets.RowEdit{Sheet: tabular.ExamsSheet.Label, Name: id, Remove: true})
		}
	}
	if rows == nil {
		return problem, nil
	}
	if err := d.EditRows(ctx, problem, rows); err != nil {
		return nil, err
	}
	return d.Read(ctx)
}

// FaultPlace is where the Fault is, if that is known.
func (r *Read) FaultPlace() cells.Place {
	if bad, ok := errors.AsType[*cells.Error](r.Fault); ok {
		return cells.Place{File: bad.File, Line: bad.Line}
	}
	return cells.Place{}
}

func untaken(in *ettp.Instance) []string {
	return in.ExamIDs(slices.DeleteFunc(in.Conflicts().Vertices(), func(e int) bool { return len(in.Candidates(e)) > 0 }))
}
