package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echoTime is how soon a signal counts as a copy of the first. timeout(1) sends each to the
// program and to its group, microseconds apart; nobody presses a key twice so fast.
const echoTime = 30 * time.Millisecond

// interruptible returns a context that Ctrl-C, SIGTERM or SIGHUP cancels. A Ctrl-C after that ends the program.
// On Windows, closing the console arrives as SIGTERM, with a few seconds to finish in.
func interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		<-signals
		first := time.Now()
		cancel()
		for received := range signals {
			if received == os.Interrupt && time.Since(first) > echoTime {
				os.Exit(exitInterrupted)
			}
		}
	}()
	return ctx
}
