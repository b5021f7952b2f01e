package store

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/system/phrase"
)

// Version 1 kept one set of files as file-N, each step as step-N.json, one certificate and one calendar.
const (
	calendarName    = "calendar.ics"
	certificateName = "certificate.json"
	firstStepOfV1   = `{"sheets":{"reading":{"slots":%d,"student_column":"","exam_column":"","status_column":"","list_separator":"","sheets":"","encoding":""}}}`
)

// IDInVersion1 is the id that version 1 gave to the work on some files, loaded with a number of slots.
func IDInVersion1(files []tabular.File, slots int) string {
	hash := sha256.New()
	hash.Write(fmt.Appendf(nil, firstStepOfV1, slots))
	for _, file := range files {
		hash.Write(fmt.Appendf(nil, "%q %d", file.Name, len(file.Data)))
		hash.Write(file.Data)
	}
	return fmt.Sprintf("work-%x", hash.Sum(nil)[:8])
}

// readV1 takes a file that is missing for an empty one.
func (w *Work) readV1(name string) ([]byte, error) {
	data, err := os.ReadFile(filepath.Join(w.path, name))
	if errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	return data, err
}

// Migrate brings a work of version 1 up to date: upgrade rewrites each step to name the files. It takes the files
// and the slots that gave the work its id, if they are at hand. Nothing old changes before the new head is written.
func (w *Work) Migrate(files []tabular.File, slots int, upgrade func(step []byte, files []tabular.File) ([]byte, error)) (err error) {
	if w.head.Version == formatVersion {
		return nil
	}
	steps := make([][]byte, len(w.head.Steps))
	for k, s := range w.head.Steps {
		if steps[k], err = w.readV1(fmt.Sprintf("step-%d.json", s.Number)); err != nil {
			return err
		}
		var draft struct {
			Sheets struct{ Reading struct{ Slots int } }
		}
		if json.Unmarshal(steps[k], &draft) == nil {
			slots = draft.Sheets.Reading.Slots
		}
	}
	if files, err = w.filesOfV1(files, slots); err != nil {
		return err
	}
	next := w.head
	next.Steps, next.Latest = slices.Clone(next.Steps), map[string]string{}
	if !slices.ContainsFunc(steps[:next.At+1], json.Valid) { // so that the history has a start
		steps = slices.Insert(steps, 0, fmt.Appendf(nil, firstStepOfV1, slots))
		next.Steps, next.At = slices.Insert(next.Steps, 0, step{Label: "Loaded " + next.Name}), next.At+1
	}
	for k, data := range steps {
		if data, damaged := upgrade(data, files); damaged == nil { // or else it has no digest, and Mend tells of it
			if next.Steps[k], err = w.newStep(next.Steps[k].Label, data); err != nil {
				return err
			}
		}
	}
	for _, name := range []string{certificateName, calendarName} {
		data, err := w.readV1(name)
		if err != nil {
			return err
		}
		if files = append(files, tabular.File{Data: data}); data != nil && name == calendarName {
			next.Latest[name] = Digest(data)
		}
	}
	for _, file := range files {
		if _, err := w.Put(file.Data); err != nil {
			return err
		}
	}
	return w.commit(next)
}

func (w *Work) filesOfV1(given []tabular.File, slots int) (files []tabular.File, err error) {
	if IDInVersion1(given, slots) == w.ID {
		return slices.Clone(given), nil
	}
	for k, name := range w.head.Files {
		data, err := w.readV1(fmt.Sprint("file-", k))
		if err != nil {
			return nil, err
		}
		files = append(files, tabular.File{Name: name, Data: data})
	}
	if IDInVersion1(files, slots) != w.ID {
		return nil, fmt.Errorf("the saved copy of %s is damaged; load the same again, and the work goes on where it was", phrase.Brief(w.head.Files))
	}
	return files, nil
}
