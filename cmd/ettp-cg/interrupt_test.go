//go:build unix

package main

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestASecondInterruptEndsTheProgram(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "never.sol")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd, _ := command("check", "demo", pipe)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = cmd.Process.Kill() }() // only if the test fails
	// This returns once the program is reading the pipe, which no context can stop.
	writer, err := os.OpenFile(pipe, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = writer.Close() }() // nothing was written
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	for sent := 1; sent <= 300; sent++ {
		_ = cmd.Process.Signal(os.Interrupt) // it may just have ended
		select {
		case err := <-ended:
			if sent < 2 || cmd.ProcessState.ExitCode() != 130 {
				t.Errorf("after %d signals?: %v", sent, err)
			}
			return
		case <-time.After(100 * time.Millisecond):
		}
	}
	t.Error("the program is still running")
}
