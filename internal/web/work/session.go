package work

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/system/phrase"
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
	snapshot.ID = s.saved.ID
	snapshot.Certified = s.state != nil && s.state.Bound() != nil && s.saved.HasCertificate(s.state.Proof.Certificate)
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
	switch {
	case revision != s.revision:
		return nil, ErrStale
	case s.run != nil && s.run.Running: // it changes the timetable within one revision
		return nil, errSolving
	case s.state == nil:
		return nil, errNoWork
	case s.state.In == nil:
		return nil, errNoProblem
	}
	return s.state, nil
}

// certificate returns the proof of a state's bound, or nil if it is not kept.
func (s *Session) certificate(state *State) []byte {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.saved == nil || state.Bound() == nil {
		return nil
	}
	return s.saved.Certificate(state.Proof.Certificate)
}

// change makes the next revision, if do succeeds.
func (s *Session) change(revision int, do func() (news string, err error)) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch {
	case s.closed:
		return errors.New("the program is ending")
	case revision != s.revision:
		return ErrStale
	case s.run != nil && s.run.Running:
		return errSolving
	}
	news, err := do()
	if err != nil {
		return err
	}
	s.revision++
	s.news = news
	return nil
}

// Load opens files. If the same were loaded before, the work on them goes on.
func (s *Session) Load(revision int, source Source, reading Reading) error {
	return s.change(revision, func() (string, error) {
		state, err := newState(s.ctx, source, firstDraft(reading), nil)
		if err != nil {
			return "", err
		}
		label := loaded + source.Name
		saved, resumed, err := s.folder.Create(source.Name, source.Files, label, firstStep(reading))
		if err != nil {
			return "", notSaved(err)
		}
		if resumed {
			label = "Your earlier work on " + source.Name + " is open again"
		}
		return s.open(saved, state, label)
	})
}

const loaded = "Loaded "

// firstDraft keeps the one setting that files are loaded under, and that no edit changes.
func firstDraft(reading Reading) Draft {
	return Draft{Sheets: Sheets{Reading: Reading{Slots: reading.Slots}}}
}

func firstStep(reading Reading) []byte {
	data, _ := json.Marshal(firstDraft(reading)) // it holds a number and empty text
	return data
}

// Open goes back to a saved work.
func (s *Session) Open(revision int, id string) error {
	return s.change(revision, func() (string, error) {
		saved, err := s.folder.Work(id)
		if err != nil {
			return "", err
		}
		return s.open(saved, nil, "Opened "+saved.Name())
	})
}

// open is given any state of the same files that is at hand. It adds to the news what was found damaged.
func (s *Session) open(saved *store.Work, known *State, news string) (string, error) {
	var reading Reading
	if known != nil {
		reading = known.Sheets.Reading
	}
	lost, err := saved.Mend(loaded+saved.Name(), firstStep(reading))
	if err != nil {
		return "", err
	}
	if lost != nil {
		news += fmt.Sprintf(". Its history was damaged on the disk, and has lost %s: %s. The work is as it was after this step: %s. Please check it, and repeat what is missing.",
			phrase.Count(len(lost), "step"), phrase.Brief(lost), saved.Label(0))
	}
	draft, err := draftAt(saved, 0)
	if err != nil {
		return "", err
	}
	files, err := saved.Files(firstStep(draft.Sheets.Reading))
	if err != nil {
		return "", err
	}
	state, err := s.seek(saved, 0, Source{Name: saved.Name(), Files: files}, known)
	if err != nil {
		return "", err
	}
	s.saved, s.run = saved, nil
	s.show(state)
	return news, nil
}

func draftAt(saved *store.Work, offset int) (draft Draft, err error) {
	data, err := saved.Step(offset)
	if err != nil {
		return draft, err
	}
	if err := json.Unmarshal(data, &draft); err != nil {
		return draft, fmt.Errorf("the saved work is damaged: %w", err)
	}
	return draft, nil
}

func (s *Session) seek(saved *store.Work, offset int, source Source, previous *State) (*State, error) {
	draft, err := draftAt(saved, offset)
	if err != nil {
		return nil, err
	}
	state, err := newState(s.ctx, source, draft, previous)
	if err != nil {
		return nil, err
	}
	return state, notSaved(saved.Seek(offset))
}

// show makes a state the current one, and gets ready for the first exam to be picked up.
func (s *Session) show(state *State) {
	s.state = state
	if state.Judged != nil {
		s.workers.Go(func() { state.Pricer() })
	}
}

// Delete removes a saved work, and closes it if it is open.
func (s *Session) Delete(revision int, id string) error {
	return s.change(revision, func() (string, error) {
		if err := s.folder.Delete(id); err != nil {
			return "", err
		}
		if s.saved != nil && s.saved.ID == id {
			s.saved, s.state, s.run = nil, nil, nil
		}
		return "Deleted the saved work", nil
	})
}

// Resume opens the latest saved work, if there is any. If that fails, the page says why too.
func (s *Session) Resume() error {
	saved := s.folder.List()
	if saved == nil {
		return nil
	}
	err := s.Open(0, saved[0].ID)
	if err != nil {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.news = "The latest saved work is not opened: " + err.Error() + "."
	}
	return err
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
		state, err := s.seek(s.saved, offset, s.state.Source, s.state)
		if err != nil {
			return "", err
		}
		s.show(state)
		s.run = nil
		return verb + label, nil
	})
}

// Apply makes an edit. Only one of the Reading may leave the files unreadable, as it can take two to put that right.
func (s *Session) Apply(revision int, edit Edit) error {
	return s.change(revision, func() (string, error) {
		if s.state == nil {
			return "", errNoWork
		}
		before, draft := s.state, s.state.Draft
		label, err := edit.apply(s.ctx, s.state, &draft)
		if errors.Is(err, errUnchanged) {
			return label, nil
		}
		if err != nil {
			return "", err
		}
		state, err := newState(s.ctx, s.state.Source, draft, s.state)
		if err != nil {
			return "", err
		}
		if _, rereading := edit.(Reading); state.Fault != nil && !rereading {
			return "", blame(edit, state, s.state)
		}
		if err := s.save(state, label); err != nil {
			return "", err
		}
		s.run = nil
		if _, redating := edit.(Calendar); redating {
			label += aftermath(before, state)
		}
		return label, nil
	})
}

// blame leaves out the place of a fault in the very rule that is being edited.
func blame(edit Edit, faulty, sound *State) error {
	rule, isRule := edit.(RuleEdit)
	bad, placed := errors.AsType[*cells.Error](faulty.Fault)
	if !isRule || !placed {
		return faulty.Fault
	}
	for _, other := range sound.Problem.Rules {
		if other.Place == faulty.FaultPlace() && other.Line != rule.Line {
			return faulty.Fault
		}
	}
	return errors.New(bad.Cause)
}

// save adds a step, or without a label, amends the current one.
func (s *Session) save(state *State, label string) error {
	data, err := json.Marshal(state.Draft)
	if err != nil {
		return err
	}
	if label == "" {
		err = s.saved.Amend(data)
	} else {
		err = s.saved.Push(label, data)
	}
	if err == nil {
		s.show(state)
	}
	return notSaved(err)
}

func notSaved(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the work cannot be saved, so nothing was changed: %w", err)
}
