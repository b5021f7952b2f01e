package work

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"ettp-cg/ettp/solve"
	"ettp-cg/internal/web/store"
)

// The reasons for which a change is not even tried.
var (
	ErrStale   = errors.New("the work has been changed in another tab, so this was not done; the page is now up to date")
	errSolving = errors.New("the solver is running; stop it first")
	errNoWork  = errors.New("nothing is loaded")
)

// Session is the one work that is open. Each change names the revision that it was made
// on, so that no tab can overwrite what it has not seen.
type Session struct {
	// ctx outlives every request, as a workbook's sheets are parsed on demand under the context that opened it.
	ctx     context.Context
	folder  *store.Folder
	workers sync.WaitGroup

	mutex    sync.Mutex
	closed   bool
	revision int
	news     string
	saved    *store.Work // nil, like state, if none is open
	state    *State
	run      *run // the latest
}

// NewSession starts with no work open. When ctx ends, any run stops and keeps its best.
func NewSession(ctx context.Context, folder *store.Folder) *Session {
	return &Session{ctx: ctx, folder: folder}
}

// Close waits, once the context has ended, for the last change and the last run to be saved.
func (s *Session) Close() {
	s.mutex.Lock()
	s.closed = true
	s.mutex.Unlock()
	s.workers.Wait()
}

// Snapshot is the session at one revision.
type Snapshot struct {
	Revision   int
	News       string // what the last change did
	Folder     string
	Saved      []store.Summary
	ID         string // of the open work
	State      *State
	Undo, Redo string // the steps that they would take
	Run        *Run
	Versions   []store.Version
	Certified  bool // the proof of the state's bound is kept
}

// Snapshot returns the present one.
func (s *Session) Snapshot() Snapshot {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	snapshot := Snapshot{Revision: s.revision, News: s.news, Folder: s.folder.Path, Saved: s.folder.List(), State: s.state, Run: s.run.report()}
	if s.saved == nil {
		return snapshot
	}
	snapshot.ID, snapshot.Versions = s.saved.ID, s.saved.Versions()
	snapshot.Certified = s.state != nil && s.state.Bound() != nil && s.saved.Holds(s.state.Proof.Certificate)
	if s.saved.Has(-1) {
		snapshot.Undo = s.saved.Label(0)
	}
	if s.saved.Has(1) {
		snapshot.Redo = s.saved.Label(1)
	}
	return snapshot
}

// Pulse is the little of a Snapshot that a page asks for all the time.
func (s *Session) Pulse() (revision int, latest *Run) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.revision, s.run.report()
}

// At returns the state, if that is still the one of a revision.
func (s *Session) At(revision int) (*State, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.state, cmp.Or(s.check(revision), s.state.usable())
}

// Shown is At for a question that changes nothing. During a run it returns the state that the run started on.
func (s *Session) Shown(revision int) (*State, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	err := s.check(revision)
	if errors.Is(err, errSolving) {
		return s.run.From, nil
	}
	return s.state, cmp.Or(err, s.state.usable())
}

func (s *State) usable() error {
	switch {
	case s == nil:
		return errNoWork
	case s.In == nil:
		return errNoProblem
	}
	return nil
}

func (s *Session) check(revision int) error {
	switch {
	case s.closed:
		return errors.New("the program is ending")
	case revision != s.revision:
		return ErrStale
	case s.run != nil && s.run.Running: // it changes the timetable within one revision
		return errSolving
	}
	return nil
}

// change makes the next revision, if do succeeds.
func (s *Session) change(revision int, do func() (news string, err error)) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.check(revision); err != nil {
		return err
	}
	news, err := do()
	if err != nil {
		return err
	}
	s.revision++
	s.news = news
	return nil
}

// show makes a state the current one, and gets ready for the first exam to be picked up.
func (s *Session) show(state *State) {
	s.state = state
	if state.Judged != nil {
		s.workers.Go(func() { state.Pricer() })
	}
}

// outdateRun drops the latest run after a change. The causes of infeasibility stay while their lines are the same.
func (s *Session) outdateRun() {
	if r := s.run; r != nil && r.Result != nil && r.Result.Status == solve.Infeasible && sameFiles(r.From.Sheets.Files, s.state.Sheets.Files) {
		r.Outdated = true
	} else {
		s.run = nil
	}
}

// Undo takes back a step.
func (s *Session) Undo(revision int) error { return s.step(revision, -1, "Undone: ") }

// Redo takes it again.
func (s *Session) Redo(revision int) error { return s.step(revision, 1, "Redone: ") }

func (s *Session) step(revision, offset int, verb string) error {
	return s.change(revision, func() (string, error) {
		if s.saved == nil || !s.saved.Has(offset) {
			return "", errors.New("there is no such step")
		}
		label := s.saved.Label(max(offset, 0))
		state, err := s.seek(s.state.origin, offset, s.state)
		if err != nil {
			return "", err
		}
		s.show(state)
		s.outdateRun()
		return verb + label, nil
	})
}

func (s *Session) seek(from origin, offset int, previous *State) (*State, error) {
	var draft Draft
	data, err := from.saved.Step(offset)
	if err == nil {
		err = json.Unmarshal(data, &draft)
	}
	if err != nil {
		return nil, fmt.Errorf("that step cannot be read: %w", err)
	}
	state, err := newState(s.ctx, from, draft, previous)
	if err != nil {
		return nil, err
	}
	return state, notSaved(from.saved.Seek(state.about(), offset))
}
