package work

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync/atomic"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/system/phrase"
)

const (
	longestRun = 24 * time.Hour
	// saveEvery is the most of a run that a kill can lose.
	saveEvery = 2 * time.Second
)

// Request asks for a run.
type Request struct {
	Seconds float64 `json:"seconds"`
	// Improve starts from the timetable, and MaxChanges then limits the exams that move.
	Improve    bool `json:"improve"`
	MaxChanges *int `json:"max_changes,omitempty"`
	// Fewest moves as few as it can, and KeepPast leaves alone the slots that have begun.
	Fewest   bool `json:"fewest"`
	KeepPast bool `json:"keep_past"`
}

func (r Request) limited() bool { return r.MaxChanges != nil || r.Fewest || r.KeepPast }

// Run is a run of the solver, so far. The next edit outdates it, and it is dropped.
type Run struct {
	Request
	From              *State // that it started on
	Running, Stopping bool
	Elapsed           time.Duration
	Best              solve.Snapshot

	Result *solve.Result // nil while it is running, and after a Failure
	// Failure is the solver's, or that the timetable could not be saved.
	Failure  error
	Kept     bool // its timetable has become a step
	Worse    bool // it was stopped before it had matched the timetable that there was, which stays
	Outdated bool // there have been edits since
}

// Bound is the run's, if it holds whatever is pinned, moved or allowed to clash later. Otherwise it is nil.
func (r *Run) Bound() *int64 {
	if r.limited() || len(r.From.Pinned) > 0 || r.Best.Evaluation == nil || r.Best.Evaluation.ClashStudents > 0 {
		return nil
	}
	return &r.Best.Bound
}

// run is guarded by the session's mutex, but for best, which the solver must never wait for.
type run struct {
	Run
	started time.Time
	stop    context.CancelFunc
	best    atomic.Pointer[solve.Snapshot]
}

func (r *run) report() *Run {
	if r == nil {
		return nil
	}
	report := r.Run
	if report.Running {
		report.Elapsed, report.Best = time.Since(r.started), *r.best.Load()
	}
	return &report
}

// Solve starts a run, which keeps to the pins. Nothing can be edited until it has ended.
func (s *Session) Solve(revision int, request Request) error {
	return s.change(revision, func() (string, error) {
		options, err := request.options(s.state)
		if err != nil {
			return "", err
		}
		draft := s.state.Draft
		draft.Asked = new(request)
		state, err := newState(s.ctx, s.state.origin, draft, s.state)
		if err == nil {
			err = s.save(state, "")
		}
		if err != nil {
			return "", err
		}
		request.KeepPast = options.Past > 0
		ctx, stop := context.WithCancel(s.ctx)
		r := &run{Run: Run{Request: request, From: s.state, Running: true}, started: time.Now(), stop: stop}
		r.best.Store(&solve.Snapshot{})
		options.Seed = uint64(revision) // so that another try is another search
		options.Progress = func(snapshot solve.Snapshot) { r.best.Store(&snapshot) }
		s.run = r
		s.workers.Go(func() { s.work(ctx, r, options) })
		return "", nil
	})
}

func (r Request) options(s *State) (solve.Options, error) {
	switch {
	case s == nil || s.In == nil:
		return solve.Options{}, errNoProblem
	case r.Seconds < time.Millisecond.Seconds() || r.Seconds > longestRun.Seconds():
		return solve.Options{}, fmt.Errorf("the time must be positive, and at most %.0f hours", longestRun.Hours())
	case r.Improve && s.Judged == nil:
		return solve.Options{}, errNoTimetable
	case r.limited() && !r.Improve || r.MaxChanges != nil && *r.MaxChanges < 0:
		return solve.Options{}, errors.New("a limit on changes needs a timetable to improve, and must not be negative")
	}
	options := solve.Options{Goal: s.Goal, Time: time.Duration(r.Seconds * float64(time.Second)), MaxChanges: r.MaxChanges, FewestChanges: r.Fewest}
	if r.KeepPast {
		options.Past = s.Past()
		if exams := s.BrokenPast(options.Past); exams != nil {
			return options, fmt.Errorf("no move can mend what lies in the past; leave out these exams first: %s", phrase.Brief(s.In.ExamIDs(exams)))
		}
	}
	if r.Improve {
		options.Start, options.StartRooms = s.Solution.Timetable, s.Solution.Rooms
	}
	return options, nil
}

// Stop ends the run within about a second, with the best that it has.
func (s *Session) Stop() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.run != nil && s.run.Running {
		s.run.Stopping = true
		s.run.stop()
	}
}

