//go:build !windows

package paths

import "os"

// Open opens a file for reading. Here no program can bar that by holding it open.
func Open(path string) (*os.File, error) { return os.Open(path) }

func checkFree(string) error { return nil }

func rename(from, to string) error { return os.Rename(from, to) }
