package view

import (
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/web/work"
)

// Run is the solver's latest.
type Run struct {
	Running  bool    `json:"running"`
	Stopping bool    `json:"stopping"`
	Improve  bool    `json:"improve"`
	Seconds  float64 `json:"seconds"`
	Elapsed  float64 `json:"elapsed"`
	Best     *Score  `json:"best,omitempty"`
	Before   *Score  `json:"before,omitempty"`
	History  []Point `json:"history"`

	Status   solve.Status `json:"status"`
	Failure  string       `json:"failure"`
	Kept     bool         `json:"kept"`
	Worse    bool         `json:"worse"`
	Outdated bool         `json:"outdated"`
	Fewest   bool         `json:"fewest"`
	Proven   bool         `json:"proven"` // that no fewer exams can move
	Causes   [][]Part     `json:"causes"`
	Advice   [][]Part     `json:"advice"`
	Moved    []Moved      `json:"moved"`
}

// Point is the best total at one time.
type Point struct {
	Seconds float64 `json:"seconds"`
	Total   int64   `json:"total"`
}

// Moved is an exam that an improvement took out of a slot.
type Moved struct {
	Exam int `json:"exam"`
	From int `json:"from"`
}

// NewRun describes a run, or nil.
func NewRun(r *work.Run) *Run {
	if r == nil {
		return nil
	}
	run := &Run{Running: r.Running, Stopping: r.Stopping, Improve: r.Improve, Seconds: r.Seconds, Elapsed: r.Elapsed.Seconds(), Kept: r.Kept}
	run.Worse, run.Outdated, run.Fewest = r.Worse, r.Outdated, r.Fewest
	if r.Failure != nil {
		run.Failure = work.Plain(r.Failure)
	}
	if r.From.Judged != nil {
		run.Before = new(newScore(r.From.In, r.From.Judged, nil))
	}
	if r.Best.Evaluation != nil {
		run.Best = new(newScore(r.From.In, r.Best.Evaluation, r.Bound()))
	}
	for _, point := range r.Best.History {
		if point.Total != nil {
			run.History = append(run.History, Point{Seconds: point.Elapsed.Seconds(), Total: *point.Total})
		}
	}
	if r.Result != nil {
		run.addResult(r)
	}
	return run
}

func (run *Run) addResult(r *work.Run) {
	run.Status, run.Proven = r.Result.Status, r.Result.ChangesProven
	found := finding.Of(r.Result)
	for _, cause := range found.Causes[:min(len(found.Causes), mostListed)] {
		run.Causes = append(run.Causes, sentence(r.From, cause))
	}
	for _, advice := range found.Advice {
		run.Advice = append(run.Advice, sentence(r.From, advice))
	}
	if !r.Improve || !r.Kept {
		return
	}
	start := r.From.Solution.Timetable
	for _, e := range r.Result.Timetable.Moved(start) {
		run.Moved = append(run.Moved, Moved{Exam: e, From: start[e]})
	}
}
