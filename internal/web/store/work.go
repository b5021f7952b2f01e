package store

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/system/phrase"
)

const (
	formatVersion   = 1
	headName        = "head.json"
	calendarName    = "calendar.ics"
	certificateName = "certificate.json"
	// mostSteps is how far Undo reaches.
	mostSteps = 200
)

type head struct {
	Version int       `json:"version"`
	Name    string    `json:"name"`
	Files   []string  `json:"files"`
	Saved   time.Time `json:"saved"`
	Steps   []step    `json:"steps"`
	At      int       `json:"at"`   // the current step; those after it have been undone
	Next    int       `json:"next"` // the number of the next step
}

type step struct {
	Number int    `json:"number"`
	Label  string `json:"label"`
}

// Work is some files and the history of what was decided about them.
type Work struct {
	ID   string
	path string
	head head
	// certified is the digest of the certificate, once that has been read.
	certified string
}

// Work opens one by its id.
func (f *Folder) Work(id string) (*Work, error) {
	path, err := f.pathOf(id)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(filepath.Join(path, headName))
	if err != nil {
		return nil, err
	}
	w := &Work{ID: id, path: path}
	err = json.Unmarshal(data, &w.head)
	switch {
	case w.head.Version > formatVersion:
		return nil, fmt.Errorf("%s was saved by a later release", path)
	case err != nil || w.head.At < 0 || w.head.At >= len(w.head.Steps) || len(w.head.Files) == 0:
		return nil, fmt.Errorf("%s is damaged", filepath.Join(path, headName))
	}
	return w, nil
}

// idOf is a hash of a work's files and its first step.
func idOf(files []tabular.File, first []byte) string {
	hash := sha256.New()
	hash.Write(first)
	for _, file := range files {
		hash.Write(fmt.Appendf(nil, "%q %d", file.Name, len(file.Data)))
		hash.Write(file.Data)
	}
	return fmt.Sprintf("work-%x", hash.Sum(nil)[:8])
}

// Create saves files with their first step. If the same have been saved before, it returns that work as it stands,
// with new copies of the files should the old ones be damaged.
func (f *Folder) Create(name string, files []tabular.File, label string, first []byte) (w *Work, resumed bool, err error) {
	id := idOf(files, first)
	w, err = f.Work(id)
	if err == nil {
		if _, err = w.Files(first); err != nil {
			err = w.saveFiles(files)
		}
		return w, true, err
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return nil, true, err
	}
	w = &Work{ID: id, path: filepath.Join(f.Path, id), head: head{Version: formatVersion, Name: name, At: -1}}
	for _, file := range files {
		w.head.Files = append(w.head.Files, file.Name)
	}
	if err := errors.Join(os.MkdirAll(w.path, privateFolder), w.saveFiles(files)); err != nil {
		return nil, false, err
	}
	return w, false, w.Push(label, first)
}

func (w *Work) saveFiles(files []tabular.File) error {
	for k, file := range files {
		if err := save(w.filePath(k), file.Data); err != nil {
			return err
		}
	}
	return nil
}

func (w *Work) filePath(k int) string { return filepath.Join(w.path, fmt.Sprint("file-", k)) }

func (w *Work) stepPath(s step) string {
	return filepath.Join(w.path, fmt.Sprintf("step-%d.json", s.Number))
}

// Name is that of the problem.
func (w *Work) Name() string { return w.head.Name }

// Files reads the files back. It is given the first step, to check them against the work's id.
func (w *Work) Files(first []byte) (files []tabular.File, err error) {
	for k, name := range w.head.Files {
		data, err := os.ReadFile(w.filePath(k))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		files = append(files, tabular.File{Name: name, Data: data})
	}
	if idOf(files, first) != w.ID {
		return nil, fmt.Errorf("the saved copy of %s is damaged; load the same again, and the work goes on where it was", phrase.Brief(w.head.Files))
	}
	return files, nil
}

