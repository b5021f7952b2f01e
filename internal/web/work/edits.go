package work

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Edit is one step that can be undone.
type Edit interface {
	// apply changes a copy of the state's draft, and says what it did. The first sentence names the step.
	apply(ctx context.Context, s *State, d *Draft) (label string, err error)
}

// fullStop parts the sentences of a label. A real one would not do, as a room may be "St. Mary's".
const fullStop = "\x00"

var (
	errNoProblem   = errors.New("there is no problem with a calendar yet")
	errNoTimetable = errors.New("there is no timetable yet")
	// errUnchanged comes with the news of an edit that makes no step.
	errUnchanged = errors.New("nothing has changed")
)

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
		step, _, _ := strings.Cut(label, fullStop)
		if err := s.save(state, step); err != nil {
			return "", err
		}
		if label != "" {
			s.outdateRun()
		}
		if remarks != nil {
			label += ". " + strings.Join(remarks, ". ") + ". Undo brings it all back."
		}
		return strings.ReplaceAll(label, fullStop, ". "), nil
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
