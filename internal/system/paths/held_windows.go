package paths

import (
	"errors"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// Virus scanners and the search index hold a fresh file for a moment, so a refusal is not final at once.
const (
	patience   = time.Second
	firstPause = 5 * time.Millisecond // doubled each time
)

// Open opens a file for reading, also one that Excel has open. If its holder lets nobody read it, the error is ErrHeldOpen.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if !errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return file, err
	}
	// A holder that may delete the file admits only readers who agree to that, which os.Open does not.
	const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	err = patiently(func() (err error) {
		file, err = openSharing(path, shareAll)
		return err
	})
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return file, nil
}

func openSharing(path string, share uint32) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	handle, err := windows.CreateFile(name, windows.GENERIC_READ, share, nil, windows.OPEN_EXISTING, windows.FILE_ATTRIBUTE_NORMAL, 0)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return nil, ErrHeldOpen
	}
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), path), nil
}

// isHeld asks to have the file alone, which fails if anyone has it open.
func isHeld(path string) bool {
	file, err := openSharing(path, 0)
	if err == nil {
		_ = file.Close() // not even read
	}
	return errors.Is(err, ErrHeldOpen)
}

func checkFree(path string) error {
	return patiently(func() error {
		if isHeld(path) {
			return ErrHeldOpen
		}
		return nil
	})
}

// rename looks into a failure, because Windows says "access is denied" of a held file as of a forbidden one.
func rename(from, to string) error {
	return patiently(func() error {
		err := os.Rename(from, to)
		if err != nil && (isHeld(from) || isHeld(to)) {
			return ErrHeldOpen
		}
		return err
	})
}

// patiently repeats an action for as long as a passing holder may be why it fails.
func patiently(action func() error) error {
	began := time.Now()
	for pause := firstPause; ; pause *= 2 {
		err := action()
		mayPass := errors.Is(err, ErrHeldOpen) || errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
		if !mayPass || time.Since(began) > patience {
			return err
		}
		time.Sleep(pause)
	}
}
