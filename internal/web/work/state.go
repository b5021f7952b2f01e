package work

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"reflect"
	"slices"
	"sync"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/web/price"
	"ettp-cg/internal/web/store"
)

// origin is what a state rests on besides its draft.
type origin struct {
	saved     *store.Work  // nil for one that is not saved yet
	Published *Publication // nil before the first
}

// State is a draft with all that follows from it. It is never changed, so any goroutine may read it.
type State struct {
	origin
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
	// Marks has the exams that differ from the Published version, and untold the students too.
	Marks, untold func() *changes.List
	record        func() *changes.Record
}

// newState takes from the previous state, which may be nil, what has not changed.
func newState(ctx context.Context, from origin, draft Draft, previous *State) (*State, error) {
	s := &State{origin: from, Draft: draft}
	previous, s.tried = cmp.Or(draft.tried, previous), nil
	if err := s.read(ctx, previous); err != nil {
		return nil, err
	}
	if s.Fault != nil || len(s.Problem.Instance.Slots) == 0 {
		return s, nil
	}
	s.In = new(*s.Problem.Instance)
	s.Goal = ettp.NewGoal(s.objective(), ettp.Base)
	s.Goal.FewestClashes = *cmp.Or(draft.AllowClashes, &s.Problem.AllowClashes)
	s.In.Objective, s.In.Name = s.Goal.Objective, s.Name
	s.In.Edition.Session = *cmp.Or(s.Session, &s.In.Edition.Session)
	in, goal := s.In, s.Goal // so that a closure does not keep every state alive
	s.Pricer = sync.OnceValue(func() *price.Pricer { return price.New(in, goal) })
	unchanged := previous != nil && previous.Read == s.Read
	if unchanged && reflect.DeepEqual(previous.Goal, goal) {
		s.Pricer = previous.Pricer
	}
	if unchanged && previous.Published == s.Published {
		in.Seating = previous.In.Seating
	} else if s.Published != nil {
		in.Seating = s.Published.Record.Seating(in)
	}
	if draft.Placement != nil && draft.Placement.Exams != nil {
		s.place()
	}
	return s, nil
}

// Title is the name that the user, the about sheet or else the files give the work.
func (s *State) Title() string {
	stated := ""
	if s.Problem != nil {
		stated = s.Problem.Instance.Edition.Session
	}
	return cmp.Or(*cmp.Or(s.Session, &stated), s.Name)
}

// Location is the time zone, or nil.
func (s *State) Location() *time.Location {
	if s.Zone == nil {
		return s.Problem.Zone
	}
	zone, _ := sheets.Zone(*s.Zone) // it was checked when it was set
	return zone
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
	judged, published, past := s.Judged, s.Published, s.over(time.Now())
	record := sync.OnceValue(func() *changes.Record { return changes.Whole(in, solution, judged) })
	s.record, s.untold = record, sync.OnceValue(func() *changes.List { return past.Compare(published.Record, record()) })
	s.Marks = sync.OnceValue(func() *changes.List { return past.Compare(published.Record, changes.Of(in, solution)) })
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

// withPins is the instance that the solver gets. A pin holds the rooms too, unless they are closed or too small.
func (s *State) withPins() *ettp.Instance {
	in := new(*s.In)
	in.Rules = slices.Clone(in.Rules)
	for _, e := range s.Pinned {
		in.Rules = append(in.Rules, ettp.Rule{Kind: ettp.Only, Exams: []int{e}, Slots: []int{s.Solution.Timetable[e]}, Rooms: s.Pricer().Holds(s.Solution, e), Source: PinName(in.Exams[e].ID)})
	}
	return in
}

// WriteProblem writes a workbook with the changes, the pins as rules, and the settings.
func (s *State) WriteProblem(ctx context.Context, w io.Writer) error {
	d := s.changed.Clone()
	var pins []RuleEdit
	for _, e := range s.Pinned {
		pins = append(pins, RuleEdit{Add: new(sheets.Pin(s.In, e, s.Solution.Timetable[e], s.Pricer().Holds(s.Solution, e)))})
	}
	if _, err := editRules(ctx, d, pins); err != nil {
		return fmt.Errorf("the pins cannot be added to the rules: %w", err)
	}
	if err := d.State(s.Goal.Objective, s.edition(), sheets.Settings{Zone: s.Location(), AllowClashes: s.Goal.FewestClashes, SetAside: s.Problem.SetAside}); err != nil {
		return err
	}
	if err := d.KeepOptions(ctx); err != nil {
		return err
	}
	return d.WriteWorkbook(ctx, w)
}
