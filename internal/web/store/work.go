package store

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

const (
	formatVersion = 2
	headName      = "head.json"
	// mostSteps is how far Undo reaches.
	mostSteps = 200
)

type head struct {
	Version int `json:"version"`
	About
	Saved    time.Time         `json:"saved"`
	Steps    []step            `json:"steps"`
	At       int               `json:"at"` // the current step; those after it have been undone
	Versions []Version         `json:"versions,omitempty"`
	Latest   map[string]string `json:"latest,omitempty"` // the last download of some kinds
}

// About describes a work at its current step, for the list.
type About struct {
	Name  string   `json:"name"`
	Files []string `json:"files"`
	Facts string   `json:"facts,omitempty"` // its dates and counts
	// Keys stand for the files that it began with, and for those that it has now. Loading either again finds the work.
	Keys [2]string `json:"keys"`
}

type step struct {
	Label  string   `json:"label"`
	Digest string   `json:"digest"`
	Uses   []string `json:"uses,omitempty"`   // the digests in it
	Number int      `json:"number,omitempty"` // of its file, in version 1
}

// Version is a state that has been named or published.
type Version struct {
	ID     int       `json:"id"`
	Name   string    `json:"name"`
	Number int       `json:"number"` // from 1 among those that were published, or 0
	Date   time.Time `json:"date"`
	Total  int64     `json:"total"`
	Valid  bool      `json:"valid"`
	Draft  string    `json:"draft"` // a digest, like Record
	Record string    `json:"record"`
}

// Work is a history of steps, and all that they refer to.
type Work struct {
	ID    string
	path  string
	head  head
	whole map[string]bool // the digests that have been written, so need not be again
}

// Work opens one by its id. One of version 1 needs Migrate before anything but its description is used.
func (f *Folder) Work(id string) (*Work, error) {
	path, err := f.pathOf(id)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(filepath.Join(path, headName))
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s has no %s: it was never saved whole, or has been removed", path, headName)
	}
	if err != nil {
		return nil, err
	}
	w := &Work{ID: id, path: path, whole: map[string]bool{}}
	err = json.Unmarshal(data, &w.head)
	switch {
	case w.head.Version > formatVersion:
		return nil, fmt.Errorf("%s was saved by a later release", path)
	case err != nil || w.head.At < 0 || w.head.At >= len(w.head.Steps):
		return nil, fmt.Errorf("%s is damaged", filepath.Join(path, headName))
	}
	return w, nil
}

// Create begins a work, which is there once it has its first step.
func (f *Folder) Create() (*Work, error) {
	id := "work-" + Digest([]byte(rand.Text()))[:16]
	w := &Work{ID: id, path: filepath.Join(f.Path, id), head: head{At: -1}, whole: map[string]bool{}}
	return w, os.MkdirAll(w.path, privateFolder)
}

// Digest is the name under which data is kept.
func Digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

var (
	digests = regexp.MustCompile(`\b[0-9a-f]{64}\b`)
	// sweepable also has the files of version 1.
	sweepable = regexp.MustCompile(`^([0-9a-f]{64}|file-\d+|step-\d+\.json|certificate\.json|calendar\.ics)$`)
)

// ErrDamaged says that something saved is missing, or is not as it was written.
var ErrDamaged = errors.New("it is damaged on the disk")

// Put saves data. It stays for as long as a step holds its digest, so the next change must add one that does.
func (w *Work) Put(data []byte) (string, error) {
	digest := Digest(data)
	if w.whole[digest] {
		return digest, nil
	}
	err := save(filepath.Join(w.path, digest), data)
	w.whole[digest] = err == nil
	return digest, err
}

// Get reads data back, and checks it. Any goroutine may call it.
func (w *Work) Get(digest string) ([]byte, error) {
	if digest == "" || digests.FindString(digest) != digest {
		return nil, ErrDamaged
	}
	data, err := os.ReadFile(filepath.Join(w.path, digest))
	if errors.Is(err, os.ErrNotExist) || err == nil && Digest(data) != digest {
		return nil, ErrDamaged
	}
	return data, err
}

// Holds reports whether there is a file for a digest, without reading it.
func (w *Work) Holds(digest string) bool {
	info, err := os.Stat(filepath.Join(w.path, digest))
	return err == nil && !info.IsDir()
}

