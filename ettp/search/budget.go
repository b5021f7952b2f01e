package search

import (
	"math"
	"time"
)

// budget is what a stage may spend: a number of moves, which makes it
// reproducible, or the time until a deadline.
type budget struct {
	moves    int64 // 0 when timed
	deadline time.Time
}

func (b budget) timed() bool { return b.moves == 0 }

// take splits off a share of what is left, to be spent at once.
func (b *budget) take(share float64) budget {
	if b.timed() {
		return budget{deadline: time.Now().Add(time.Duration(share * float64(time.Until(b.deadline))))}
	}
	part := max(int64(share*float64(b.moves)), 1)
	b.moves = max(b.moves-part, 1)
	return budget{moves: part}
}

// each is the allowance of one of n runs that share the budget, on the given number of threads.
// Call it when the run starts; round counts the runs its thread has made before.
func (b budget) each(n, threads, round int) allowance {
	if !b.timed() {
		return allowance{moves: max(b.moves/int64(n), 1)}
	}
	rounds := (n + threads - 1) / threads
	return allowance{math.MaxInt64, time.Now().Add(time.Until(b.deadline) / time.Duration(rounds-round))}
}

// worth estimates the moves the budget buys at the given moves per second.
func (b budget) worth(rate float64) float64 {
	if b.timed() {
		return max(time.Until(b.deadline).Seconds(), 0) * rate
	}
	return float64(b.moves)
}

func (b budget) expired() bool { return b.timed() && !time.Now().Before(b.deadline) }

// spend takes off moves that were made outside take. Time passes by itself.
func (b *budget) spend(moves int64) {
	if !b.timed() {
		b.moves = max(b.moves-moves, 1)
	}
}

// slowestRate is a cautious guess at moves per second, until a pilot has measured it.
const slowestRate = 1e7

// limit cuts the budget down to about the given number of moves.
func (b budget) limit(moves, rate float64) budget {
	switch worth := b.worth(rate); {
	case worth <= moves:
	case b.timed():
		b = b.take(moves / worth)
	default:
		b.moves = max(int64(moves), 1)
	}
	return b
}