func (s *Session) work(ctx context.Context, r *run, options solve.Options) {
	defer r.stop()
	solving, solved := context.WithCancel(context.WithoutCancel(ctx))
	s.workers.Go(func() { s.saveMeanwhile(solving, r) })
	result, err := solve.Solve(ctx, r.From.withPins(), options)
	solved()

	s.mutex.Lock()
	defer s.mutex.Unlock()
	r.Running, r.Elapsed, r.Result, r.Failure = false, time.Since(r.started), result, err
	s.revision++
	if err == nil {
		r.Best = result.Snapshot
		r.Failure = s.finish(r, ctx.Err() != nil)
	}
}

func (s *Session) saveMeanwhile(ctx context.Context, r *run) {
	var saved *solve.Snapshot
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(saveEvery):
		}
		best := r.best.Load()
		s.mutex.Lock()
		if r.Running && best != saved && best.Evaluation != nil && best.Evaluation.Valid() && !r.beaten(best.Evaluation) {
			r.Failure, saved = s.keep(r, *best, r.From.Proof), best
		}
		s.mutex.Unlock()
	}
}

// beaten reports whether a run that started afresh is behind the timetable that there was.
func (r *Run) beaten(found *ettp.Evaluation) bool {
	return !r.Improve && r.From.Judged != nil && r.From.Judged.Valid() && r.From.Judged.Better(found)
}

// finish keeps a valid timetable, or the closest if there was no better.
func (s *Session) finish(r *run, stopped bool) error {
	from, result := r.From, r.Result
	if result.Status == solve.Infeasible {
		return nil
	}
	if result.Status == solve.Unknown {
		if from.Judged != nil && (r.limited() || len(from.Pinned) > 0 || !result.Evaluation.Better(from.Judged)) {
			return nil // it may break the limit or a pin
		}
		return s.keep(r, result.Snapshot, from.Proof)
	}
	proof, unsaved := s.proofOf(r)
	if r.Worse = stopped && r.beaten(result.Evaluation); r.Worse {
		return errors.Join(s.keep(r, solve.Snapshot{Timetable: from.Solution.Timetable, Rooms: from.Solution.Rooms}, proof), unsaved)
	}
	return errors.Join(s.keep(r, result.Snapshot, proof), unsaved)
}

// proofOf returns the better of the proof there was and that of the run.
func (s *Session) proofOf(r *run) (*Proof, error) {
	from, result := r.From, r.Result
	if r.Bound() == nil || from.Proof != nil && from.Proof.Bound >= result.Bound && (from.Proof.Certificate == "" || s.saved.Holds(from.Proof.Certificate)) {
		return from.Proof, nil
	}
	proof := &Proof{Bound: result.Bound}
	if result.Certificate == nil {
		return proof, nil
	}
	var data bytes.Buffer
	if err := result.Certificate.Write(&data); err != nil {
		return proof, err
	}
	digest, err := s.saved.Put(data.Bytes())
	proof.Certificate = digest
	return proof, err
}

// keep makes one step of all the timetables of a run, and none if it has changed nothing.
func (s *Session) keep(r *run, best solve.Snapshot, proof *Proof) error {
	draft, label := s.state.Draft, ""
	draft.Placement, draft.Proof = placementOf(r.From.In, best.Solution()), proof
	if !r.Kept && (s.state.Judged == nil || !reflect.DeepEqual(draft.Placement, placementOf(r.From.In, s.state.Solution))) {
		label, draft.Improved = map[bool]string{false: "Solved", true: "Improved the timetable"}[r.Improve], nil
	}
	if r.Improve {
		draft.Improved = joined(r.From.Improved, changes.Compare(changes.Of(r.From.In, r.From.Solution), changes.Of(r.From.In, best.Solution())).Exams)
	}
	state, err := newState(context.WithoutCancel(s.ctx), s.state.origin, draft, s.state)
	if err == nil {
		err = s.save(state, label)
	}
	r.Kept = r.Kept || err == nil && label != ""
	return err
}

// Dismiss ends the list of what the solver has changed. It makes no step of its own.
type Dismiss struct{}

func (Dismiss) apply(_ context.Context, _ *State, d *Draft) (string, error) {
	d.Improved = nil
	return "", nil
}

// joined adds a run's changes to those before it. An exam that both have changed gets one line, or none if it is back.
func joined(earlier, later []changes.Line) []changes.Line {
	lines := slices.Clone(earlier)
	for _, line := range later {
		if k := slices.IndexFunc(lines, func(old changes.Line) bool { return old.Exam == line.Exam && old.To == line.From }); k < 0 {
			lines = append(lines, line)
		} else if lines[k].To = line.To; lines[k].Change == changes.Room {
			lines[k].Change = line.Change
		}
	}
	return slices.DeleteFunc(lines, func(line changes.Line) bool { return line.From == line.To })
}
