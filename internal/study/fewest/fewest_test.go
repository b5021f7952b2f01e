package fewest_test

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/proof"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/bound/slots"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/study/fewest"
	"ettp-cg/internal/testkit"
)

// find also judges the timetable and the proof.
func find(t *testing.T, ctx context.Context, whole *ettp.Instance, options solve.Options) *fewest.Range {
	t.Helper()
	r, err := fewest.Find(ctx, whole, options, func(int, int) {})
	if err != nil {
		t.Fatal(err)
	}
	in := resize.To(whole, r.Size())
	if r.Most > 0 && !ettp.EvaluateSolution(in, options.Goal, r.Solution).Valid() {
		t.Fatalf("the timetable in %d slots is invalid", r.Most)
	}
	if err := proof.Verify(t.Context(), in, slots.Certificate(in, options.Goal, r.Proof)); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFewestSlotsMatchBruteForce(t *testing.T) {
	const seeds = 1000
	proven, byRules := 0, 0
	for seed := range seeds {
		whole, goal := testkit.Small(t, seed)
		goal.FewestClashes = false
		r := find(t, t.Context(), whole, solve.Options{Goal: goal, Moves: 1e4, Threads: 1, Seed: uint64(seed)})
		fewestSlots, fewestOfDays := 0, 0
		for slots := 1; slots <= len(whole.Slots) && fewestOfDays == 0; slots++ {
			if testkit.Optimum(resize.To(whole, slots), goal) == nil {
				continue
			}
			if fewestSlots == 0 {
				fewestSlots = slots
			}
			if slots == len(whole.Slots) || whole.Day(slots) != whole.Day(slots-1) {
				fewestOfDays = slots
			}
		}
		if fewestSlots > 0 && r.Needed > fewestSlots || fewestOfDays > 0 && (r.Least == 0 || r.Least > fewestOfDays) {
			t.Fatalf("seed %d: %+v, but %d slots do, and %d in whole days", seed, r, fewestSlots, fewestOfDays)
		}
		if r.Least == fewestOfDays && r.Most == fewestOfDays {
			proven++
		}
		if r.Proven() && r.Needed > r.Proof.Needed {
			byRules++
		}
	}
	if proven < seeds*99/100 || byRules < seeds/20 {
		t.Errorf("%d of %d were settled, %d of them beyond the certificate", proven, seeds, byRules)
	}
}

// Exams that nobody takes make these problems too large for exhaustive search.
func TestBranchingProvesWhatTheLPCannot(t *testing.T) {
	whole := testkit.Build(t, 60, 30, testkit.JoinedRings(4)...)
	for _, options := range []solve.Options{{Moves: 1e6, Threads: 2}, {Threads: 1}, {Threads: 4}} {
		r := find(t, t.Context(), whole, options)
		if !r.Proven() || r.Most != 12 || r.Proof.Needed != 12 || r.Proof.Tree == nil {
			t.Errorf("%+v: got %+v", options, r)
		}
	}
}

func TestRulesCountAsConflicts(t *testing.T) {
	whole := testkit.Build(t, 60, 30, []int32{59, 1})
	whole.Rules = []ettp.Rule{{Kind: ettp.Together, Exams: []int{0, 59}}}
	for _, pair := range testkit.JoinedRings(2)[1:] { // the first is 0 with 1
		whole.Rules = append(whole.Rules, ettp.Rule{Kind: ettp.Apart, Exams: []int{int(pair[0]), int(pair[1])}})
	}
	r := find(t, t.Context(), whole, solve.Options{Moves: 1e6, Threads: 1})
	if !r.Proven() || r.Most != 6 || r.Proof.Needed != 2 {
		t.Errorf("got %+v", r)
	}
}

func TestMovesRepeatExactly(t *testing.T) {
	whole := testkit.Random(t, rand.New(rand.NewPCG(1, 1)), 70, 40, 500, 4)
	options := solve.Options{Moves: 1e6, Threads: 3, Seed: 5}
	first, second := find(t, t.Context(), whole, options), find(t, t.Context(), whole, options)
	if first.Most == 0 || !reflect.DeepEqual(first, second) {
		t.Errorf("got %+v, and then %+v", first, second)
	}
}

func TestAnInterruptLeavesATimetableAndATrueRange(t *testing.T) {
	whole := testkit.Build(t, 60, 30, testkit.JoinedRings(4)...)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := fewest.Find(ctx, whole, solve.Options{Threads: 1}, func(_, most int) {
		if most > 0 {
			cancel()
		}
	})
	if err != nil || r.Proven() || r.Least > 12 || r.Most < 12 {
		t.Fatalf("got %+v, %v", r, err)
	}
	result, err := r.Solve(ctx, resize.To(whole, r.Size()), solve.Options{Threads: 1})
	if err != nil || !result.Evaluation.Valid() {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestTorontoMinima(t *testing.T) {
	folder := filepath.Join(os.Getenv("ETTP_TEST_DATA"), "toronto")
	if _, err := os.Stat(folder); err != nil || testing.Short() {
		t.Skip("it needs the public data in ETTP_TEST_DATA, and some seconds")
	}
	for name, want := range map[string]int{"ear-f-83": 22, "yor-f-83": 18, "uta-s-92": 29} {
		loaded, err := format.Read(t.Context(), filepath.Join(folder, name+".stu"), format.Options{Slots: 50})
		if err != nil {
			t.Fatal(err)
		}
		r := find(t, t.Context(), loaded.Instance, solve.Options{Moves: 1e9, Threads: 1, Seed: 1})
		if !r.Proven() || r.Most != want || r.Proof.Needed != want {
			t.Errorf("%s: %d to %d slots, want %d", name, r.Least, r.Most, want)
		}
	}
}
