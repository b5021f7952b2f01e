package main

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"ettp-cg/internal/system/terminal"
)

const (
	barWidth       = 16
	redrawEvery    = 200 * time.Millisecond
	leastLinePause = 5 * time.Second
	mostLines      = 20 // in a run with a time limit
)

// display shows a run's state after some time.
type display func(elapsed time.Duration, state string)

func (a *app) showLine(elapsed time.Duration, state string) {
	a.tell(fmt.Sprintf("%5.0f s  %s", elapsed.Seconds(), state))
}

// barDisplay ignores errors: a bar that cannot be drawn is no reason to stop the run.
func barDisplay(file *os.File, limit time.Duration) (show display, wipe func()) {
	length := limit.Milliseconds() + 1
	if limit == 0 {
		length = -1 // a spinner
	}
	bar := progressbar.NewOptions64(length,
		progressbar.OptionSetWriter(file),
		progressbar.OptionSetWidth(barWidth),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionShowDescriptionAtLineEnd(),
		progressbar.OptionSetSpinnerChangeInterval(0))
	// On Windows the bar wipes nothing, so blanks must cover what it has shown.
	longestState, longestLine := 0, 0
	show = func(elapsed time.Duration, state string) {
		state = fmt.Sprintf("%-*s", longestState, terminal.Line(state))
		longestState = utf8.RuneCountInString(state)
		bar.Describe(state)
		_ = bar.Set64(min(elapsed.Milliseconds(), max(length-1, 1)))
		longestLine = max(longestLine, utf8.RuneCountInString(bar.String()))
	}
	return show, func() { _, _ = fmt.Fprintf(file, "\r%*s\r", longestLine, "") }
}

// progress shows a run's state: as a live bar on a terminal, else as occasional lines.
type progress struct {
	state atomic.Pointer[string]
	done  chan struct{}
	shown sync.WaitGroup
}

// startProgress takes the run's time limit, or 0 if it has none.
func (a *app) startProgress(limit time.Duration) *progress {
	p := &progress{done: make(chan struct{})}
	p.set("starting")
	if a.quiet {
		return p
	}
	began := time.Now()
	every, show, wipe := max(leastLinePause, limit/mostLines), display(a.showLine), func() {}
	file, ok := a.stderr.(*os.File)
	if ok && term.IsTerminal(int(file.Fd())) && !a.verbose {
		every = redrawEvery
		show, wipe = barDisplay(file, limit)
	}
	p.shown.Go(func() {
		defer wipe()
		ticks := time.Tick(every)
		for {
			select {
			case <-p.done:
				return
			case <-ticks:
				show(time.Since(began), *p.state.Load())
			}
		}
	})
	return p
}

func (p *progress) set(state string) { p.state.Store(&state) }

func (p *progress) stop() {
	close(p.done)
	p.shown.Wait()
}
