// Package paths tells which names lead to one file, writes files whole or not at all, and keeps numbered backups.
package paths

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maxLinks ends a loop of links. It is the limit that Linux has.
const maxLinks = 40

// Ending is the ending of a file's name, with its dot and in lower case.
func Ending(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Resolve follows the links in a path, also when the file at its end does not exist yet.
// A path whose folder does not exist comes back as far as it could be followed.
func Resolve(path string) string {
	for range maxLinks {
		// Dir and Join would cancel "link/..", which the system does not.
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return path
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			return path
		}
		path = target
		if !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return path
}

// Same reports whether two paths are one file or folder, or would be once written.
// Devices and pipes hold nothing to lose, and are never the same.
func Same(a, b string) bool {
	if a == "" || b == "" {
		return false
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return os.SameFile(infoA, infoB) && (infoA.Mode().IsRegular() || infoA.IsDir())
	}
	// Whether the disk tells letter cases apart cannot be seen before the file exists.
	a, b = Resolve(a), Resolve(b)
	return strings.EqualFold(filepath.Base(a), filepath.Base(b)) && sameFolder(filepath.Dir(a), filepath.Dir(b))
}

func sameFolder(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// Among reports whether path is the Same as one of the others.
func Among(path string, others []string) bool {
	return slices.ContainsFunc(others, func(other string) bool { return Same(path, other) })
}
