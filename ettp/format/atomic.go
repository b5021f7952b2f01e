package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/term"

	"ettp-cg/internal/system/paths"
	"ettp-cg/internal/system/terminal"
)

// WriteFile writes a file whole or not at all: it appears, by renaming, only once
// write has succeeded. A device or pipe is written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	return writeFailure(path, writeFile(path, write))
}

// CheckWritable reports now whether WriteFile could write path later.
func CheckWritable(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return writeFailure(path, errors.New("it is a folder"))
	case err == nil && !info.Mode().IsRegular():
		return nil
	}
	err = paths.CheckWritable(path)
	if errors.Is(err, paths.ErrHeldOpen) {
		err = fmt.Errorf("%w; close it there, or choose another name", err)
	}
	return writeFailure(path, err)
}

func writeFailure(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err // its path is that of the temporary file
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// writeDevice spells out control characters if the device is a terminal.
func writeDevice(device *os.File, write func(io.Writer) error) error {
	if !term.IsTerminal(int(device.Fd())) {
		return write(device)
	}
	var text strings.Builder
	if err := write(&text); err != nil {
		return err
	}
	out := bufio.NewWriter(device)
	for line := range strings.Lines(text.String()) {
		_, _ = out.WriteString(terminal.Line(strings.TrimRight(line, "\r\n")) + "\n") // Flush reports any error
	}
	return out.Flush()
}

func writeFile(path string, write func(io.Writer) error) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(writeDevice(device, write), device.Close())
	}
	return paths.Write(path, paths.Ordinary, write)
}
