package work

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/system/phrase"
)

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
	isNew := func(h *holding) bool { return !slices.ContainsFunc(old, h.same) }
	if s.Fault == nil && !slices.ContainsFunc(fresh, isNew) {
		return nil, errUnchanged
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

// supersede returns the old files without what the fresh ones hold. Where the enrolments are in several files, and the fresh
// ones are new copies of some of those, the others stay.
func (u *Update) supersede(old, fresh []*holding) []*holding {
	copies := without(namesOf(lists(fresh)), namesOf(lists(old))) == nil
	for _, h := range fresh {
		taken := &u.Taken[slices.IndexFunc(u.Taken, func(t Taken) bool { return t.Name == h.Name })]
		old = slices.DeleteFunc(old, func(earlier *holding) bool {
			had := len(earlier.parts())
			for _, role := range h.parts() {
				if role != enrolmentsRole || !copies || earlier.Name == h.Name {
					earlier.omit(role)
				}
			}
			if h.has(aboutRole) && h.has(enrolmentsRole) {
				earlier.omit(aboutRole)
			} else if earlier.has(aboutRole) {
				h.omit(aboutRole)
			}
			again := earlier.Name == h.Name && earlier.Digest == h.Digest // it may now be taken for something else
			touched := again || len(earlier.parts()) < had
			if touched {
				taken.Replaces = append(taken.Replaces, earlier.Name)
			}
			return again || touched && earlier.parts() == nil && !earlier.has(aboutRole)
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
