package work

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"ettp-cg/ettp/report"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/web/store"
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
	in := new(*s.In)
	in.Edition = s.edition()
	input := report.Input{Instance: in, Goal: s.Goal, Timetable: s.Solution.Timetable, Rooms: s.Solution.Rooms, Bound: s.Bound()}
	return publish.Job{Input: input, WriteProblem: s.WriteProblem}
}

var unsafeInName = regexp.MustCompile(`[\pZ\pC/\\:*?"<>|]+`)

// stem begins the name of each download.
func (s *State) stem() string {
	stem := s.Name
	if s.Title() != s.Name {
		stem = unsafeInName.ReplaceAllString(s.Title(), "-")
	}
	switch {
	case s.IsPublished():
		return fmt.Sprintf("%s-v%d", stem, s.Published.Number)
	case s.Published != nil:
		return stem + "-draft"
	}
	return stem
}

// Downloads lists those that suit the problem.
func (s *State) Downloads(hasCertificate bool) (list []Download) {
	job := s.job()
	for _, o := range publish.Outputs {
		if o.Usual != nil && !o.Usual(s.In) || o.Refusal(job) != nil {
			continue
		}
		d := Download{Key: o.Stem + o.Ending, File: s.stem() + "-" + o.Stem + o.Ending, Title: o.Title, Description: o.Description, Audience: o.Audience, output: o}
		switch {
		case o.Needs == publish.Nothing:
		case s.Judged == nil:
			d.Obstacle = "It needs a timetable."
		case o.Needs >= publish.Valid && !s.Judged.Valid():
			d.Obstacle = "It needs a valid timetable."
		case !s.Solution.Timetable.Complete(s.In):
			d.Obstacle = "Every exam needs a slot first."
		case o.Needs == publish.Compared && !s.hasChanges():
			d.Obstacle = "It needs a change since publishing."
		case o.Needs == publish.Proven:
			d.Obstacle = s.whyNoCertificate(hasCertificate)
		case !s.Judged.Valid():
			d.File = s.stem() + "-" + o.Stem + ".invalid" + o.Ending
		}
		list = append(list, d)
	}
	return list
}

func (s *State) whyNoCertificate(kept bool) string {
	switch {
	case s.Judged.ClashStudents > 0:
		return "A certificate covers only timetables without a clash."
	case s.Proof == nil:
		return "No bound has been proven for the problem as it now stands. A run without pins or limits proves one."
	case s.Proof.Certificate == "":
		return "The bound was proven in a way that no certificate can hold."
	case !kept:
		return "The saved copy is gone. Solve again for a new one."
	case len(s.Pinned) > 0:
		return "It would not match the problem workbook, in which the pins are rules. Remove the pins, or run ettp-cg bound on that workbook."
	}
	return ""
}

// Order asks for a download.
type Order struct {
	Key      string
	Zone     *time.Location // in place of the work's own
	From, To int            // the versions of a list of changes
}

// Download makes a file. Calendars are kept, so that the next ones update their events.
func (s *Session) Download(ctx context.Context, revision int, order Order) ([]byte, error) {
	state, err := s.At(revision)
	if err != nil {
		return nil, err
	}
	list := state.Downloads(true)
	k := slices.IndexFunc(list, func(d Download) bool { return d.Key == order.Key })
	if k < 0 {
		return nil, errors.New("there is no such download")
	}
	job, output := state.job(), list[k].output
	job.Zone = cmp.Or(order.Zone, state.Location())
	switch {
	case list[k].Obstacle != "" && (output.Needs != publish.Compared || order.From == Usual):
		err = errors.New(list[k].Obstacle)
	case output.Needs == publish.Proven:
		if job.Certificate, err = state.saved.Get(state.Proof.Certificate); err != nil {
			err = errors.New(state.whyNoCertificate(false))
		}
	case output.Needs == publish.Compared:
		err = s.addChanges(&job, revision, order)
	case output.Updates != "":
		job.Earlier, job.SameSession = s.calendars(state.saved, output.Updates)
	}
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	if err := output.Write(ctx, &data, job); err != nil || output.Updates != order.Key {
		return data.Bytes(), err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.saved != state.saved {
		return nil, ErrStale
	}
	return data.Bytes(), notSaved(s.saved.KeepLatest(order.Key, data.Bytes()))
}

func (s *Session) addChanges(job *publish.Job, revision int, order Order) error {
	compared, err := s.Compare(revision, order.From, order.To)
	if err != nil {
		return err
	}
	job.Changes = compared.List
	if to, edition := compared.To, &job.Instance.Edition; to.Number > 0 {
		edition.Version, edition.Date = fmt.Sprint("version ", to.Number), to.Date
	} else if to.ID != Now {
		edition.Version, edition.Date = to.Name, to.Date
	}
	return nil
}

// calendars returns the work's last download of a kind. Without one, it returns those of the other works, which may be of the same session.
func (s *Session) calendars(own *store.Work, kind string) (texts []string, sameSession bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if texts = publish.CalendarsIn(own.Latest(kind)); texts != nil {
		return texts, true
	}
	for _, summary := range s.folder.List() {
		if other, err := s.folder.Work(summary.ID); err == nil {
			texts = append(texts, publish.CalendarsIn(other.Latest(kind))...)
		}
	}
	return texts, false
}
