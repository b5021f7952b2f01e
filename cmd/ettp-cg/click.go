package main

import (
	"bufio"
	"os"
	"path/filepath"

	"ettp-cg/internal/system/terminal"
)

// wasClicked reports whether the program was started by a double click, or by a file dropped on
// its icon. Such a file comes with its full path, which no command's name is.
func wasClicked(args []string) bool {
	return terminal.OwnsWindow() && (len(args) == 0 || len(args) == 1 && filepath.IsAbs(args[0]))
}

// waitForEnter keeps open a window that would close with the program, and take its message along.
func (a *app) waitForEnter() {
	a.tell("Press Enter to close this window.")
	_, _ = bufio.NewReader(os.Stdin).ReadString('\n') // without a keyboard there is nobody to wait for
}
