package work

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"ettp-cg/ettp/report"
	"ettp-cg/internal/publish"
)

// Download is an output as the page lists it.
type Download struct {
	Key         string           `json:"key"`
	File        string           `json:"file"`
	Title       string           `json:"title"`
	Description string           `json:"description"`
	Audience    publish.Audience `json:"audience"`
	Obstacle    string           `json:"obstacle"` // why it cannot be had now

	output publish.Output
}

func (s *State) job() publish.Job {
	input := report.Input{Instance: s.In, Goal: s.Goal, Timetable: s.Solution.Timetable, Rooms: s.Solution.Rooms, Bound: s.Bound()}
	return publish.Job{Input: input, WriteProblem: s.WriteProblem}
}

// Downloads lists those that suit the problem.
func (s *State) Downloads(hasCertificate bool) (list []Download) {
	for _, o := range publish.Outputs {
		if o.Usual != nil && !o.Usual(s.In) || o.Refusal(s.job()) != nil {
			continue
		}
		d := Download{Key: o.Stem + o.Ending, File: s.Name + "-" + o.Stem + o.Ending, Title: o.Title, Description: o.Description, Audience: o.Audience, output: o}
		switch {
		case o.Needs == publish.Nothing:
		case s.Judged == nil:
			d.Obstacle = "It needs a timetable."
		case o.Needs >= publish.Valid && !s.Judged.Valid():
			d.Obstacle = "It needs a valid timetable."
		case !s.Solution.Timetable.Complete(s.In):
			d.Obstacle = "Every exam needs a slot first."
		case o.Needs == publish.Proven && !hasCertificate:
			d.Obstacle = "It comes from a run without pins or a limit on changes."
		case o.Needs == publish.Proven && len(s.Pinned) > 0:
			d.Obstacle = "It would not match the problem workbook, in which the pins are rules. Remove the pins, or run ettp-cg bound on that workbook."
		case !s.Judged.Valid():
			d.File = s.Name + "-" + o.Stem + ".invalid" + o.Ending
		}
		list = append(list, d)
	}
	return list
}

// Download makes the file with a key. The zone may be nil. A calendar is kept, so that the next one updates its events.
func (s *Session) Download(ctx context.Context, revision int, key string, zone *time.Location) ([]byte, error) {
	state, err := s.At(revision)
	if err != nil {
		return nil, err
	}
	job := state.job()
	job.Zone, job.Certificate, job.Earlier = zone, s.certificate(state), s.folder.Calendars()
	list := state.Downloads(job.Certificate != nil)
	k := slices.IndexFunc(list, func(d Download) bool { return d.Key == key })
	if k < 0 {
		return nil, errors.New("there is no such download")
	}
	if list[k].Obstacle != "" {
		return nil, errors.New(list[k].Obstacle)
	}
	var data bytes.Buffer
	if err := list[k].output.Write(ctx, &data, job); err != nil || list[k].output.Ending != ".ics" {
		return data.Bytes(), err
	}
	return data.Bytes(), s.keepCalendar(data.Bytes())
}

func (s *Session) keepCalendar(data []byte) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.saved == nil {
		return errNoWork
	}
	return notSaved(s.saved.SaveCalendar(data))
}
