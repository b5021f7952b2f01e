// Package store keeps the page's work on disk, in a folder that one program holds at a time.
//
//	ettp-cg.lock, ettp-cg.address
//	work-ID/head.json   the name, and the lists of steps and versions
//	work-ID/DIGEST      a file as it was loaded, a step, a version, a certificate or a calendar, under its SHA-256
//
// Every file is written whole, and the head last, so a kill leaves the old state or the new.
package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"ettp-cg/internal/system/paths"
)

const (
	privateFolder = 0o700
	lockName      = "ettp-cg.lock"
	addressName   = "ettp-cg.address"
)

var workName = regexp.MustCompile(`^work-[0-9a-f]{16}$`)

// DefaultPath is ETTP_WORK, or else a folder of the user's that is neither roamed nor purged.
func DefaultPath() (string, error) {
	if path := os.Getenv("ETTP_WORK"); path != "" {
		return path, nil
	}
	var base string
	var err error
	switch runtime.GOOS {
	case "windows":
		base, err = os.UserCacheDir() // %LocalAppData%
	case "darwin":
		base, err = os.UserConfigDir()
	default:
		base = os.Getenv("XDG_STATE_HOME")
		if base == "" {
			base, err = os.UserHomeDir()
			base = filepath.Join(base, ".local", "state")
		}
	}
	return filepath.Join(base, "ettp-cg", "work"), err
}

// InUse says that another program holds the folder.
type InUse struct {
	Path    string
	Address string // of its page; empty if it has none yet
}

func (e *InUse) Error() string {
	return fmt.Sprintf("another ettp-cg is serving the work in %s, at %s", e.Path, cmp.Or(e.Address, "an address that it has yet to print"))
}

// Folder is the place of all saved work.
type Folder struct {
	Path string
	lock *flock.Flock
}

// Open takes the folder until Close, or until the program ends in any way. It clears what a kill has left half written.
func Open(path string) (*Folder, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(path, privateFolder); err != nil {
		return nil, err
	}
	f := &Folder{Path: path, lock: flock.New(filepath.Join(path, lockName), flock.SetPermissions(paths.Private))}
	locked, err := f.lock.TryLock()
	if err != nil {
		return nil, err
	}
	if !locked {
		address, _ := os.ReadFile(filepath.Join(path, addressName)) // it only improves the message
		return nil, &InUse{Path: path, Address: string(address)}
	}
	paths.ClearDrafts(path)
	for _, work := range f.List() {
		paths.ClearDrafts(filepath.Join(path, work.ID))
	}
	return f, f.Announce("")
}

// Announce leaves the page's address for a second program to find.
func (f *Folder) Announce(address string) error {
	return save(filepath.Join(f.Path, addressName), []byte(address))
}

// Close lets go of the folder.
func (f *Folder) Close() error {
	return errors.Join(os.Remove(filepath.Join(f.Path, addressName)), f.lock.Unlock())
}

func save(path string, data []byte) error {
	return paths.Write(path, paths.Private, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Summary describes one work.
type Summary struct {
	ID string `json:"id"`
	About
	Published int       `json:"published"` // the number of its latest version
	Saved     time.Time `json:"saved"`
	Last      string    `json:"last"` // its newest step, or why it cannot be opened
}

// List returns the works, the latest first. It has the damaged ones too, so that they can be deleted.
func (f *Folder) List() (list []Summary) {
	entries, _ := os.ReadDir(f.Path) // Open has written there
	for _, entry := range entries {
		if !entry.IsDir() || !workName.MatchString(entry.Name()) {
			continue
		}
		w, err := f.Work(entry.Name())
		if err != nil {
			list = append(list, Summary{ID: entry.Name(), About: About{Name: "Damaged work"}, Last: err.Error()})
			continue
		}
		summary := Summary{ID: w.ID, About: w.head.About, Saved: w.head.Saved, Last: w.Label(0)}
		for _, v := range w.head.Versions {
			summary.Published = max(summary.Published, v.Number)
		}
		list = append(list, summary)
	}
	slices.SortStableFunc(list, func(a, b Summary) int { return b.Saved.Compare(a.Saved) })
	return list
}

// pathOf takes only a name that Create could have given, so an id can lead nowhere else.
func (f *Folder) pathOf(id string) (string, error) {
	if !workName.MatchString(id) {
		return "", errors.New("there is no such saved work")
	}
	return filepath.Join(f.Path, id), nil
}

// Delete removes a work with its files.
func (f *Folder) Delete(id string) error {
	path, err := f.pathOf(id)
	if err != nil {
		return err
	}
	return os.RemoveAll(path)
}
