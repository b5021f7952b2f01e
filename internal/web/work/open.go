package work

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/internal/web/store"
)

// Load opens files. If a work began with the same, or has them now, that goes on.
func (s *Session) Load(revision int, source Source, reading Reading) error {
	return s.change(revision, func() (string, error) {
		var files []File
		for _, file := range source.Files {
			files = append(files, newFile(file))
		}
		key, oldID := keyOf(files, reading.Slots), store.IDInVersion1(source.Files, reading.Slots)
		for _, work := range s.folder.List() {
			if source.Another || work.ID != oldID && !slices.Contains(work.Keys[:], key) {
				continue
			}
			if news, err := s.open(work.ID, source.Files, reading.Slots); err == nil || !errors.Is(err, store.ErrDamaged) {
				return "Your earlier work on " + work.Name + " is open again" + news, err
			}
		}
		state, remarks, err := begin(s.ctx, source, reading)
		if err != nil {
			return "", err
		}
		if state.saved, err = s.folder.Create(); err != nil {
			return "", notSaved(err)
		}
		state.Key = key
		label := "Loaded " + state.Name
		if err := s.save(state, label); err != nil {
			return "", errors.Join(err, s.folder.Delete(state.saved.ID))
		}
		s.saved, s.run = state.saved, nil
		return strings.Join(append([]string{label}, remarks...), ". "), nil
	})
}

// Open goes back to a saved work.
func (s *Session) Open(revision int, id string) error {
	return s.change(revision, func() (string, error) {
		news, err := s.open(id, nil, 0)
		if err != nil {
			return "", err
		}
		return "Opened " + s.state.Title() + news, nil
	})
}

// open takes the files that led to the work, if any, in place of damaged copies. It returns sentences on what was found damaged.
func (s *Session) open(id string, files []tabular.File, slots int) (news string, err error) {
	saved, err := s.folder.Work(id)
	if err != nil {
		return "", err
	}
	err = saved.Migrate(files, slots, func(step []byte, files []tabular.File) ([]byte, error) {
		return upgrade(step, saved.About().Name, files)
	})
	if err != nil {
		return "", err
	}
	lost, err := saved.Mend()
	if err != nil {
		return "", err
	}
	if lost != nil {
		news = fmt.Sprintf(". Its history was damaged on the disk, and has lost %s: %s. The work is as it was after this step: %s. Please check it, and repeat what is missing",
			phrase.Count(len(lost), "step"), phrase.Brief(lost), saved.Label(0))
	}
	for _, file := range files {
		if _, err := saved.Put(file.Data); err != nil {
			return "", notSaved(err)
		}
	}
	from, err := originOf(saved)
	if err != nil {
		news += ". The version that was published last is damaged on the disk, so nothing is compared with it until you publish again"
	}
	state, err := s.seek(from, 0, nil)
	if err != nil {
		return "", err
	}
	s.saved, s.run = saved, nil
	s.show(state)
	return news, nil
}

// upgrade gives a step of version 1 what then stood outside the history.
func upgrade(step []byte, name string, files []tabular.File) ([]byte, error) {
	draft := Draft{Name: name}
	if err := json.Unmarshal(step, &draft); err != nil {
		return nil, err
	}
	for _, file := range files {
		draft.Sheets.Files = append(draft.Sheets.Files, newFile(file))
	}
	draft.Key = keyOf(draft.Sheets.Files, draft.Sheets.Reading.Slots)
	return json.Marshal(draft)
}

// about describes a state for the list of works.
func (s *State) about() store.About {
	about := store.About{Name: s.Title(), Keys: [2]string{s.Key, keyOf(s.Sheets.Files, s.Sheets.Reading.Slots)}}
	for _, file := range s.Sheets.Files {
		about.Files = append(about.Files, file.Name)
	}
	if s.Problem == nil {
		return about
	}
	in := s.Problem.Instance
	about.Facts = phrase.Sprintf("%d exam{s}, %d student{s}", len(in.Exams), len(in.Students))
	if s.In != nil && in.Dated() {
		about.Facts = in.Slots[0].Start.Format("2 Jan") + in.Slots[len(in.Slots)-1].Start.Format(" to 2 Jan 2006 · ") + about.Facts
	}
	return about
}

// Delete removes a saved work, and closes it if it is open.
func (s *Session) Delete(revision int, id string) error {
	return s.change(revision, func() (string, error) {
		if err := s.folder.Delete(id); err != nil {
			return "", err
		}
		if s.saved != nil && s.saved.ID == id {
			s.saved, s.state, s.run = nil, nil, nil
		}
		return "Deleted the saved work", nil
	})
}

// Resume opens the latest saved work, if there is any. If that fails, the page says why too.
func (s *Session) Resume() error {
	saved := s.folder.List()
	if saved == nil {
		return nil
	}
	err := s.Open(0, saved[0].ID)
	if err != nil {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.news = "The latest saved work is not opened: " + err.Error() + "."
	}
	return err
}
