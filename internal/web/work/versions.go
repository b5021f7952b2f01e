package work

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/web/store"
)

// Publication is the latest version that was published.
type Publication struct {
	store.Version
	Record  *changes.Record
	Follows bool // an earlier one
}

func readJSON[T Draft | changes.Record](saved *store.Work, digest string) (*T, error) {
	data, err := saved.Get(digest)
	if err != nil {
		return nil, fmt.Errorf("that version cannot be read, as %w", err)
	}
	value := new(T)
	return value, json.Unmarshal(data, value)
}

func putJSON[T Draft | changes.Record](saved *store.Work, value *T) (string, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return "", err
	}
	return saved.Put(data)
}

func publications(saved *store.Work) []store.Version {
	return slices.DeleteFunc(saved.Versions(), func(v store.Version) bool { return v.Number == 0 })
}

// originOf fails if the latest publication is damaged, but its result can still be used.
func originOf(saved *store.Work) (origin, error) {
	published := publications(saved)
	if len(published) == 0 {
		return origin{saved: saved}, nil
	}
	latest := published[len(published)-1]
	record, err := readJSON[changes.Record](saved, latest.Record)
	if err != nil {
		return origin{saved: saved}, err
	}
	return origin{saved: saved, Published: &Publication{Version: latest, Record: record, Follows: len(published) > 1}}, nil
}

// Naming asks for a version of the work as it stands. One that is published needs no name.
type Naming struct {
	Name    string `json:"name"`
	Publish bool   `json:"publish"`
}

// Name records a version. That is no step, so Undo passes over it.
func (s *Session) Name(revision int, naming Naming) error {
	return s.change(revision, func() (news string, err error) {
		state := s.state
		if state == nil || state.Judged == nil {
			return "", errNoTimetable
		}
		versions := s.saved.Versions()
		v := store.Version{ID: 1, Date: time.Now(), Total: state.Judged.Total, Valid: state.Judged.Valid()}
		if v.Name, err = checkName(naming.Name); err != nil {
			return "", err
		}
		for _, other := range versions {
			v.ID, v.Number = max(v.ID, other.ID+1), max(v.Number, other.Number)
		}
		switch {
		case naming.Publish && !v.Valid:
			return "", errors.New("only a valid timetable can be published")
		case naming.Publish && state.IsPublished():
			return fmt.Sprintf("Nothing has changed since version %d", v.Number), nil
		case naming.Publish:
			v.Number++
			v.Name = strings.TrimSuffix(fmt.Sprintf("Version %d: %s", v.Number, v.Name), ": ")
			news = fmt.Sprintf("Published as version %d", v.Number)
		case v.Name == "" || slices.ContainsFunc(versions, func(other store.Version) bool { return strings.EqualFold(other.Name, v.Name) }):
			return "", errors.New("give the draft a name of its own")
		default:
			v.Number, news = 0, "Kept this draft as "+v.Name
		}
		decisions := state.Draft
		decisions.Sheets.Files, decisions.Placement, decisions.Proof, decisions.Improved = nil, placementOf(state.In, state.Solution), nil, nil
		if v.Draft, err = putJSON(s.saved, &decisions); err == nil {
			v.Record, err = putJSON(s.saved, state.record())
		}
		if err != nil {
			return "", notSaved(err)
		}
		return news, s.setVersions(append(versions, v))
	})
}

func (s *Session) setVersions(versions []store.Version) error {
	if err := s.saved.SetVersions(versions); err != nil {
		return notSaved(err)
	}
	from, _ := originOf(s.saved) // opening the work has told of any damage
	state, err := newState(s.ctx, from, s.state.Draft, s.state)
	if err == nil {
		s.show(state)
	}
	return err
}

func (o origin) version(id int) (store.Version, error) {
	for _, v := range o.saved.Versions() {
		if v.ID == id {
			return v, nil
		}
	}
	return store.Version{}, errors.New("there is no such version")
}

// Forget removes a version.
func (s *Session) Forget(revision, id int) error {
	return s.change(revision, func() (string, error) {
		if s.state == nil {
			return "", errNoWork
		}
		v, err := s.state.version(id)
		if err != nil {
			return "", err
		}
		return "Removed " + v.Name, s.setVersions(slices.DeleteFunc(s.saved.Versions(), func(other store.Version) bool { return other.ID == id }))
	})
}

// Restore goes back to the decisions of a version. The files, rooms, durations and needs are facts, and stay as they now are.
type Restore struct {
	ID int `json:"id"`
}

func (r Restore) apply(_ context.Context, s *State, d *Draft) (string, error) {
	v, err := s.version(r.ID)
	if err != nil {
		return "", err
	}
	old, err := readJSON[Draft](s.saved, v.Draft)
	if err != nil {
		return "", err
	}
	isCost := func(edit RowEdit) bool { return edit.Sheet == tabular.CostsSheet.Label }
	d.Sheets.Rows = append(slices.DeleteFunc(slices.Clone(d.Sheets.Rows), isCost), slices.DeleteFunc(old.Sheets.Rows, func(e RowEdit) bool { return !isCost(e) })...)
	d.Sheets.Slots, d.Sheets.Rules, d.Objective, d.AllowClashes = old.Sheets.Slots, old.Sheets.Rules, old.Objective, old.AllowClashes
	d.Placement, d.Pins, d.Improved = old.Placement, old.Pins, nil
	if !d.Sheets.same(s.Sheets) || d.Objective != s.Objective {
		d.Proof = nil
	}
	return "Went back to " + cells.Short(v.Name), nil
}

// IsPublished reports whether everyone has been told the timetable as it stands.
func (s *State) IsPublished() bool {
	return s.Published != nil && s.Judged != nil && s.Marks().Empty() && s.untold().Empty()
}

// edition is what the outputs say that they are of.
func (s *State) edition() ettp.Edition {
	e := ettp.Edition{Session: s.In.Edition.Session, Version: s.In.Edition.Version, Date: time.Now()}
	if s.IsPublished() {
		e.Version, e.Date = fmt.Sprint("version ", s.Published.Number), s.Published.Date
	} else if s.Published != nil {
		e.Version = fmt.Sprint("draft after version ", s.Published.Number)
	}
	return e
}
