package solve

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"ettp-cg/ettp"
)

// monitor judges the timetables that the stages produce, keeps the best, and tells
// the caller. It works beside the search, which never waits for it.
type monitor struct {
	in      *ettp.Instance
	options Options
	started time.Time
	bound   atomic.Int64

	offers  chan ettp.Timetable // holds the newest only
	closing chan struct{}
	worker  sync.WaitGroup

	mutex    sync.Mutex
	snapshot Snapshot
	fastest  time.Duration // evaluation
}

func newMonitor(in *ettp.Instance, options Options, started time.Time) *monitor {
	m := &monitor{in: in, options: options, started: started, offers: make(chan ettp.Timetable, 1), closing: make(chan struct{})}
	m.snapshot.Bound = -options.Goal.MaxBonus(in)
	m.bound.Store(m.snapshot.Bound)
	m.worker.Go(func() {
		for {
			select {
			case <-m.closing:
				return
			case tt := <-m.offers:
				m.judge(tt, false)
			}
			select { // rest, so that judging takes a small share of one core
			case <-m.closing:
				return
			case <-time.After(40 * m.evaluationTime()):
			}
		}
	})
	return m
}

// offer has tt judged soon. Only one goroutine may call it.
func (m *monitor) offer(tt ettp.Timetable) {
	select {
	case <-m.offers:
	default:
	}
	m.offers <- tt
}

// settle judges tt now and describes it. Being the last word of its stage, it wins ties.
func (m *monitor) settle(tt ettp.Timetable) string { return m.judge(tt, true) }

func (m *monitor) judge(tt ettp.Timetable, final bool) string {
	began := time.Now()
	judged := ettp.Evaluate(m.in, m.options.Goal, tt)
	if limit := m.options.MaxChanges; limit != nil {
		if moved := tt.Moved(m.options.Start); len(moved) > *limit {
			judged.Broken++
			judged.Violations = append(judged.Violations, ettp.Violation{
				Kind: "max-changes", Exams: moved, Message: fmt.Sprintf("%d exams move; the limit is %d", len(moved), *limit),
			})
		}
	}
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
		s.Timetable, s.Evaluation = tt, judged
		return true
	})
	if !judged.Valid() {
		return fmt.Sprintf("%d violation(s)", judged.Broken)
	}
	return fmt.Sprintf("%.3f", m.in.PerStudent(judged.Total))
}

func (m *monitor) evaluationTime() time.Duration {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.fastest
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
	m.mutex.Lock()
	defer m.mutex.Unlock()
	history := m.snapshot.History
	if last := len(history) - 1; last < 0 || total > history[last].Bound && time.Since(m.started) > history[last].Elapsed*9/8 {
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
	if m.addPoint(m.snapshot.Bound); m.options.Progress != nil {
		m.options.Progress(m.snapshot)
	}
}

// close stops the worker and returns the run, with no sketched bound above the checked one.
func (m *monitor) close() Snapshot {
	close(m.closing)
	m.worker.Wait()
	s := m.snapshot
	s.History = slices.Clone(s.History)
	for k := range s.History {
		s.History[k].Bound = min(s.History[k].Bound, s.Bound)
	}
	return s
}
