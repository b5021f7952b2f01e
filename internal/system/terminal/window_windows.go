package terminal

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/term"
)

// OwnsWindow reports whether the console was opened for this program alone, and so will close with it.
func OwnsWindow() bool {
	list := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetConsoleProcessList")
	var first uint32
	processes, _, _ := list.Call(uintptr(unsafe.Pointer(&first)), 1) // 0 without a console
	return processes == 1 && term.IsTerminal(int(os.Stdin.Fd()))
}