// About describes the current step.
func (w *Work) About() About { return w.head.About }

// Has reports whether there is a step at an offset from the current one.
func (w *Work) Has(offset int) bool {
	return w.head.At+offset >= 0 && w.head.At+offset < len(w.head.Steps)
}

// Label names a step that the work Has.
func (w *Work) Label(offset int) string { return w.head.Steps[w.head.At+offset].Label }

// Step reads a step that the work Has.
func (w *Work) Step(offset int) ([]byte, error) { return w.Get(w.head.Steps[w.head.At+offset].Digest) }

// Seek makes a step that the work Has the current one.
func (w *Work) Seek(about About, offset int) error {
	next := w.head
	next.About, next.At = about, next.At+offset
	return w.commit(next)
}

func (w *Work) newStep(label string, data []byte) (step, error) {
	digest, err := w.Put(data)
	return step{Label: label, Digest: digest, Uses: digests.FindAllString(string(data), -1)}, err
}

// Push adds a step after the current one, in place of any that were undone. Without a label, it rewrites the current one.
func (w *Work) Push(about About, label string, data []byte) error {
	added, err := w.newStep(label, data)
	if err != nil {
		return err
	}
	next := w.head
	next.About, next.Steps = about, slices.Clone(next.Steps)
	if label == "" {
		added.Label = w.Label(0)
		next.Steps[next.At] = added
	} else {
		next.Steps = append(next.Steps[max(next.At+1-mostSteps, 0):next.At+1], added)
		next.At = len(next.Steps) - 1
	}
	return w.commit(next)
}

// Versions lists them, the oldest first.
func (w *Work) Versions() []Version { return slices.Clone(w.head.Versions) }

// SetVersions replaces the list.
func (w *Work) SetVersions(versions []Version) error {
	next := w.head
	next.Versions = versions
	return w.commit(next)
}

// KeepLatest replaces the one download of a kind that a work keeps.
func (w *Work) KeepLatest(kind string, data []byte) error {
	digest, err := w.Put(data)
	if err != nil {
		return err
	}
	next := w.head
	next.Latest = map[string]string{}
	maps.Copy(next.Latest, w.head.Latest)
	next.Latest[kind] = digest
	return w.commit(next)
}

// Latest returns that download, or nil.
func (w *Work) Latest(kind string) []byte {
	data, _ := w.Get(w.head.Latest[kind]) // without it, a new one starts afresh
	if w.head.Version == 1 && kind == calendarName {
		data, _ = os.ReadFile(filepath.Join(w.path, calendarName))
	}
	return data
}

// commit writes the head, and only then removes what that no longer refers to.
func (w *Work) commit(next head) error {
	next.Version, next.Saved = formatVersion, time.Now()
	data, err := json.Marshal(next)
	if err != nil {
		return err
	}
	if err := save(filepath.Join(w.path, headName), data); err != nil {
		return err
	}
	w.head = next
	used := map[string]bool{}
	for _, digest := range digests.FindAllString(string(data), -1) {
		used[digest] = true
	}
	entries, _ := os.ReadDir(w.path) // what stays does no harm
	for _, entry := range entries {
		if name := entry.Name(); sweepable.MatchString(name) && !used[name] {
			_ = os.Remove(filepath.Join(w.path, name))
			delete(w.whole, name)
		}
	}
	return nil
}

// Mend takes the damaged steps out of the history, and returns their labels. The current step becomes the nearest
// before it that is whole, or else the nearest after it. If none is whole, it fails.
func (w *Work) Mend() (lost []string, err error) {
	next := w.head
	next.Steps = nil
	for k, s := range w.head.Steps {
		if _, err := w.Get(s.Digest); err == nil {
			next.Steps = append(next.Steps, s)
			continue
		} else if !errors.Is(err, ErrDamaged) {
			return nil, err
		}
		lost = append(lost, s.Label)
		if k <= w.head.At {
			next.At--
		}
	}
	switch {
	case lost == nil:
		return nil, nil
	case next.Steps == nil:
		return nil, fmt.Errorf("no step of %s can be read, as %w; load its files again to start anew", w.head.Name, ErrDamaged)
	}
	next.At = max(next.At, 0)
	return lost, w.commit(next)
}
