package work

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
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

// Apply makes an edit.
func (s *Session) Apply(revision int, edit Edit) error {
	return s.change(revision, func() (string, error) {
		if s.state == nil {
			return "", errNoWork
		}
		state, label, remarks, err := s.state.after(s.ctx, edit)
		if errors.Is(err, errUnchanged) {
			return label, nil
		}
		if err != nil {
			return "", err
		}
		step, _, _ := strings.Cut(label, ". ")
		if err := s.save(state, step); err != nil {
			return "", err
		}
		if label != "" {
			s.outdateRun()
		}
		if remarks != nil {
			label += ". " + strings.Join(remarks, ". ") + ". Undo brings it all back."
		}
		return label, nil
	})
}

// after returns the state that an edit leads to, with what it did and what else follows from it.
// Only new files or a new Reading may leave the files unreadable, as it can take two edits to put that right.
func (s *State) after(ctx context.Context, edit Edit) (next *State, label string, remarks []string, err error) {
	draft := s.Draft
	if label, err = edit.apply(ctx, s, &draft); err != nil {
		return nil, label, nil, err
	}
	if next, err = newState(ctx, s.origin, draft, s); err != nil {
		return nil, "", nil, err
	}
	switch edit := edit.(type) {
	case Reading, *Update, Settings:
	case RuleEdit:
		return next, label, nil, edit.judge(s, next)
	case RowEdit:
		err = edit.judge(next)
	default:
		err = next.Fault
	}
	if err != nil {
		return nil, "", nil, err
	}
	placed, remarks, err := next.takeTimetable(ctx)
	if err != nil && s.Placement != nil && s.Placement.File != nil && s.Placement.File.Digest == draft.Placement.File.Digest {
		remarks, draft = []string{"The timetable cannot be taken from its file: " + Plain(err)}, next.Draft
		if draft.Placement = s.Placement; s.Placement.Exams == nil {
			draft.Placement = nil
		}
		placed, err = newState(ctx, s.origin, draft, next)
	}
	if err != nil {
		return nil, "", nil, err
	}
	if _, restoring := edit.(Restore); restoring || placed.Read != s.Read {
		remarks = append(remarks, aftermath(s, placed)...)
	}
	return placed, label, remarks, nil
}

// save adds a step, or without a label, amends the current one.
func (s *Session) save(state *State, label string) error {
	err := state.push(label)
	if err == nil {
		s.show(state)
	}
	return notSaved(err)
}

// push is the last use of a state before others may read it, and so may still let go of its files' data.
func (s *State) push(label string) error {
	keep := func(file *File) (err error) {
		if file.data != nil {
			_, err = s.saved.Put(file.data)
		}
		file.data = nil
		return err
	}
	s.Sheets.Files = slices.Clone(s.Sheets.Files)
	var err error
	for k := range s.Sheets.Files {
		err = cmp.Or(err, keep(&s.Sheets.Files[k]))
	}
	if s.Placement != nil && s.Placement.File != nil && s.Placement.File.data != nil {
		err = cmp.Or(err, keep(s.Placement.File))
	}
	data, unfit := json.Marshal(s.Draft)
	if err = cmp.Or(err, unfit); err != nil {
		return err
	}
	return s.saved.Push(s.about(), label, data)
}

func notSaved(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the work cannot be saved, so nothing was changed: %w", err)
}
