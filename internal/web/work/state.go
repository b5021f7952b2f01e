package work

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"sync"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/web/price"
)

// Read is the files as they read with their changes.
type Read struct {
	Problem  *sheets.Contents // nil if there is a Fault
	Fault    error
	Previews []sheets.Preview

	opened, changed *sheets.Document
}

// State is a draft with all that follows from it. It is never changed, so any goroutine may read it.
type State struct {
	Source
	Draft
	*Read

	// In is nil until the files can be read and there are slots. It is without the pins, which always hold.
	In     *ettp.Instance
	Goal   ettp.Goal
	Pricer func() *price.Pricer

	Solution ettp.Solution
	Judged   *ettp.Evaluation // nil without a timetable
	Pinned   []int
	Seats    func() []seating.Seat
}

// newState takes from the previous state, which may be nil, what has not changed.
func newState(ctx context.Context, source Source, draft Draft, previous *State) (*State, error) {
	s := &State{Source: source, Draft: draft}
	if err := s.read(ctx, previous); err != nil {
		return nil, err
	}
	if s.Fault != nil || len(s.Problem.Instance.Slots) == 0 {
		return s, nil
	}
	s.In = new(*s.Problem.Instance)
	s.Goal = ettp.NewGoal(s.objective(), ettp.Base)
	s.Goal.FewestClashes = draft.AllowClashes
	s.In.Objective = s.Goal.Objective
	in, goal := s.In, s.Goal // so that a closure does not keep every state alive
	s.Pricer = sync.OnceValue(func() *price.Pricer { return price.New(in, goal) })
	if previous != nil && previous.Read == s.Read && reflect.DeepEqual(previous.Goal, goal) {
		s.Pricer = previous.Pricer
	}
	if draft.Placement != nil {
		s.place()
	}
	return s, nil
}

func (s *State) read(ctx context.Context, previous *State) (err error) {
	if previous != nil && reflect.DeepEqual(previous.Sheets, s.Sheets) {
		s.Read = previous.Read
		return nil
	}
	s.Read = &Read{}
	if previous != nil && previous.Sheets.Reading == s.Sheets.Reading {
		s.opened = previous.opened
	} else {
		s.opened, err = s.open(ctx, s.Sheets.Reading)
	}
	if err != nil {
		return err
	}
	s.changed = s.opened.Clone()
	if err := s.Sheets.applyTo(ctx, s.changed); err != nil {
		return err
	}
	s.Problem, s.Fault = s.changed.Read(ctx)
	s.Previews = s.changed.Previews(ctx, s.FaultPlace())
	return ctx.Err()
}

// FaultPlace is where the Fault is, if that is known.
func (r *Read) FaultPlace() cells.Place {
	if bad, ok := errors.AsType[*cells.Error](r.Fault); ok {
		return cells.Place{File: bad.File, Line: bad.Line}
	}
	return cells.Place{}
}

// Objectives lists those that suit the problem, the usual one first.
func (s *State) Objectives() []ettp.Objective {
	in := s.Problem.Instance
	if in.Objective == ettp.ITC2007 { // it also decides which slots overlap
		return []ettp.Objective{ettp.ITC2007}
	}
	plain := []ettp.Objective{ettp.Penalty, ettp.BackToBack, ettp.BackToBackStudents}
	if in.Dated() {
		return append([]ettp.Objective{ettp.Clock}, plain...)
	}
	return plain
}

// objective is the one that was chosen, or else the workbook's, or else the usual.
func (s *State) objective() ettp.Objective {
	suitable := s.Objectives()
	for _, objective := range []ettp.Objective{s.Objective, s.Problem.Instance.Objective} {
		if slices.Contains(suitable, objective) {
			return objective
		}
	}
	return suitable[0]
}

func (s *State) place() {
	in, solution := s.In, s.Placement.on(s.In)
	s.Solution, s.Judged = solution, ettp.EvaluateSolution(in, s.Goal, solution)
	s.Seats = sync.OnceValue(func() []seating.Seat { return seating.Seats(in, solution) })
	exam := renumbering(s.Pins, examIDs(in))
	for k := range s.Pins {
		if e := exam(k); e >= 0 && solution.Timetable[e] >= 0 {
			s.Pinned = append(s.Pinned, e)
		}
	}
}

// Bound is a proven lower bound that applies to the timetable as it stands, or nil.
func (s *State) Bound() *int64 {
	if s.Proof == nil || s.Judged == nil || !s.Judged.Valid() || s.Judged.ClashStudents > 0 {
		return nil
	}
	return &s.Proof.Bound
}

// PinName is what messages call the pin on an exam.
func PinName(id string) string { return "the pin on " + id }

// withPins is the instance that the solver gets.
func (s *State) withPins() *ettp.Instance {
	in := new(*s.In)
	in.Rules = slices.Clone(in.Rules)
	for _, e := range s.Pinned {
		in.Rules = append(in.Rules, ettp.Rule{Kind: ettp.Only, Exams: []int{e}, Slots: []int{s.Solution.Timetable[e]}, Source: PinName(in.Exams[e].ID)})
	}
	return in
}

// WriteProblem writes a workbook with the changes, the pins as rules, and the objective.
func (s *State) WriteProblem(ctx context.Context, w io.Writer) error {
	d := s.changed.Clone()
	var pins []RuleEdit
	for _, e := range s.Pinned {
		pins = append(pins, RuleEdit{Add: new(sheets.Pin(s.In, e, s.Solution.Timetable[e]))})
	}
	if err := editRules(ctx, d, pins); err != nil {
		return fmt.Errorf("the pins cannot be added to the rules: %w", err)
	}
	if err := d.SetObjective(s.Goal.Objective); err != nil {
		return err
	}
	if err := d.KeepOptions(ctx); err != nil {
		return err
	}
	return d.WriteWorkbook(ctx, w)
}
