package exhaust

import (
	"math/rand/v2"
	"testing"
)

func TestKernelsMatchThePortableCode(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		slots := 1 + rng.IntN(9)
		size := rng.IntN(4) * slots * lanes
		a, b, sum := make(field, size), make(field, size), make(field, size)
		for k := range a {
			a[k], b[k] = float64(rng.IntN(1000)), float64(rng.IntN(1000))
			if rng.IntN(8) == 0 {
				a[k] = infinite
			}
		}
		if got, want := leastSum(a, b, slots), plainLeastSum(a, b, slots); got != want {
			t.Fatalf("%d slots: got %g, want %g", slots, got, want)
		}
		addFields(sum, a, b)
		for k := range sum {
			if sum[k] != a[k]+b[k] {
				t.Fatalf("entry %d of %d: got %g", k, size, sum[k])
			}
		}
	}
}
