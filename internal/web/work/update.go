package work

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/system/phrase"

	"ettp-cg/ettp"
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

// Import takes the timetable from a file.
func Import(file tabular.File) Edit {
	return &Update{Files: []Upload{{File: file, As: sheets.TimetableRole}}}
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
	var names, remarks []string
	for _, h := range fresh {
		names = append(names, h.Name)
	}
	if fresh != nil {
		if remarks, err = u.replace(ctx, s, d, fresh); err != nil {
			return "", err
		}
		remarks = slices.Insert(remarks, 0, "Updated from "+phrase.Brief(names))
	}
	switch {
	case timetable != nil:
		if len(s.Pinned) > 0 {
			remarks = append(remarks, "The pins are removed")
		}
		d.Placement, d.Pins = &Placement{File: timetable}, nil
		remarks = slices.Insert(remarks, min(len(fresh), 1), "Took the timetable from "+timetable.Name)
	case sameFiles(s.Sheets.Files, d.Sheets.Files) && s.Fault == nil:
		return "The work already has " + phrase.Brief(names) + ", and nothing differs", errUnchanged
	case d.Placement != nil && d.Placement.File != nil: // it may have rooms or exams that the problem lacked
		d.Placement = &Placement{File: d.Placement.File}
	}
	return strings.Join(remarks, ". "), nil
}

