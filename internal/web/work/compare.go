package work

import (
	"errors"
	"time"

	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/web/store"
)

// Besides the ids of versions, these may be compared.
const (
	Now = 0
	// Usual stands for the two that the office has to tell of: the latest publication and now, or if they agree, the last two publications.
	Usual = -1
)

// Comparison is what differs between two versions.
type Comparison struct {
	*changes.List
	From, To store.Version
}

// Compare takes the ids of versions.
func (s *Session) Compare(revision, from, to int) (*Comparison, error) {
	state, err := s.At(revision)
	if err != nil {
		return nil, err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if published := publications(state.saved); from == Usual || to == Usual {
		switch last := len(published) - 1; {
		case !state.hasChanges():
			return nil, errors.New("nothing has changed since publishing")
		case state.IsPublished():
			from, to = published[last-1].ID, published[last].ID
		default:
			return &Comparison{List: state.untold(), From: published[last], To: store.Version{Name: "Now"}}, nil
		}
	}
	older, before, errBefore := state.recordOf(from)
	newer, after, errAfter := state.recordOf(to)
	if errBefore != nil || errAfter != nil {
		return nil, errors.Join(errBefore, errAfter)
	}
	return &Comparison{List: state.over(newer.Date).Compare(before, after), From: older, To: newer}, nil
}

// hasChanges reports whether there is a Usual comparison.
func (s *State) hasChanges() bool {
	return s.Published != nil && s.Judged != nil && (s.Published.Follows || !s.IsPublished())
}

func (s *State) recordOf(id int) (v store.Version, record *changes.Record, err error) {
	switch {
	case id == Now && s.Judged == nil:
		return v, nil, errNoTimetable
	case id == Now:
		return store.Version{Name: "Now", Date: time.Now()}, s.record(), nil
	}
	if v, err = s.version(id); err == nil {
		record, err = readJSON[changes.Record](s.saved, v.Record)
	}
	return v, record, err
}
