package main

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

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
	every := max(5*time.Second, limit/20)
	show, finish := func() { a.tell(fmt.Sprintf("%5.0f s  %s", time.Since(began).Seconds(), *p.state.Load())) }, func() {}
	if file, ok := a.stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) && !a.verbose {
		length := limit.Milliseconds() + 1
		if limit == 0 {
			length = -1 // a spinner
		}
		bar := progressbar.NewOptions64(length, progressbar.OptionSetWriter(file), progressbar.OptionSetWidth(16),
			progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionSetSpinnerChangeInterval(0))
		// A bar that cannot be drawn is no reason to stop the run.
		every, finish = 200*time.Millisecond, func() { _ = bar.Clear() }
		show = func() {
			bar.Describe(*p.state.Load())
			_ = bar.Set64(min(time.Since(began).Milliseconds(), max(length-1, 1)))
		}
	}
	p.shown.Go(func() {
		defer finish()
		for ticks := time.Tick(every); ; {
			select {
			case <-p.done:
				return
			case <-ticks:
				show()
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
