package bound

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/testkit"
)

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it is brute force on one thread")
	}
}

// newTestRun leaves out the exact blocks, which would settle instances this small.
func newTestRun(in *ettp.Instance, goal ettp.Goal) *run {
	r := &run{Options: Options{Threads: 1, Progress: func(Method, float64) {}}, relaxation: newRelaxation(in, goal), started: time.Now()}
	r.packing = r.newPacking(r.Options)
	return r
}

func TestCliquesAgainstBruteForce(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	goals, positive, raised := testkit.Goals(), 0, 0
	for seed := range uint64(4000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		goal, exams := ettp.Goal{}, 1+rng.IntN(5)
		if seed%2 == 0 {
			goal, exams = goals[int(seed/2)%len(goals)], min(exams, 4)
		}
		in := testkit.Random(t, rng, exams, 1+rng.IntN(12-exams), rng.IntN(8), 4)
		if seed%5 == 0 {
			testkit.AddCalendar(rng, in)
		}
		optimum := testkit.Optimum(in, goal)
		whole, err := Compute(t.Context(), in, goal, Options{Method: LP, Rounds: 100})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		r := newTestRun(in, goal)
		cliques, err := r.packCliques(t.Context(), 1)
		if err := errors.Join(err, proof.Verify(t.Context(), in, whole.Certificate)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if optimum == nil {
			continue
		}
		if max(whole.Total, cliques.Total) > optimum.Total {
			t.Fatalf("seed %d: bounds %d and %d, but the optimum is %d", seed, whole.Total, cliques.Total, optimum.Total)
		}
		if goal.Standard() && whole.Total != optimum.Total {
			t.Fatalf("seed %d: the exact blocks give %d, but the optimum is %d", seed, whole.Total, optimum.Total)
		}
		// The master and the checker compute c(k) apart, and must value the cliques alike.
		shares, _ := r.packing.Best()
		_, generated, _ := r.toIntegers(shares, nil)
		_, perStudent, _ := r.toIntegers(r.students, nil)
		if want := r.constant + max(generated, perStudent) - float64(goal.MaxBonus(in)); math.Abs(float64(cliques.Total)-want-0.5) > 0.501 {
			t.Fatalf("seed %d: the checker derives %d, the master %g", seed, cliques.Total, want)
		}
		if cliques.Total > 0 {
			positive++
		}
		rounded, _, left := r.toIntegers(shares, nil)
		kept, blocks := r.merge(t.Context(), rounded, left)
		merged, err := r.certify(t.Context(), kept, blocks, nil)
		if err != nil || *merged.BoundTotal > optimum.Total || generated > perStudent && *merged.BoundTotal < cliques.Total {
			t.Fatalf("seed %d: merging gives %d (%v), between %d and %d", seed, *merged.BoundTotal, err, cliques.Total, optimum.Total)
		}
		if *merged.BoundTotal > cliques.Total {
			raised++
		}
	}
	if positive < 500 || raised < 50 {
		t.Errorf("only %d clique bounds were positive, and merging raised %d", positive, raised)
	}
}

func TestCancelledBoundIsThePerStudentBound(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 1)), 60, 6, 100, 3)
	var want int64
	for _, s := range in.Students {
		want += []int64{0, 0, 1, 13}[len(s.Exams)] // in six slots
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := Compute(ctx, in, ettp.Goal{}, Options{}); err != nil || result.Total != want {
		t.Errorf("got %+v, %v; want %d", result, err, want)
	}
}

func TestUncoveredGoalFallsBackOnTheLP(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 1)), 20, 5, 40, 3)
	result, err := Compute(t.Context(), in, ettp.NewGoal(ettp.Penalty, ettp.Capped), Options{Method: SDP})
	if err != nil || result.Method != LP || result.Note == "" {
		t.Errorf("got %+v, %v", result, err)
	}
}
