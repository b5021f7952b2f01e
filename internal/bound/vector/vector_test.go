package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// whole returns small whole numbers, on which floating point is exact in any order.
func whole(rng *rand.Rand, n int) []float32 {
	values := make([]float32, n)
	for k := range values {
		values[k] = float32(rng.IntN(19) - 9)
	}
	return values
}

func eachForm(t *testing.T, test func(rng *rand.Rand) bool) {
	t.Helper()
	defer func() { chosen = available[0] }()
	for form := range available {
		chosen = available[form]
		for seed := range uint64(50) {
			if !test(rand.New(rand.NewPCG(seed, 0))) {
				t.Fatalf("form %d of %d is wrong with seed %d", form+1, len(available), seed)
			}
		}
	}
}

func TestMultiply(t *testing.T) {
	eachForm(t, func(rng *rand.Rand) bool {
		m, n, k := Height*(1+rng.IntN(3)), Width*(1+rng.IntN(3)), 1+rng.IntN(20)
		a, b, got := Rows(whole(rng, m*k), k), whole(rng, k*n), whole(rng, m*n)
		if rng.IntN(2) == 0 {
			a = Rows(a.Data, m).Transposed()
		}
		want := slices.Clone(got)
		for at := range want {
			for inner := range k {
				want[at] += a.Data[at/n*a.Row+inner*a.Column] * b[inner*n+at%n]
			}
		}
		Multiply(got, a, b, m, n, k)
		return slices.Equal(got, want)
	})
}

func TestDotsAndMix(t *testing.T) {
	eachForm(t, func(rng *rand.Rand) bool {
		const stride = 40
		b := NewBundles(5, 1+rng.IntN(stride), 1+rng.IntN(50))
		b.Data = whole(rng, len(b.Data))
		members := []int32{3, 0, 4, 3}[:1+rng.IntN(4)]
		own, factors := whole(rng, b.Size()), whole(rng, len(members)*stride)
		products, sums := make([]float32, len(factors)), slices.Clone(own)
		for n, member := range members {
			for lane := range b.Blocks * Lanes {
				for entry := range b.Depth {
					at := b.At(lane, entry)
					products[n*stride+lane] += own[at] * b.Of(int(member))[at]
					sums[at] += factors[n*stride+lane] * b.Of(int(member))[at]
				}
			}
		}
		got := make([]float32, len(products))
		b.Dots(got, stride, own, members)
		b.Mix(own, factors, stride, members)
		return slices.Equal(got, products) && slices.Equal(own, sums)
	})
}

func TestClip(t *testing.T) {
	eachForm(t, func(rng *rand.Rand) bool {
		n := Width * (1 + rng.IntN(3))
		x, dual, cost, wall := whole(rng, n), whole(rng, n), whole(rng, n), whole(rng, n)
		wantX, wantDual := make([]float32, n), make([]float32, n)
		var want float32
		for k := range n {
			y := max(x[k]+dual[k]-2*cost[k]-wall[k], 0)
			want += cost[k] * y
			wantX[k], wantDual[k] = -3*(x[k]+dual[k]-y), dual[k]+(x[k]-y)/4
		}
		return Clip(x, dual, cost, wall, 2, 0.25, -3) == want && slices.Equal(x, wantX) && slices.Equal(dual, wantDual)
	})
}

func TestIntegerDots(t *testing.T) {
	eachForm(t, func(rng *rand.Rand) bool {
		const stride = 70
		numbers := make([]int32, (Panel+1)*stride)
		for k := range numbers {
			numbers[k] = int32(rng.Uint32())
		}
		other := numbers[Panel*stride:][:Width*(1+rng.IntN(4))]
		var got, want [Panel]int64
		for row := range want {
			for k, x := range other {
				want[row] += int64(x) * int64(numbers[row*stride+k])
			}
		}
		IntegerDots(&got, numbers, stride, other)
		return got == want
	})
}
