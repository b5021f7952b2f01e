// Package view puts a session into the JSON that the page draws. static/js/types.d.ts has the same shapes.
// Exams, slots, rooms and students go by their index, and rules by their line.
// What is absent is left out, so null always stands for an empty list.
package view

import (
	"errors"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/enrolments"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/web/store"
	"ettp-cg/internal/web/work"
)

// mostListed caps each list of messages.
const mostListed = 300

// Page is everything that the page shows.
type Page struct {
	Revision int             `json:"revision"`
	News     string          `json:"news"`
	Undo     string          `json:"undo"`
	Redo     string          `json:"redo"`
	Folder   string          `json:"folder"`
	MaxBytes int64           `json:"max_bytes"` // of one upload
	Saved    []store.Summary `json:"saved"`

	Input     *Input          `json:"input,omitempty"`
	Problem   *Problem        `json:"problem,omitempty"`
	Timetable *Timetable      `json:"timetable,omitempty"`
	Run       *Run            `json:"run,omitempty"`
	Outputs   []work.Download `json:"outputs"`
	Versions  []store.Version `json:"versions"`
	Asked     *work.Request   `json:"asked,omitempty"` // of the solver, the last time
}

// Input is the files, and how they were read.
type Input struct {
	ID       string           `json:"id"`
	Name     string           `json:"name"`
	Files    []string         `json:"files"`
	Reading  work.Reading     `json:"reading"`
	Calendar *work.Calendar   `json:"calendar,omitempty"`
	Previews []sheets.Preview `json:"previews"`
	Fault    *Remark          `json:"fault,omitempty"`
	Rivals   []Rival          `json:"rivals"` // the readings to choose from, if the fault is a doubt
	Sample   string           `json:"sample"` // one student's exams
	Account  []Remark         `json:"account"`
	Unlisted int              `json:"unlisted"` // further remarks

	Exams      int `json:"exams"`
	Students   int `json:"students"`
	Enrolments int `json:"enrolments"`
}

// Rival is one way to read the enrolments.
type Rival struct {
	Reading   work.Reading `json:"reading"`
	Outcome   string       `json:"outcome"`
	Objection string       `json:"objection"`
}

// Remark is an entry of the account.
type Remark struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Text    string `json:"text"`
	Warning bool   `json:"warning"`
}

// New describes a snapshot.
func New(s work.Snapshot) Page {
	p := Page{Revision: s.Revision, News: s.News, Undo: s.Undo, Redo: s.Redo, Folder: s.Folder, Saved: s.Saved, MaxBytes: cells.MaxFileBytes, Run: NewRun(s.Run)}
	if s.State == nil {
		return p
	}
	p.Input, p.Versions, p.Asked = newInput(s.ID, s.State), s.Versions, s.State.Asked
	if s.State.In != nil {
		p.Problem = newProblem(s.State)
		p.Outputs = s.State.Downloads(s.Certified)
	}
	if s.State.Judged != nil {
		p.Timetable = newTimetable(s.State)
	}
	return p
}

func newInput(id string, s *work.State) *Input {
	input := &Input{ID: id, Name: s.Title(), Reading: s.Sheets.Reading, Previews: s.Previews}
	for _, file := range s.Sheets.Files {
		input.Files = append(input.Files, file.Name)
	}
	if s.Fault != nil {
		at := s.FaultPlace()
		input.Fault = &Remark{File: at.File, Line: at.Line, Text: work.Plain(s.Fault), Warning: true}
		if doubt, ok := errors.AsType[*enrolments.Doubt](s.Fault); ok {
			input.Fault.Text = doubt.Fail(doubt.Cause).Error()
			for _, rival := range doubt.Readings {
				input.Rivals = append(input.Rivals, Rival{work.Reading(rival.Options), rival.Outcome, rival.Objection})
			}
		}
		return input
	}
	in := s.Problem.Instance
	input.Sample = enrolments.Sample(in.Students, in.Exams)
	input.Exams, input.Students, input.Enrolments = len(in.Exams), len(in.Students), in.Enrolments()
	if len(in.Slots) > 0 {
		input.Calendar = new(work.CalendarOf(in.Slots))
	}
	listed := map[bool]int{}
	for _, entry := range s.Problem.Account.Entries {
		listed[entry.Warning]++
		if listed[entry.Warning] > mostListed {
			input.Unlisted++
			continue
		}
		input.Account = append(input.Account, Remark{File: entry.File, Line: entry.Line, Text: entry.WithoutFile(), Warning: entry.Warning})
	}
	return input
}
