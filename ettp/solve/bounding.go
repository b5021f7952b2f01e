package solve

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"ettp-cg/ettp/bound"
	"ettp-cg/ettp/proof"
)

// The bound gets this share of the time, on one thread in so many, or in a run by
// moves, one round for so many moves on each conflicting pair.
const (
	boundShare        = 1.0 / 6
	threadsPerBound   = 3
	movesPerPairRound = 1000
)

// Limits on the bound's share.
const (
	leastBoundTime   = 20 * time.Millisecond
	leastBoundRounds = 8
	mostBoundRounds  = 1000
)

// Once a timetable is known to be the best, the bound has this long to make the certificate as good.
const settledBoundTime = 300 * time.Millisecond

// bounding is the bound running beside the other stages. On one thread it waits for the first timetable.
type bounding struct {
	once        sync.Once // starts compute, or does without
	compute     func()
	cancel      context.CancelFunc
	done        chan struct{}
	certificate *proof.Certificate
	lp          int64
	err         error
}

// checkKnown takes the stored bound if the checker accepts it in half of the time,
// which leaves the rest for a timetable. A wrong one is an error.
func (p *pipeline) checkKnown(ctx context.Context) error {
	if p.Known == nil {
		return nil
	}
	if p.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, p.Time/2)
		defer cancel()
	}
	began := time.Now()
	err := proof.VerifyFor(ctx, p.in, p.problem.Goal, p.Known)
	var outcome string
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		outcome = "not used: its check needs more than half of the time limit"
	case errors.Is(err, context.Canceled):
		outcome = "not used: its check was interrupted"
	case err != nil:
		return err
	case p.Known.BoundTotal == nil:
		outcome = "not used: it bounds the slots, not the total"
	default:
		p.monitor.raiseBound(*p.Known.BoundTotal)
		p.monitor.stage("stored bound", began, fmt.Sprintf("checked: total at least %d", *p.Known.BoundTotal))
		return nil
	}
	p.Known = nil
	p.monitor.stage("stored bound", began, outcome)
	return nil
}

func (p *pipeline) startBound(ctx context.Context) *bounding {
	ctx, cancel := context.WithCancel(ctx)
	b := &bounding{cancel: cancel, done: make(chan struct{})}
	options := bound.Options{
		Threads:  p.Threads / threadsPerBound,
		Time:     max(time.Duration(boundShare*float64(p.Time)), leastBoundTime),
		Seed:     p.Seed,
		Progress: func(_ bound.Method, total float64) { p.monitor.sketchBound(int64(total)) },
	}
	if p.Moves > 0 {
		pairs := int64(1 + p.in.Conflicts().EdgeCount())
		options.Time = 0
		options.Rounds = int(min(leastBoundRounds+p.Moves/movesPerPairRound/pairs, mostBoundRounds))
	}
	b.compute = func() {
		defer close(b.done)
		began := time.Now()
		result, err := bound.Compute(ctx, p.in, p.problem.Goal, options)
		if err != nil {
			b.err = err
			return
		}
		b.certificate, b.lp = result.Certificate, result.LP
		if p.Known != nil && *p.Known.BoundTotal > result.Total {
			b.certificate = new(*p.Known)
		}
		p.monitor.raiseBound(result.Total)
		p.monitor.stage("lower bound", began, fmt.Sprintf("total at least %d, from %s", result.Total, result.Certificate.Parts()))
	}
	if p.Threads > 1 {
		b.begin()
	}
	return b
}

func (b *bounding) begin() { b.once.Do(func() { go b.compute() }) }

func (b *bounding) stop() {
	b.cancel()
	b.once.Do(func() { close(b.done) })
	<-b.done
}

func (b *bounding) wait() {
	b.begin()
	<-b.done
}

// finish waits for the bound, which has its own limit, and gives it to the result.
func (b *bounding) finish(result *Result, settled bool) error {
	if settled {
		defer time.AfterFunc(settledBoundTime, b.cancel).Stop()
	}
	b.wait()
	result.Certificate, result.LPBound = b.certificate, b.lp
	return b.err
}
