package search

import (
	"math"
	"math/bits"
)

// random is Wang Yi's wyrand, small enough to inline in the move loops.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// below returns a number in [0, n).
func (r *random) below(n int) int {
	hi, _ := bits.Mul64(r.next(), uint64(n))
	return int(hi)
}

// other returns a number in [0, n) that is not skip.
func (r *random) other(n, skip int) int {
	k := r.below(n - 1)
	if k >= skip {
		k++
	}
	return k
}

func (r *random) unit() float64 { return float64(r.next()>>11) / (1 << 53) }

// fork returns an independent stream.
func (r *random) fork() random { return random(r.next()) }

// exponential draws from the unit exponential distribution, by table.
func (r *random) exponential() float64 { return float64(quantiles[r.next()>>52]) }

var quantiles = func() (q [1 << 12]float32) {
	for k := range q {
		q[k] = float32(-math.Log((float64(k) + 0.5) / float64(len(q))))
	}
	return q
}()
