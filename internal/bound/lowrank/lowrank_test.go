package lowrank

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/relax"
	"ettp-cg/internal/testkit"
)

const scale = 1 << 30

func solved(in *ettp.Instance, full bool, sweeps int, options Options) *Core {
	p := relax.Bare(in, ettp.Goal{}.Table(), 0)
	core := NewCyclic(p, p.Graph.Vertices(), NewRing(p, nil), options)
	if full {
		core = NewFull(p, p.Graph.Vertices(), options)
	}
	for k := range sweeps {
		core.Pace = 1 - float64(k)/float64(sweeps+1)
		core.Sweep()
	}
	return core
}

func proven(t *testing.T, in *ettp.Instance, dual *Dual) float64 {
	t.Helper()
	c := proof.New(in, ettp.Goal{})
	c.Scale, c.Cores = scale, []proof.Core{dual.Core(1)}
	total, err := proof.Proves(t.Context(), in, c)
	if err != nil {
		t.Fatal(err)
	}
	return float64(total)
}

// Odd and even numbers of slots fold differently, and a calendar does not fold.
func TestEstimateIsWhatTheCheckerDerives(t *testing.T) {
	for slots := 7; slots <= 9; slots++ {
		rng := rand.New(rand.NewPCG(uint64(slots), 0))
		in := testkit.Random(t, rng, 14, slots, 60, 3)
		if slots == 9 {
			testkit.AddCalendar(rng, in)
		}
		var totals []float64
		for _, full := range []bool{false, true} {
			dual := solved(in, full, 400, Options{}).Dual(scale)
			total := proven(t, in, dual)
			if math.Abs(total-dual.Value) > 1+0.005*total || dual.Shifts > 0.06*total {
				t.Errorf("%d slots, full %v: estimate %g with shifts of %g, but it proves %g", slots, full, dual.Value, dual.Shifts, total)
			}
			totals = append(totals, total)
		}
		if totals[1] <= totals[0] {
			t.Errorf("%d slots: the cyclic and the full form prove %v", slots, totals)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 0)), 60, 12, 100, 3)
	for _, full := range []bool{false, true} {
		one, two := solved(in, full, 3, Options{}), solved(in, full, 3, Options{Threads: 2})
		if !reflect.DeepEqual(one.Dual(scale).Core(1), two.Dual(scale).Core(1)) {
			t.Errorf("full %v: the cores differ", full)
		}
	}
}

func TestWiderCoreGoesOnFromItsStart(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(2, 0)), 40, 10, 150, 3)
	first := solved(in, false, 600, Options{})
	extra := first.Violated(100)
	if len(extra) == 0 || slices.ContainsFunc(extra, func(pair [2]int) bool { return in.Conflicts().Adjacent(pair[0], pair[1]) }) {
		t.Fatalf("the violated pairs are %v", extra)
	}
	cold, warm := solved(in, false, 20, Options{Extra: extra}), solved(in, false, 20, Options{Start: first, Extra: extra})
	if afresh, continued := cold.Dual(scale).Value, warm.Dual(scale).Value; continued <= afresh {
		t.Errorf("20 sweeps give %g afresh, and %g from the start", afresh, continued)
	}
}

func TestRingSeesTheClock(t *testing.T) {
	in := testkit.Build(t, 2, 1, []int32{0, 1})
	var slots []ettp.Slot
	for _, day := range []int{7, 8, 9, 10, 11, 14, 15} {
		for _, minutes := range []time.Duration{0, 150, 420} {
			slots = append(slots, ettp.Slot{Start: testkit.June(day, 9).Add(minutes * time.Minute), Minutes: 120})
		}
	}
	in.Slots = ettp.Calendar(slots[1:])
	var days []int
	for slot := range in.Slots {
		days = append(days, in.Day(slot))
	}
	p := relax.Ruled(in, ettp.Goal{Objective: ettp.Clock})
	ring := NewRing(p, days)
	// Neighbours on one day never share a distance with those across a night.
	if within, across := ring.Distance(ring.Places[0], ring.Places[1]), ring.Distance(ring.Places[1], ring.Places[2]); within != 1 || across < 2 {
		t.Errorf("places %v on a ring of %d", ring.Places, ring.Size)
	}
}

func BenchmarkSweep(b *testing.B) {
	in := testkit.Random(b, rand.New(rand.NewPCG(1, 0)), 200, 20, 1500, 4)
	for name, full := range map[string]bool{"cyclic": false, "full": true} {
		core := solved(in, full, 0, Options{})
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				core.Sweep()
			}
		})
	}
}
