package lowrank

import (
	"math"
	"time"

	"ettp-cg/internal/bound/relax"
	"ettp-cg/internal/bound/vector"
)

// Timing predicts what a core takes on this machine.
type Timing struct {
	slowness float64 // against the machine on which the constants were fitted
	threads  float64 // as many as they are worth
}

// Cost is a prediction. Finish is the time to make a certificate and check it.
type Cost struct{ Sweep, Finish time.Duration }

// Sweeps is how many fit in the time, beside the finish.
func (c Cost) Sweeps(limit time.Duration) float64 {
	return float64(limit-c.Finish) / float64(max(c.Sweep, 1))
}

// NewTiming times a small product, for a fraction of a millisecond.
func NewTiming(threads int) Timing {
	const order, samples, usual = 64, 8, 3 * time.Microsecond
	const furtherThread, mostThreads = 0.7, 8
	a, b := make([]float32, order*order), make([]float32, order*order)
	fastest := time.Duration(math.MaxInt64)
	for range samples {
		start := time.Now()
		vector.Multiply(a, vector.Rows(b, order), b, order, order, order)
		fastest = min(fastest, time.Since(start))
	}
	// Much of a step waits for memory, whatever the kernels.
	slowness := max(1, (1+float64(fastest)/float64(usual))/2)
	return Timing{slowness, 1 + furtherThread*float64(min(threads, mostThreads)-1)}
}

// Corrected learns from a sweep that took longer than predicted, as on a busy machine.
func (t Timing) Corrected(predicted, took time.Duration) Timing {
	const least = time.Millisecond // shorter ones go mostly to other things
	t.slowness *= max(1, math.Sqrt(float64(took+least)/float64(predicted+least)))
	return t
}

// Nanoseconds for a product of the checker's factorisation, for each entry of its factor, and for
// a number of the certificate in a step of Lanczos' method.
const (
	productTime  = 0.09
	entryTime    = 15
	lanczosTime  = 1.3
	lanczosSteps = 350 // as a rule
)

func factorTime(order int) float64 {
	n := float64(order)
	return productTime*n*n*n/6 + entryTime*n*n/2
}

func (t Timing) duration(nanoseconds, threads float64) time.Duration {
	return time.Duration(nanoseconds * t.slowness / threads)
}

// Cyclic is the cost of NewCyclic with so many exams and pairs.
func (t Timing) Cyclic(ring relax.Ring, exams, pairs int) Cost {
	sweep, matrices := 2*float64(pairs+exams)*cyclicWork(ring, cyclicRank(pairs+exams)), float64(ring.Distances())
	finish := matrices * (factorTime(exams) + lanczosTime*float64(lanczosSteps*pairs))
	// Its sweeps wait for memory, and on some machines more threads do not help.
	return Cost{t.duration(sweep, 1), t.duration(sweep*polishSweeps/3, 1) + t.duration(finish, t.threads)}
}

// Full is the cost of NewFull.
func (t Timing) Full(problem *relax.Relaxation, exams, pairs int) Cost {
	lanes, blocks := fullShape(problem)
	sweep := float64(2*pairs+exams) * fullWork(lanes, fullRank(problem, exams))
	finish := sweep + lanczosTime*float64(lanczosSteps*pairs*blocks*lanes*lanes)
	return Cost{t.duration(sweep, t.threads), t.duration(finish, t.threads) + t.duration(factorTime(exams*problem.Slots()), 1)}
}
