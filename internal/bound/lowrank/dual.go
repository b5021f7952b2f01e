package lowrank

import (
	"math"
	"math/rand/v2"
	"slices"

	"ettp-cg/ettp/proof"
)

// Dual is a candidate for a certificate. Lanczos' method has estimated how much its diagonals
// must rise to make its matrices definite; only the checker can confirm it.
type Dual struct {
	// Value estimates what the core proves, and Shifts is how much of it the rise has taken.
	Value, Shifts float64

	core  proof.Core
	short []float64 // per matrix, the estimated rise for each unit of strength
	// raise adds so much, for each unit of strength, to a copy of a diagonal entry's values.
	raise func(member int32, values []int64, rises []float64)
}

// fixedMargin is the least rise, in dearest costs for each unit of strength. It covers the rounding.
const fixedMargin = 2e-5

// Core returns the certificate's part. The margin on its diagonals is multiplied by caution, from 1 up.
func (d *Dual) Core(caution float64) proof.Core {
	rises := make([]float64, len(d.short))
	for k, short := range d.short {
		rises[k] = short * caution
	}
	core := d.core
	core.Entries = slices.Clone(core.Entries)
	for k := range core.Entries {
		if e := &core.Entries[k]; e.Row == e.Column {
			e.Values = slices.Clone(e.Values)
			d.raise(e.Row, e.Values, rises)
		}
	}
	return core
}

// unitFor returns the unit of a core whose values, times the scale, go up to largest, and in which
// one student at the dearest cost counts as typical.
func unitFor(typical, largest float64) float64 {
	const fineness, room = 1 << 17, 1 << 30
	return math.Ceil(max(typical/fineness, largest/room, 1))
}

// After m steps, Lanczos' method is seldom off by more than a factor times the operator's size over m². It goes on
// until that is a small share of the result.
const (
	lookEvery, mostSteps = 20, 600
	errorFactor          = 3
	errorShare           = 0.08
	rounding             = 2e-6 // of the size, in 32 bits
)

// shortfall estimates how much must be added to a symmetric operator to make it definite, by Lanczos' method.
// That comes to the lowest eigenvalue from above, so the result has a margin.
func shortfall(apply func(dst, x []float32), start []float32, margin float64) float64 {
	x, previous, next := start, make([]float32, len(start)), make([]float32, len(start))
	var diagonal, beside []float64
	length, reach := math.Sqrt(squaredNorm(x)), 0.0
	const exhausted = 1e-5 // of the operator's size: what is left is rounding
	for {
		for k := range x {
			x[k] /= float32(length)
		}
		apply(next, x)
		var along float64
		for k := range next {
			next[k] -= float32(length) * previous[k]
			along += float64(next[k] * x[k])
		}
		for k := range next {
			next[k] -= float32(along) * x[k]
		}
		diagonal, beside = append(diagonal, along), append(beside, length)
		previous, x, next = x, next, previous
		length = math.Sqrt(squaredNorm(x))
		reach = max(reach, math.Abs(along)+length)
		steps, exact := len(diagonal), !(length > exhausted*reach)
		if steps%lookEvery != 0 && !exact {
			continue
		}
		short, doubt := -lowestEigenvalue(diagonal, beside, 2*reach), errorFactor*reach/float64(steps*steps)
		if exact {
			doubt = exhausted * reach
		}
		if exact || doubt < errorShare*short+margin || steps >= mostSteps {
			return max(short+doubt, 0) + margin + rounding*reach
		}
	}
}

// lowestEigenvalue finds that of a tridiagonal matrix, within ±reach, by bisection.
func lowestEigenvalue(diagonal, beside []float64, reach float64) float64 {
	low, high := -reach, reach
	const halvings = 40
	for range halvings {
		if middle := (low + high) / 2; allAbove(diagonal, beside, middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// allAbove reports whether a tridiagonal matrix has no eigenvalue up to the level. beside[0] is not used.
func allAbove(diagonal, beside []float64, level float64) bool {
	pivot := math.Inf(1)
	for k := range diagonal {
		pivot = diagonal[k] - level - beside[k]*beside[k]/pivot
		if pivot <= 0 {
			return false
		}
	}
	return true
}

func normals(seed uint64, n int) []float32 {
	rng := rand.New(rand.NewPCG(seed, 7))
	values := make([]float32, n)
	for k := range values {
		values[k] = float32(rng.NormFloat64())
	}
	return values
}

func magnitude(values []float32) float64 {
	return float64(max(slices.Max(values), -slices.Min(values)))
}