func (u *Update) examine(ctx context.Context, s *State) (fresh []*holding, timetable *File, err error) {
	u.Taken = nil
	for _, upload := range u.Files {
		file := newFile(upload.File)
		h := &holding{File: file, roles: []string{sheets.TimetableRole}, lone: -1}
		switch {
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

// replace puts the fresh files in the draft, and says what becomes of the edits that were made to the old ones.
func (u *Update) replace(ctx context.Context, s *State, d *Draft, fresh []*holding) (remarks []string, err error) {
	var old []*holding
	for _, file := range s.Sheets.Files {
		h, err := s.examine(ctx, file, s.Sheets.Reading.Encoding)
		if err != nil {
			return nil, err
		}
		old = append(old, h)
	}
	differs := func(role string) bool {
		return text(fresh, role) != nil && !reflect.DeepEqual(text(fresh, role), text(old, role))
	}
	if s.Sheets.Files != nil && differs(tabular.SlotsSheet.Label) {
		if d.Sheets.Slots != nil {
			remarks = append(remarks, "The file's calendar takes the place of the one that was set on this page")
		}
		d.Sheets.Slots, d.Sheets.Reading.Slots = nil, 0
	}
	for _, name := range tabular.SheetNames {
		var edited []string
		for _, edit := range d.Sheets.Rows {
			if edit.Sheet == name.Label && !slices.Contains(edited, edit.Name) {
				edited = append(edited, edit.Name)
			}
		}
		if edited != nil && differs(name.Label) {
			remarks = append(remarks, fmt.Sprintf("What you changed on this page still holds over the file's %s: %s", name.Label, phrase.Brief(edited)))
		}
	}
	newRules := differs(tabular.RulesSheet.Label)
	d.Sheets.Files, d.Proof = settled(append(u.supersede(old, fresh), fresh...)), nil
	if newRules {
		opened, err := s.open(ctx, *d)
		if err != nil {
			return nil, err
		}
		var lost int
		if d.Sheets.Rules, lost = carryOver(ctx, opened, d.Sheets.Rules); lost > 0 {
			remarks = append(remarks, phrase.Sprintf("%d change{s} that you made to rules {is|are} dropped, as the file no longer has the rule", lost))
		}
	}
	more, err := s.fit(ctx, d)
	return append(remarks, more...), err
}

// supersede returns the old files without what the fresh ones hold.
func (u *Update) supersede(old, fresh []*holding) []*holding {
	for _, h := range fresh {
		taken := &u.Taken[slices.IndexFunc(u.Taken, func(t Taken) bool { return t.Name == h.Name })]
		old = slices.DeleteFunc(old, func(earlier *holding) bool {
			had := len(earlier.parts())
			for _, role := range h.parts() {
				earlier.omit(role)
			}
			if h.has(aboutRole) && h.has(enrolmentsRole) {
				earlier.omit(aboutRole)
			} else if earlier.has(aboutRole) {
				h.omit(aboutRole)
			}
			touched := len(earlier.parts()) < had || earlier.Digest == h.Digest
			if touched {
				taken.Replaces = append(taken.Replaces, earlier.Name)
			}
			return earlier.Digest == h.Digest || touched && earlier.parts() == nil && !earlier.has(aboutRole)
		})
	}
	return old
}

// fit reads the new files. It gives up a way of reading that suited only the old, and drops the exams that have lost all their students.
func (s *State) fit(ctx context.Context, d *Draft) (remarks []string, err error) {
	if d.tried, err = newState(ctx, s.origin, *d, nil); err != nil {
		return nil, err
	}
	if plain := (Reading{Slots: d.Sheets.Reading.Slots}); d.tried.Fault != nil && plain != d.Sheets.Reading {
		other := *d
		other.Sheets.Reading = plain
		if tried, err := newState(ctx, s.origin, other, nil); err == nil && tried.Fault == nil {
			d.Sheets.Reading, d.tried, remarks = plain, tried, []string{"The columns that you had chosen do not suit the new file, so they are found anew"}
		}
	}
	if s.Problem == nil || d.tried.Problem == nil {
		return remarks, nil
	}
	untaken := untaken(d.tried.Problem.Instance)
	for e, exam := range s.Problem.Instance.Exams {
		if len(s.Problem.Instance.Candidates(e)) > 0 && slices.Contains(untaken, exam.ID) {
			d.Sheets.Deserted = append(slices.Clone(d.Sheets.Deserted), exam.ID)
		}
	}
	return remarks, nil
}

func untaken(in *ettp.Instance) []string {
	return in.ExamIDs(slices.DeleteFunc(in.Conflicts().Vertices(), func(e int) bool { return len(in.Candidates(e)) > 0 }))
}

// takeTimetable reads the file that a draft waits to have placed, once the problem can be read. Its dates give a problem without a calendar one.
func (s *State) takeTimetable(ctx context.Context) (next *State, remarks []string, err error) {
	if s.Placement == nil || s.Placement.Exams != nil {
		return s, nil, nil
	}
	file, err := s.content(*s.Placement.File)
	if err != nil {
		return nil, nil, err
	}
	draft := s.Draft
	if s.In == nil && s.Problem != nil {
		dated := s.changed.Clone()
		dated.Timetable = &file
		if problem, err := dated.Read(ctx); err == nil && problem.Instance.Dated() {
			draft.Sheets.Slots, remarks = problem.Instance.Slots, []string{"The calendar is made from its dates"}
			if s, err = newState(ctx, s.origin, draft, s); err != nil {
				return nil, nil, err
			}
		}
	}
	if s.In == nil {
		return s, []string{file.Name + " is placed once there are enrolments and a calendar"}, nil
	}
	read, err := timetables.ReadTimetable(ctx, file, s.In, s.Sheets.Reading.Encoding)
	if err != nil {
		return nil, nil, err
	}
	draft.Placement = placementOf(s.In, ettp.Solution{Timetable: read.Slots, Rooms: read.Rooms})
	draft.Placement.File, remarks = s.Placement.File, append(remarks, read.Account.Warnings()...)
	if read.Strangers != nil {
		remarks = append(remarks, phrase.Sprintf("%d exam{s} {is|are} left out; the first: %v", len(read.Strangers), read.Strangers[0]))
	}
	if read.UnknownRooms != nil {
		remarks = append(remarks, phrase.Sprintf("%d room{s} {is|are} left out; the first: %v", len(read.UnknownRooms), read.UnknownRooms[0]))
	}
	next, err = newState(ctx, s.origin, draft, s)
	return next, remarks, err
}

// begin makes the first state of a work. A lone file is taken for enrolments unless its header shows otherwise.
func begin(ctx context.Context, source Source, reading Reading) (state *State, remarks []string, err error) {
	blank := &State{Draft: Draft{Name: source.Name, Sheets: Sheets{Reading: Reading{Slots: reading.Slots}}}, Read: &Read{}}
	update := &Update{}
	for _, file := range source.Files {
		update.Files = append(update.Files, Upload{File: file, As: source.Roles[file.Name]})
	}
	if len(source.Files) == 1 && isSpreadsheet(source.Files[0].Name) && update.Files[0].As == "" {
		draft := blank.Draft
		draft.Sheets.Files = []File{newFile(source.Files[0])}
		h, err := blank.examine(ctx, draft.Sheets.Files[0], "")
		if err == nil {
			state, err = newState(ctx, origin{}, draft, nil)
		}
		if err != nil || !h.isTimetable() && (h.lone < 0 || sheets.RoleByHeader(h.sheets[h.lone]) == enrolmentsRole) || state.Fault == nil && state.Problem.Account.Warnings() == nil {
			return state, nil, err
		}
	}
	state, _, remarks, err = blank.after(ctx, update)
	if err != nil || len(source.Files) == 1 || source.Name != unnamed {
		return state, remarks, err
	}
	for _, taken := range update.Taken { // the export's name says more than none
		if stem := tabular.Stem(taken.Name); slices.Contains(taken.Parts, enrolmentsRole) && !strings.EqualFold(stem, enrolmentsRole) {
			state.Name = cmp.Or(stem, unnamed)
		}
	}
	return state, remarks, nil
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
	p := &Proposal{Files: update.Taken, Roles: Roles(), Remarks: append(strings.Split(label, ". ")[1:], remarks...), Same: errors.Is(err, errUnchanged)}
	if err != nil && len(p.Files) < len(update.Files) {
		return nil, err
	}
	if err != nil && !p.Same {
		p.Refusal = Plain(err)
	}
	return p, nil
}
