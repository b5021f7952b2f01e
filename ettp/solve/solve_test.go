package solve_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/proof"
	"ettp-cg/ettp/solve"
	"ettp-cg/instances"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/testkit"
)

func run(t *testing.T, in *ettp.Instance, options solve.Options) *solve.Result {
	t.Helper()
	result, err := solve.Solve(t.Context(), in, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestSolveReachesTheBruteForceOptimum(t *testing.T) {
	verdicts := map[solve.Status]int{}
	for seed := range 600 {
		in, goal := testkit.Small(t, seed)
		want, got := testkit.Optimum(in, goal), run(t, in, solve.Options{Goal: goal, Moves: 200_000, Threads: 1 + seed%3/2})
		verdicts[got.Status]++
		switch found := got.Status == solve.Optimal || got.Status == solve.Feasible; {
		case found != (want != nil):
			t.Errorf("seed %d: %s %v, but brute force gives %+v", seed, got.Status, got.Causes, want)
		case found && goal.FewestClashes && (got.Evaluation.ClashStudents != want.ClashStudents || got.ClashBound > want.ClashStudents):
			t.Errorf("seed %d: %d students with a clash, at least %d, want %d", seed, got.Evaluation.ClashStudents, got.ClashBound, want.ClashStudents)
		case found && (got.Evaluation.Total != want.Total || goal.Equity() && got.Evaluation.Penalty != want.Penalty):
			t.Errorf("seed %d, %+v: total %d with penalty %d, want %d with %d", seed, goal, got.Evaluation.Total, got.Evaluation.Penalty, want.Total, want.Penalty)
		case got.Status != solve.Optimal && got.Status != solve.Infeasible && !overlapsWithRooms(in):
			t.Errorf("seed %d: so small a problem must be settled, not %s", seed, got.Status)
		case got.Certificate != nil:
			if err := proof.Verify(t.Context(), in, got.Certificate); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	}
	if verdicts[solve.Infeasible] < 20 || verdicts[solve.Optimal] < 20 {
		t.Errorf("too one-sided to tell: %v", verdicts)
	}
}

func overlapsWithRooms(in *ettp.Instance) bool {
	return in.Rooms != nil && slices.ContainsFunc(in.Slots, func(s ettp.Slot) bool { return s.Minutes > 300 })
}

var cbcObjective = regexp.MustCompile(`Objective value:\s+(\S+)`)

func TestCBCReachesTheBruteForceOptimumOfTheExport(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil && os.Getenv("CI") == "" {
		t.Skip("cbc is not installed (Debian: coinor-cbc)")
	}
	for seed := range 168 {
		in, goal := testkit.Small(t, seed)
		want := testkit.Optimum(in, goal)
		path, write := filepath.Join(t.TempDir(), "p.lp"), format.WriteLP
		if seed%3 == 0 {
			path, write = filepath.Join(t.TempDir(), "p.mps"), format.WriteMPS
		}
		if err := format.WriteFile(path, func(w io.Writer) error { return write(t.Context(), w, in, goal) }); err != nil {
			t.Fatal(err)
		}
		log, err := exec.Command("cbc", path, "cuts", "off", "solve").CombinedOutput()
		if err != nil {
			t.Fatal(err)
		}
		match := cbcObjective.FindSubmatch(log)
		if want == nil && match == nil && strings.Contains(string(log), "infeasible") {
			continue
		}
		if want == nil || match == nil {
			t.Fatalf("seed %d: brute force gives %+v, cbc:\n%s", seed, want, log)
		}
		price := lower.Model(in, goal).ClashPrice
		if got, _ := strconv.ParseFloat(string(match[1]), 64); math.Abs(got-float64(want.Total+price*int64(want.ClashStudents))) > 1e-2 {
			t.Errorf("seed %d, %+v: cbc gives %g, want %d", seed, goal, got, want.Total)
		}
	}
}

func TestLimitedChangesMatchBruteForce(t *testing.T) {
	for seed := range 100 {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		in, limit, start := testkit.Random(t, rng, 5, 5, 6, 3), rng.IntN(4), make(ettp.Timetable, 5)
		for e := range start {
			start[e] = rng.IntN(6) - 1
		}
		want := int64(-1)
		for tt := range testkit.Timetables(in) {
			if ev := ettp.Evaluate(in, ettp.Goal{}, tt); ev.Valid() && len(tt.Moved(start)) <= limit && (want < 0 || ev.Total < want) {
				want = ev.Total
			}
		}
		result, got := run(t, in, solve.Options{Moves: 200_000, Threads: 1, Start: start, MaxChanges: &limit}), int64(-1)
		if result.Status == solve.Feasible || result.Status == solve.Optimal {
			got = result.Evaluation.Total
		}
		if got != want || got >= 0 && len(result.Timetable.Moved(start)) > limit {
			t.Errorf("seed %d: %v from %v costs %d, want %d within %d changes", seed, result.Timetable, start, got, want, limit)
		}
	}
}

func TestOnlyTheLPRefutesJoinedCycles(t *testing.T) {
	students := testkit.JoinedRings(2)
	in := testkit.Build(t, 10, 4, students...)
	result := run(t, in, solve.Options{Moves: 1000})
	if result.Status != solve.Infeasible || result.Slots.Needed != 5 || len(result.Slots.Clique) != 4 || proof.Verify(t.Context(), in, result.Certificate) != nil {
		t.Errorf("got %+v with %+v", result, result.Slots)
	}
	// Five slots do not suffice either. The LP cannot show it, but exhaustive search can.
	in.Slots = ettp.PlainSlots(5)
	result = run(t, in, solve.Options{Moves: 100_000})
	if result.Status != solve.Infeasible || !slices.Contains(result.Advice, "With one more slot there is a valid timetable.") {
		t.Errorf("got %s, %q", result.Status, result.Advice)
	}
	// Among too many exams for that, branching can.
	in = testkit.Build(t, 50, 5, students...)
	result = run(t, in, solve.Options{Moves: 100_000})
	if result.Status != solve.Infeasible || result.Certificate.SlotProof.Tree == nil || proof.Verify(t.Context(), in, result.Certificate) != nil {
		t.Errorf("got %+v with %+v", result, result.Slots)
	}
	// Where the LP leaves a slot to spare there is no branching, and nothing may be claimed.
	result = run(t, testkit.Build(t, 50, 11, testkit.JoinedRings(4)...), solve.Options{Moves: 100_000})
	if result.Status != solve.Unknown || result.Evaluation.Broken != 1 {
		t.Errorf("got %s with %d violations", result.Status, result.Evaluation.Broken)
	}
}

func TestCausesAreNamed(t *testing.T) {
	rule := func(kind ettp.RuleKind, exams ...int) ettp.Rule { return ettp.Rule{Kind: kind, Exams: exams} }
	for want, change := range map[string]func(in *ettp.Instance){
		"exams 1 and 2 are tied together (rule 1) but share 2 students": func(in *ettp.Instance) { in.Rules = []ettp.Rule{rule(ettp.Together, 0, 1)} },
		"must be apart (rule 2) but are tied":                           func(in *ettp.Instance) { in.Rules = []ettp.Rule{rule(ettp.Together, 0, 3), rule(ettp.Apart, 3, 0)} },
		"cycle: exam 1 before exam 2 (rule 1), exam 2 before exam 4 (rule 1), exam 4 before exam 1 (rule 2)": func(in *ettp.Instance) {
			in.Rules = []ettp.Rule{rule(ettp.Before, 0, 1, 3), rule(ettp.Followed, 3, 0)}
		},
		"no way to keep their order": func(in *ettp.Instance) { in.Rules = []ettp.Rule{rule(ettp.Before, 0, 1, 2, 3)} },
		"exam 1, exam 2, exam 3; but only these are open to them: slot 1, slot 3": func(in *ettp.Instance) {
			in.Rules = []ettp.Rule{{Kind: ettp.Never, Exams: []int{0, 1, 2}, Slots: []int{1}}}
		},
		"student s1 has 3 exams":                              func(in *ettp.Instance) { in.Rules = []ettp.Rule{{Kind: ettp.AtMost, Count: 1, Days: 2}} },
		"exam 1: 2 students, but the largest slot has 1 seat": func(in *ettp.Instance) { in.Slots[0].Seats, in.Slots[1].Seats, in.Slots[2].Seats = 1, 1, 1 },
		"need 6 seats in all":                                 func(in *ettp.Instance) { in.Slots[0].Seats, in.Slots[1].Seats, in.Slots[2].Seats = 2, 2, 1 },
		"exam 4: 90 minutes": func(in *ettp.Instance) {
			in.Exams[3].Minutes, in.Slots[0].Minutes, in.Slots[1].Minutes, in.Slots[2].Minutes = 90, 60, 60, 60
		},
	} {
		in := testkit.Build(t, 4, 3, []int32{0, 1, 2}, []int32{0, 1}, []int32{3})
		change(in)
		if result := run(t, in, solve.Options{Moves: 1000}); result.Status != solve.Infeasible || !strings.Contains(result.Causes[0], want) {
			t.Errorf("got %s %q, want %q", result.Status, result.Causes, want)
		}
	}
}

func generated(t *testing.T) *ettp.Instance {
	in, err := instances.Generate(t.Context(), instances.Spec{Exams: 108, Students: 700, Slots: 18, Seed: 2})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestMovesSeedAndThreadsRepeatExactly(t *testing.T) {
	in := generated(t)
	for _, goal := range []ettp.Goal{{}, ettp.NewGoal(ettp.BackToBack, ettp.Capped)} {
		options := solve.Options{Goal: goal, Moves: 2e7, Threads: 3, Seed: 7}
		first, second := run(t, in, options), run(t, in, options)
		options.Seed++
		if !slices.Equal(first.Timetable, second.Timetable) || first.Bound != second.Bound || slices.Equal(first.Timetable, run(t, in, options).Timetable) {
			t.Errorf("%+v: the timetable must depend on the seed, and on nothing else", goal)
		}
	}
}

func TestCancelledSolveStillGivesATimetable(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := solve.Solve(ctx, generated(t), solve.Options{})
	if err != nil || result.Status != solve.Feasible || result.Bound <= 0 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func ExampleSolve() {
	ctx := context.Background()
	exams := []ettp.Exam{{ID: "algebra"}, {ID: "botany"}, {ID: "chemistry"}}
	students := []ettp.Student{{ID: "s1", Exams: []int32{0, 1, 2}}, {ID: "s2", Exams: []int32{0, 2}}}
	in, err := ettp.NewInstance(ctx, "example", exams, students, ettp.PlainSlots(6))
	if err != nil {
		fmt.Println(err)
		return
	}
	result, err := solve.Solve(ctx, in, solve.Options{Moves: 100_000})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Status, "with total", result.Evaluation.Total, "and bound", result.Bound)
	// Output: optimal with total 14 and bound 14
}
