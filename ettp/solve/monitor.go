package solve

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/system/latest"
	"ettp-cg/internal/system/phrase"
)

// monitor judges the timetables that the stages produce, keeps the best, and tells
// the caller. It works beside the search, which never waits for it.
type monitor struct {
	problem  *lower.Lowered
	progress func(Snapshot)
	started  time.Time
	bound    atomic.Int64

	offers  *latest.Box[ettp.Solution]
	closing chan struct{}
	closed  sync.Once
	worker  sync.WaitGroup

	mutex    sync.Mutex
	snapshot Snapshot
	fastest  time.Duration // evaluation
}

// restRatio is how much longer the monitor rests than it judges, so that it takes a small share of one core.
const restRatio = 40

func newMonitor(problem *lower.Lowered, progress func(Snapshot), started time.Time) *monitor {
	m := &monitor{problem: problem, progress: progress, started: started, offers: latest.New[ettp.Solution](), closing: make(chan struct{})}
	m.snapshot.Bound = problem.Model.Constant
	m.bound.Store(m.snapshot.Bound)
	m.worker.Go(func() {
		for {
			select {
			case <-m.closing:
				return
			case solution := <-m.offers.C():
				m.judge(solution, false)
			}
			select {
			case <-m.closing:
				return
			case <-time.After(restRatio * m.evaluationTime()):
			}
		}
	})
	return m
}

// settle judges a solution now and describes it. Being the last word of its stage, it wins ties.
func (m *monitor) settle(solution ettp.Solution) string { return m.judge(solution, true) }

func (m *monitor) judge(solution ettp.Solution, final bool) string {
	began := time.Now()
	judged := m.problem.Evaluate(solution)
	took := time.Since(began)
	m.update(func(s *Snapshot) bool {
		if m.fastest == 0 || took < m.fastest {
			m.fastest = took
		}
		// Which offers get judged is a matter of timing, so a valid last word always stands.
		wins := s.Evaluation == nil || judged.Better(s.Evaluation) || final && (judged.Valid() || !s.Evaluation.Better(judged))
		if !wins {
			return false
		}
		s.Timetable, s.Rooms, s.Evaluation = solution.Timetable, solution.Rooms, judged
		return true
	})
	if !judged.Valid() {
		return phrase.Sprintf("%d violation{s}", judged.Broken)
	}
	if m.problem.Goal.Objective == ettp.ITC2007 { // whose results are totals
		return fmt.Sprint(judged.Total)
	}
	return fmt.Sprintf("%.3f", m.problem.In.PerStudent(judged.Total))
}

func (m *monitor) evaluationTime() time.Duration {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.fastest
}

// settled reports whether a valid timetable meets the bound.
func (m *monitor) settled() bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	best := m.snapshot.Evaluation
	return best != nil && best.Valid() && best.Total == m.snapshot.Bound
}

func (m *monitor) raiseBound(total int64) {
	m.update(func(s *Snapshot) bool {
		s.Bound = max(s.Bound, total)
		m.bound.Store(s.Bound)
		return true
	})
}

// sketchBound notes, for the history only, a bound that is yet to be checked.
func (m *monitor) sketchBound(total int64) {
	const spacing = 1.125 // the least ratio between the times of two points
	m.mutex.Lock()
	defer m.mutex.Unlock()
	history := m.snapshot.History
	if last := len(history) - 1; last < 0 || total > history[last].Bound && time.Since(m.started).Seconds() > spacing*history[last].Elapsed.Seconds() {
		m.addPoint(total)
	}
}

func (m *monitor) addPoint(bound int64) {
	s := &m.snapshot
	point := Point{Elapsed: time.Since(m.started), Bound: max(bound, s.Bound)}
	if last := len(s.History) - 1; last >= 0 {
		point.Bound = max(point.Bound, s.History[last].Bound)
	}
	if s.Evaluation != nil && s.Evaluation.Valid() {
		point.Total = &s.Evaluation.Total
	}
	s.History = append(s.History, point)
}

func (m *monitor) stage(name string, began time.Time, outcome string) {
	m.update(func(s *Snapshot) bool {
		s.Stages = append(s.Stages, Stage{name, outcome, time.Since(began)})
		return true
	})
}

// update applies a change, and reports it if the change says so.
func (m *monitor) update(change func(*Snapshot) bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if !change(&m.snapshot) {
		return
	}
	m.addPoint(m.snapshot.Bound)
	if m.progress != nil {
		m.progress(m.snapshot)
	}
}

// endOffers stops the worker, so that no offer can overtake a last word.
func (m *monitor) endOffers() {
	m.closed.Do(func() { close(m.closing) })
	m.worker.Wait()
}

// close returns the run, with no sketched bound above the checked one.
func (m *monitor) close() Snapshot {
	m.endOffers()
	s := m.snapshot
	s.History = slices.Clone(s.History)
	for k := range s.History {
		s.History[k].Bound = min(s.History[k].Bound, s.Bound)
	}
	return s
}
