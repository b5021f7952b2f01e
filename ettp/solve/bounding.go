package solve

import (
	"context"
	"fmt"
	"time"

	"ettp-cg/ettp/bound"
	"ettp-cg/ettp/proof"
)

// The clique master gets this share of the time on one thread, or in a run by
// moves, one round for so many moves on each conflicting pair.
const (
	boundShare        = 0.06
	movesPerPairRound = 1000
)

// bounding is the clique master running beside the other stages.
type bounding struct {
	cancel      context.CancelFunc
	done        chan struct{}
	certificate *proof.Certificate
	err         error
}

func (p *pipeline) checkKnown(ctx context.Context) error {
	if p.Known == nil {
		return nil
	}
	began := time.Now()
	err := p.Known.Match(p.in, p.Goal)
	if err == nil {
		err = proof.Verify(ctx, p.in, p.Known)
	}
	switch {
	case ctx.Err() != nil || err == nil && p.Known.BoundTotal == nil:
		p.Known = nil
		return nil
	case err == nil:
		p.monitor.raiseBound(*p.Known.BoundTotal)
		p.monitor.stage("stored bound", began, fmt.Sprintf("checked: total at least %d", *p.Known.BoundTotal))
	}
	return err
}

func (p *pipeline) startBound(ctx context.Context) *bounding {
	ctx, cancel := context.WithCancel(ctx)
	b := &bounding{cancel: cancel, done: make(chan struct{})}
	options := bound.Options{
		Method: bound.LP, Time: max(time.Duration(boundShare*float64(p.Time)), 20*time.Millisecond), Seed: p.Seed,
		Progress: func(_ bound.Method, total float64) { p.monitor.sketchBound(int64(total)) },
	}
	if p.Moves > 0 {
		options.Time, options.Rounds = 0, int(min(8+p.Moves/movesPerPairRound/int64(1+p.in.Conflicts().EdgeCount()), 1000))
	}
	go func() {
		defer close(b.done)
		began := time.Now()
		result, err := bound.Compute(ctx, p.in, p.Goal, options)
		if b.err = err; err != nil {
			return
		}
		if b.certificate = result.Certificate; p.Known != nil && *p.Known.BoundTotal > result.Total {
			b.certificate = new(*p.Known)
		}
		p.monitor.raiseBound(result.Total)
		p.monitor.stage("lower bound", began, fmt.Sprintf("total at least %d, from %d cliques and %d exact block(s)",
			result.Total, len(result.Certificate.Cliques), len(result.Certificate.Blocks)))
	}()
	if p.Threads == 1 {
		<-b.done
	}
	return b
}

func (b *bounding) stop() {
	b.cancel()
	<-b.done
}

// result waits for the bound, which has its own limit.
func (b *bounding) result() (*proof.Certificate, error) {
	<-b.done
	return b.certificate, b.err
}
