package bound

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/lowrank"
	"ettp-cg/internal/bound/relax"
	"ettp-cg/internal/testkit"
)

// ample is a limit that these runs never reach: they end by converging.
const ample = time.Hour

// withCore returns the LP's bound, and the result after some sweeps of one form.
func withCore(t *testing.T, in *ettp.Instance, goal ettp.Goal, full bool, sweeps int) (int64, *Result) {
	t.Helper()
	r := newTestRun(in, goal)
	r.Rounds = leastCoreRounds
	r.priceSeats(t.Context())
	result, err := r.packCliques(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	lp := result.Total
	plan, _ := r.planCores(0)
	if plan == nil {
		return lp, result
	}
	core := lowrank.NewCyclic(r.problem, plan.exams, plan.ring, lowrank.Options{})
	if full {
		core = lowrank.NewFull(r.problem, plan.exams, lowrank.Options{})
	}
	r.packing = r.newPacking(r.Options)
	if err := r.solveCore(t.Context(), core, lowrank.Cost{}, sweeps, result); err != nil {
		t.Fatal(err)
	}
	return lp, result
}

func TestRulesAndRoomsAgainstBruteForce(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	counts := map[string]int{}
	for seed := range 2400 {
		in, goal := testkit.Small(t, seed)
		if !relax.Covers(goal) {
			goal = ettp.Goal{}
		}
		optimum := testkit.Optimum(in, goal)
		lp, result := withCore(t, in, goal, seed%3 != 0, 100)
		if err := proof.VerifyFor(t.Context(), in, goal, result.Certificate); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if optimum == nil {
			continue
		}
		if result.Note != "" {
			t.Errorf("seed %d: %s", seed, result.Note)
		}
		if result.Total > optimum.Total {
			t.Fatalf("seed %d: bounds %d and %d, but the optimum is %d", seed, lp, result.Total, optimum.Total)
		}
		for _, core := range result.Certificate.Cores {
			counts[core.Form]++
		}
		if rules := result.Certificate.Rules; rules != nil && result.Total == optimum.Total && result.Total > 0 {
			counts["tight with rules"]++
			counts["tight with rooms"] += min(len(in.Rooms), 1)
			counts["tight with seats"] += min(len(rules.SeatPrices), 1)
		}
	}
	for name, least := range map[string]int{proof.SparseFull: 200, proof.SparseCyclic: 50, "tight with rules": 300, "tight with rooms": 50, "tight with seats": 3} {
		if counts[name] < least {
			t.Errorf("%s: %d times, want at least %d", name, counts[name], least)
		}
	}
}

// Whatever is done to a core's numbers, the checker accepts no claim above the optimum.
func TestAlteredCoresAgainstBruteForce(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	altered := 0
	for seed := range uint64(80) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := testkit.Random(t, rng, 5, 4+rng.IntN(3), 12, 3)
		if seed%4 == 0 {
			testkit.AddCalendar(rng, in)
			testkit.AddRules(rng, in, 2)
		}
		optimum := testkit.Optimum(in, ettp.Goal{})
		_, result := withCore(t, in, ettp.Goal{}, seed%3 != 0, 200)
		c := result.Certificate
		if optimum == nil || c.Cores == nil {
			continue
		}
		altered++
		numbers := c.Cores[0].Waves
		for _, entry := range c.Cores[0].Entries {
			numbers = append(numbers, entry.Values)
		}
		c.BoundTotal = new(optimum.Total + 1)
		for range 100 {
			row := numbers[rng.IntN(len(numbers))]
			k := rng.IntN(len(row))
			original := row[k]
			row[k] += int64(rng.Uint64()) >> rng.IntN(64)
			if _, refused := errors.AsType[*proof.Fault](proof.Verify(t.Context(), in, c)); !refused {
				t.Fatalf("seed %d: changing %d to %d let a false claim through", seed, original, row[k])
			}
			row[k] = original
		}
	}
	if altered < 25 {
		t.Errorf("only %d certificates had a core", altered)
	}
}

func TestExtraPairsRaiseTheBound(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 4)), 40, 8, 150, 3)
	r := newTestRun(in, ettp.Goal{})
	r.Rounds = leastCoreRounds
	plan, _ := r.planCores(0)
	solve := func(options lowrank.Options) (*lowrank.Core, int64) {
		core, result := lowrank.NewCyclic(r.problem, plan.exams, plan.ring, options), &Result{}
		if err := r.solveCore(t.Context(), core, lowrank.Cost{}, 1000, result); err != nil {
			t.Fatal(err)
		}
		return core, result.Total
	}
	first, _ := solve(lowrank.Options{})
	_, again := solve(lowrank.Options{Start: first})
	if _, wider := solve(lowrank.Options{Start: first, Extra: first.Violated(200)}); wider <= again {
		t.Errorf("%d with extra pairs, and %d without", wider, again)
	}
}

// Three exams of one student each would all like the first slot, which has two seats.
func TestSeatPrices(t *testing.T) {
	in := testkit.Build(t, 3, 2, []int32{0}, []int32{1}, []int32{2})
	in.Slots[0].Seats, in.Slots[1].Cost = 2, 10
	result, err := Compute(t.Context(), in, ettp.Goal{}, Options{Method: LP, Rounds: 1})
	if err != nil || result.Total != 10 {
		t.Errorf("got %+v, %v; want 10", result, err)
	}
}

// Sixteen exams are too many for an exact block, so Compute plans a core.
func TestComputeWithCores(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 4)), 16, 7, 60, 3)
	for _, interrupt := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		progress := func(method Method, _ float64) {
			if interrupt && method == SDP {
				cancel()
			}
		}
		result, err := Compute(ctx, in, ettp.Goal{}, Options{Method: SDP, Time: ample, Threads: 2, Progress: progress})
		if err != nil {
			t.Fatal(err)
		}
		if result.Method != SDP || result.Converged == interrupt || result.Total <= result.LP || *result.Certificate.BoundTotal != result.Total {
			t.Errorf("interrupt %v: got %+v", interrupt, result)
		}
		if err := proof.VerifyFor(t.Context(), in, ettp.Goal{}, result.Certificate); err != nil {
			t.Error(err)
		}
	}
}

func TestComputeWithTrees(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 4)), 16, 7, 30, 3)
	cores, err := Compute(t.Context(), in, ettp.Goal{}, Options{Rounds: 50})
	if err != nil {
		t.Fatal(err)
	}
	result, err := Compute(t.Context(), in, ettp.Goal{}, Options{Time: ample})
	if err != nil || result.Method != Tree || !result.Converged || result.Total < cores.Total || cores.Method != SDP {
		t.Errorf("got %+v, %v, and with cores %+v", result, err, cores)
	}
}
