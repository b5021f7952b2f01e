//go:build !windows

package terminal

// OwnsWindow reports whether the terminal was opened for this program alone. Only Windows does that.
func OwnsWindow() bool { return false }
