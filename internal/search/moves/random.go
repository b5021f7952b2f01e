package moves

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// Random is Wang Yi's wyrand, small enough to inline in the move loops.
type Random uint64

func (r *Random) next() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// Below returns a number in [0, n).
func (r *Random) Below(n int) int {
	hi, _ := bits.Mul64(r.next(), uint64(n))
	return int(hi)
}

// other returns a number in [0, n) that is not skip.
func (r *Random) other(n, skip int) int {
	k := r.Below(n - 1)
	if k >= skip {
		k++
	}
	return k
}

// Unit returns a number in [0, 1).
func (r *Random) Unit() float64 { return float64(r.next()>>11) / (1 << 53) }

// Fork returns an independent stream.
func (r *Random) Fork() Random { return Random(r.next()) }

// Standard returns an independent stream for code that takes the standard library's.
func (r *Random) Standard() *rand.Rand { return rand.New(rand.NewPCG(r.next(), 0)) }

// Exponential draws from the unit exponential distribution, by table.
func (r *Random) Exponential() float64 { return float64(quantiles[r.next()>>52]) }

var quantiles = func() (q [1 << 12]float32) {
	for k := range q {
		q[k] = float32(-math.Log((float64(k) + 0.5) / float64(len(q))))
	}
	return q
}()
