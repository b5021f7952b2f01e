package paths

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strconv"
)

var backupEnding = regexp.MustCompile(`\.bak(\.[0-9]+)?$`)

// IsBackup reports whether path leads to an existing file that is named as backups are.
func IsBackup(path string) bool {
	_, err := os.Stat(path)
	return err == nil && backupEnding.MatchString(Resolve(path))
}

// CopyAside copies a file to the first of PATH.bak, PATH.bak.2, … that neither exists nor is taken.
func CopyAside(path string, taken []string) (backup string, err error) {
	original, err := Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = original.Close() }() // only read
	return fillBackup(path, taken, func(file *os.File) error {
		return fill(file, func(w io.Writer) error {
			_, err := io.Copy(w, original)
			return err
		})
	})
}

// MoveAside is like CopyAside, but renames the file. Of a link it moves only the link.
func MoveAside(path string, taken []string) (backup string, err error) {
	return fillBackup(path, taken, func(file *os.File) error {
		if err := file.Close(); err != nil { // Windows replaces no open file
			return err
		}
		return rename(path, file.Name())
	})
}

// fillBackup creates the backup exclusively, so that two runs at once cannot choose one name.
// complete closes it.
func fillBackup(path string, taken []string, complete func(*os.File) error) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	for n := 1; ; n++ {
		backup := path + ".bak"
		if n > 1 {
			backup += "." + strconv.Itoa(n)
		}
		if Among(backup, taken) {
			continue
		}
		file, err := os.OpenFile(backup, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if err != nil {
			return "", err
		}
		if err := complete(file); err != nil {
			return "", errors.Join(err, os.Remove(backup))
		}
		return backup, nil
	}
}
