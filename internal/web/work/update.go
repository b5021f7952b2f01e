package work

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/system/phrase"
)

// Upload is a file, with what the user says that it holds, if they have.
type Upload struct {
	tabular.File
	As string
}

// Update brings new files into a work. Each takes the place of the sheets that held the same. All decisions stay.
type Update struct {
	Files []Upload

	// Taken is filled in, with what each was taken for.
	Taken []Taken
}

// Taken says what a file holds.
type Taken struct {
	Name     string   `json:"name"`
	Parts    []string `json:"parts"`
	Lone     bool     `json:"lone"`     // it has one table, so the user may say otherwise
	Replaces []string `json:"replaces"` // files, wholly or in part
}

// Roles lists what a file may be taken for.
func Roles() (roles []string) {
	for _, name := range tabular.SheetNames {
		roles = append(roles, name.Label)
	}
	return append(roles, sheets.TimetableRole)
}

func (u *Update) apply(ctx context.Context, s *State, d *Draft) (string, error) {
	fresh, timetable, err := u.examine(ctx, s)
	if err != nil {
		return "", err
	}
	var done, remarks []string
	if fresh != nil {
		switch remarks, err = u.replace(ctx, s, d, fresh); {
		case err == nil:
			done = []string{"Updated from " + phrase.Brief(namesOf(fresh))}
		case !errors.Is(err, errUnchanged):
			return "", err
		case timetable == nil:
			return "The work already has " + phrase.Brief(namesOf(fresh)) + ", and nothing differs", err
		}
	}
	switch {
	case timetable != nil:
		if len(s.Pinned) > 0 {
			remarks = append(remarks, "The pins are removed")
		}
		d.Placement, d.Pins = &Placement{File: timetable}, nil
		done = append(done, "Took the timetable from "+timetable.Name)
	case d.Placement != nil && d.Placement.File != nil: // it may have rooms or exams that the problem lacked
		d.Placement = &Placement{File: d.Placement.File}
	}
	return strings.Join(append(done, remarks...), fullStop), nil
}

func (u *Update) examine(ctx context.Context, s *State) (fresh []*holding, timetable *File, err error) {
	u.Taken = nil
	for _, upload := range u.Files {
		file := newFile(upload.File)
		h := &holding{File: file, roles: []string{sheets.TimetableRole}, lone: -1}
		switch {
		case len(upload.Data) == 0 && s.saved != nil:
			return nil, nil, errors.New(upload.Name + " is empty")
		case upload.As != "" && !slices.Contains(Roles(), upload.As):
			return nil, nil, errors.New("a file cannot be read as " + upload.As)
		case upload.As == sheets.TimetableRole && !timetables.IsSheet(upload.File), isSolution(upload.Name):
		case !isSpreadsheet(upload.Name):
			return nil, nil, errUnknownKind(upload.Name)
		default:
			file.As = upload.As
			if h, err = s.examine(ctx, file, s.Sheets.Reading.Encoding); err != nil {
				return nil, nil, err
			}
		}
		taken := Taken{Name: h.Name, Parts: h.parts(), Lone: h.lone >= 0}
		switch {
		case !h.isTimetable() && upload.As != sheets.TimetableRole:
			fresh = append(fresh, h)
		case timetable != nil:
			return nil, nil, fmt.Errorf("both %s and %s are timetables; give one at a time", timetable.Name, h.Name)
		default:
			timetable, taken.Parts = &h.File, []string{sheets.TimetableRole}
		}
		u.Taken = append(u.Taken, taken)
	}
	return fresh, timetable, nil
}

// Proposal is what an update would do.
type Proposal struct {
	Files   []Taken  `json:"files"`
	Roles   []string `json:"roles"`
	Remarks []string `json:"remarks"`
	Same    bool     `json:"same"`    // the work has these files already
	Refusal string   `json:"refusal"` // why it cannot be done
}

// Propose changes nothing.
func (s *Session) Propose(revision int, update *Update) (*Proposal, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.check(revision); err != nil {
		return nil, err
	}
	if s.state == nil {
		return nil, errNoWork
	}
	_, label, remarks, err := s.state.after(s.ctx, update)
	p := &Proposal{Files: update.Taken, Roles: Roles(), Remarks: append(strings.Split(label, fullStop)[1:], remarks...), Same: errors.Is(err, errUnchanged)}
	if err != nil && len(p.Files) < len(update.Files) {
		return nil, err
	}
	if err != nil && !p.Same {
		p.Refusal = Plain(err)
	}
	return p, nil
}
