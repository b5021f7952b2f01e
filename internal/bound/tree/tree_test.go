package tree_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/proof"
	"ettp-cg/instances"
	"ettp-cg/internal/bound/tree"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search/exhaust"
	"ettp-cg/internal/testkit"
)

func closeAll(ctx context.Context, in *ettp.Instance, goal ettp.Goal, budget time.Duration) *proof.Certificate {
	c := proof.New(in, goal)
	c.Scale = 1
	c.Trees = tree.Close(ctx, in, c, in.Conflicts().Components(), tree.Options{Time: budget, Threads: 2})
	return c
}

// Exhaustive search shares neither bounds nor code with the trees, and reaches deeper than enumeration.
func TestTreesAgreeWithExhaustiveSearch(t *testing.T) {
	const seeds = 40
	goals := []ettp.Goal{ettp.NewGoal(ettp.Penalty, ettp.Base), ettp.NewGoal(ettp.BackToBack, ettp.Base)}
	feasible := 0
	for seed := range seeds {
		rng, goal := rand.New(rand.NewPCG(uint64(seed), 3)), goals[seed%4/3]
		in := testkit.Twins(t, rng, 10+rng.IntN(4), 8+rng.IntN(3), 8+rng.IntN(12), 3)
		want := exhaust.Search(t.Context(), lower.New(in, goal, nil).Model, exhaust.Effort{Work: math.MaxInt64})
		if !want.Feasible {
			continue
		}
		feasible++
		c := closeAll(t.Context(), in, goal, time.Minute)
		for k, tree := range c.Trees {
			c.Trees[k] = proof.Tree{Exams: tree.Exams, Bound: tree.Bound} // as read from a file
		}
		if got, err := proof.Proves(t.Context(), in, c); got != want.Cost || err != nil {
			t.Errorf("seed %d: got %d (%v), want %d", seed, got, err, want.Cost)
		}
	}
	if feasible < seeds/2 {
		t.Errorf("only %d problems have a timetable", feasible)
	}
}

func TestWhatIsOutOfReachIsLeftOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	small := testkit.Build(t, 3, 4, []int32{0, 1, 2})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if closeAll(t.Context(), small, ettp.Goal{}, time.Minute).Trees == nil {
		t.Fatal("the small problem was not closed")
	}
	for name, c := range map[string]*proof.Certificate{
		"many exams":   closeAll(t.Context(), testkit.Random(t, rng, 100, 13, 600, 4), ettp.Goal{}, time.Hour),
		"a vast tree":  closeAll(t.Context(), testkit.Random(t, rng, 38, 12, 100, 4), ettp.Goal{}, time.Hour),
		"many slots":   closeAll(t.Context(), testkit.Build(t, 3, 30, []int32{0, 1, 2}), ettp.Goal{}, time.Hour),
		"no timetable": closeAll(t.Context(), testkit.Build(t, 3, 2, []int32{0, 1, 2}), ettp.Goal{}, time.Hour),
		"clashes":      closeAll(t.Context(), small, ettp.NewGoal(ettp.Penalty, ettp.Capped), time.Hour),
		"no time":      closeAll(t.Context(), small, ettp.Goal{}, time.Millisecond),
		"interrupted":  closeAll(ended, small, ettp.Goal{}, time.Hour),
	} {
		if c.Trees != nil {
			t.Errorf("%s: got %v", name, c.Trees)
		}
	}
}

func instance01(t testing.TB) *ettp.Instance {
	data := os.Getenv("ETTP_TEST_DATA")
	if data == "" {
		t.Skip("ETTP_TEST_DATA is not set")
	}
	loaded, err := instances.FromEnvironment().Open(t.Context(), filepath.Join(data, "instances", "instance01"), format.Options{})
	if err != nil {
		t.Skipf("no public data: %v", err)
	}
	return loaded.Instance
}

func bounds(trees []proof.Tree) (list []int64) {
	for _, tree := range trees {
		list = append(list, tree.Bound)
	}
	slices.Sort(list)
	return list
}

// The optima are those of Dimitsas, Gogos and others. The third component is left to the benchmark.
func TestPublishedOptima(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	got := bounds(closeAll(t.Context(), instance01(t), ettp.Goal{}, 4*time.Second).Trees)
	if !slices.Equal(got, []int64{32695, 47250}) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkInstance01(b *testing.B) {
	in := instance01(b)
	options := tree.Options{Time: time.Minute, Threads: runtime.GOMAXPROCS(0)}
	for b.Loop() {
		got := bounds(tree.Close(b.Context(), in, proof.New(in, ettp.Goal{}), in.Conflicts().Components(), options))
		if !slices.Equal(got, []int64{16002, 32695, 47250}) {
			b.Fatalf("got %v", got)
		}
	}
}