// Has reports whether there is a step at an offset from the current one.
func (w *Work) Has(offset int) bool {
	return w.head.At+offset >= 0 && w.head.At+offset < len(w.head.Steps)
}

// Label names a step that the work Has.
func (w *Work) Label(offset int) string { return w.head.Steps[w.head.At+offset].Label }

// Step reads a step that the work Has.
func (w *Work) Step(offset int) ([]byte, error) {
	return os.ReadFile(w.stepPath(w.head.Steps[w.head.At+offset]))
}

// Seek makes a step that the work Has the current one.
func (w *Work) Seek(offset int) error {
	next := w.head
	next.At += offset
	return w.commit(next)
}

// Push adds a step after the current one, in place of any that were undone.
func (w *Work) Push(label string, data []byte) error {
	added, next := step{Number: w.head.Next, Label: label}, w.head
	if err := save(w.stepPath(added), data); err != nil {
		return err
	}
	next.Steps = append(slices.Clone(next.Steps[max(next.At+1-mostSteps, 0):next.At+1]), added)
	next.At, next.Next = len(next.Steps)-1, next.Next+1
	return w.commit(next)
}

// Amend rewrites the current step.
func (w *Work) Amend(data []byte) error { return save(w.stepPath(w.head.Steps[w.head.At]), data) }

func (w *Work) commit(next head) error {
	next.Saved = time.Now()
	data, err := json.Marshal(next)
	if err != nil {
		return err
	}
	if err := save(filepath.Join(w.path, headName), data); err != nil {
		return err
	}
	for _, old := range w.head.Steps {
		if !slices.Contains(next.Steps, old) {
			_ = os.Remove(w.stepPath(old)) // one that stays does no harm
		}
	}
	w.head = next
	return nil
}

// SaveCertificate replaces the one certificate that a work keeps, and returns its digest.
func (w *Work) SaveCertificate(data []byte) (digest string, err error) {
	w.certified = ""
	return digestOf(data), save(filepath.Join(w.path, certificateName), data)
}

// Certificate reads the one with the given digest, and is nil if that is not kept.
func (w *Work) Certificate(digest string) []byte {
	data, _ := os.ReadFile(filepath.Join(w.path, certificateName)) // then none is offered
	w.certified = digestOf(data)
	if w.certified != digest {
		return nil
	}
	return data
}

// HasCertificate reports whether Certificate would find it. It spares reading a large file again.
func (w *Work) HasCertificate(digest string) bool {
	if w.certified == "" {
		return w.Certificate(digest) != nil
	}
	return w.certified == digest
}

func digestOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// SaveCalendar replaces the one calendar that a work keeps.
func (w *Work) SaveCalendar(data []byte) error {
	return save(filepath.Join(w.path, calendarName), data)
}

// Calendars returns those of all works, the latest work first. New enrolments make a new work, but the same session.
func (f *Folder) Calendars() (texts []string) {
	for _, work := range f.List() {
		if data, err := os.ReadFile(filepath.Join(f.Path, work.ID, calendarName)); err == nil {
			texts = append(texts, string(data))
		}
	}
	return texts
}

// Mend takes the steps that are missing or cut short out of the history, and returns their labels. The current step
// becomes the nearest before it that is whole. If none is, the history starts again with the given step.
func (w *Work) Mend(label string, first []byte) (lost []string, err error) {
	next := w.head
	next.Steps = nil
	for k, s := range w.head.Steps {
		data, err := os.ReadFile(w.stepPath(s))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		if json.Valid(data) {
			next.Steps = append(next.Steps, s)
			continue
		}
		lost = append(lost, s.Label)
		if k <= w.head.At {
			next.At--
		}
	}
	if lost == nil {
		return nil, nil
	}
	if next.At < 0 {
		start := step{Number: next.Next, Label: label}
		if err := save(w.stepPath(start), first); err != nil {
			return nil, err
		}
		next.Steps, next.At, next.Next = slices.Insert(next.Steps, 0, start), 0, next.Next+1
	}
	return lost, w.commit(next)
}
