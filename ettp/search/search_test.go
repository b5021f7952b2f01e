package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/ettp/internal/testkit"
)

// sparse returns an instance with a clash-free timetable.
func sparse(t testing.TB, seed uint64, exams, slots int) (*ettp.Instance, ettp.Timetable) {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 0))
	in := testkit.Random(t, rng, exams, slots, exams*slots/6, 3)
	tt, complete := coloring.Repair(t.Context(), in.Conflicts(), coloring.Blank(in.Conflicts()), coloring.Palette{Colours: slots}, 1e6, rng)
	if !complete {
		t.Fatal("the test instance is too dense")
	}
	return in, tt
}

// shapes covers slots of one shelf and of several, empty slots, calendars with gaps,
// and tables for the vector kernels, too long for them, and too large for 16 bits.
func shapes(t *testing.T, visit func(in *ettp.Instance, goal ettp.Goal, p *problem, tt ettp.Timetable)) {
	for seed, size := range [][2]int{{30, 8}, {600, 6}, {10, 70}, {90, 18}} {
		for k, weights := range [][]int64{nil, {1}, {9, 0, 7, 6, 5, 4, 3}, {9, 8, 7, 6, 5, 4, 3, 2, 1, 1}, {100_000, 5}} {
			in, tt := sparse(t, uint64(seed), size[0], size[1])
			if k%2 == seed%2 {
				testkit.AddCalendar(rand.New(rand.NewPCG(1, 1)), in)
			}
			goal := ettp.Goal{Weights: weights}
			visit(in, goal, newProblem(in.Conflicts(), goal.Table(), in.Positions()), tt)
		}
	}
}

func TestEveryMoveKeepsTheTotalAndValidity(t *testing.T) {
	shapes(t, func(in *ettp.Instance, goal ettp.Goal, p *problem, tt ettp.Timetable) {
		w := newWalker(p, narrowed(tt))
		w.temperature = 30 * p.unit()
		for name, move := range map[string]func(){"kempe": w.kempe, "kick": w.kick, "reorder": func() { w.nextReorder = 0; w.reorderIfDue() }} {
			before := w.travelled
			for range 20 {
				for range 10 {
					move()
				}
				if ev := ettp.Evaluate(in, goal, widened(w.slot)); !ev.Valid() || ev.Total != w.total {
					t.Fatalf("%s, %d exams, weights %v: running total %d, evaluated %d, %d violations", name, p.exams(), goal.Weights, w.total, ev.Total, ev.Broken)
				}
			}
			if w.travelled == before && p.exams() == 90 {
				t.Errorf("%s never moved anything with weights %v", name, goal.Weights)
			}
		}
	})
}

func TestThawKeepsItsTotalAndFreezes(t *testing.T) {
	shapes(t, func(in *ettp.Instance, goal ettp.Goal, p *problem, tt ettp.Timetable) {
		if !p.thawable {
			return
		}
		const fine = 20
		w, th := newWalker(p, narrowed(tt)), newThaw(p, narrowed(tt), func(_, _, _ int) float64 { return fine - 1 })
		w.temperature = 15 * p.unit()
		w.runThawed(t.Context(), th, allowance{moves: 50 * p.sweep()})
		if ev := ettp.Evaluate(in, goal, widened(th.slot)); ev.Total+fine*int64(ev.Clashes) != th.total {
			t.Fatalf("weights %v: running total %d, evaluated %d with %d clashes", goal.Weights, th.total, ev.Total, ev.Clashes)
		}
		frozen := w.freeze(t.Context(), th, allowance{moves: 1e8})
		if ev := ettp.Evaluate(in, goal, widened(th.slot)); !frozen || !ev.Valid() || ev.Total != th.total {
			t.Fatalf("weights %v: frozen %v at %d, evaluated %d with %d clashes", goal.Weights, frozen, th.total, ev.Total, ev.Clashes)
		}
	})
}

func TestTermsFollowTheEvaluator(t *testing.T) {
	goals, valid, invalid := testkit.Goals(), 0, 0
	for seed := range uint64(800) {
		rng := rand.New(rand.NewPCG(seed, 1))
		in, goal := testkit.Random(t, rng, 3+rng.IntN(8), 3+rng.IntN(8), 1+rng.IntN(8), 4), goals[int(seed)%len(goals)]
		if seed%3 == 0 {
			testkit.AddCalendar(rng, in)
		}
		testkit.AddRules(rng, in, rng.IntN(3))
		s, start := &searcher{in: in, goal: goal}, make(ettp.Timetable, len(in.Exams))
		if seed%5 == 0 {
			s.Anchor, s.MaxChanges = start, len(start)-1
		}
		prices := pricing{objective: 1}
		if seed%7 == 0 && goal.Equity() {
			prices = tieBreak(in, goal)
		}
		w := newWalker(s.withTerms(prices), narrowed(start))
		w.temperature, w.rng = 40*float64(prices.objective), random(seed)
		for k := range 60 {
			w.severity = float64(1 + k%6)
			[]func(){w.shift, w.shift, w.kempe, w.reorderIfDue}[k%4]()
			tt, now := widened(w.slot), w.state()
			ev := ettp.Evaluate(in, goal, tt)
			kept := ev.Valid() && (s.Anchor == nil || len(tt.Moved(start)) <= s.MaxChanges)
			if want := prices.objective*(ev.Total+goal.MaxBonus(in)) + prices.penalty*ev.Penalty; now.energy != want || (now.breaches == 0) != kept {
				t.Fatalf("seed %d, %v: energy %d with %d breaches, want %d with %v", seed, tt, now.energy, now.breaches, want, ev.Violations)
			}
			valid, invalid = valid+bit(kept), invalid+bit(!kept)
		}
	}
	if min(valid, invalid) < 5000 {
		t.Errorf("the walks saw %d valid and %d invalid timetables, too few to tell", valid, invalid)
	}
}

func TestVectorAndPortableKernelsGiveTheSameTimetable(t *testing.T) {
	if !hasVectorKernels {
		t.Skip("this processor has only the portable kernels")
	}
	defer func() { hasVectorKernels = true }()
	for _, size := range [][2]int{{90, 18}, {500, 6}} {
		in, start := sparse(t, 5, size[0], size[1])
		var results []ettp.Timetable
		for _, hasVectorKernels = range []bool{true, false} {
			tt, _ := Improve(t.Context(), in, ettp.Goal{}, start, Options{Moves: 5e6, Threads: 2, Seed: 3})
			results = append(results, tt)
		}
		if !slices.Equal(results[0], results[1]) {
			t.Errorf("%d exams: the kernels disagree", size[0])
		}
		if !ettp.Evaluate(in, ettp.Goal{}, results[0]).Better(ettp.Evaluate(in, ettp.Goal{}, start)) {
			t.Errorf("%d exams: no improvement", size[0])
		}
	}
}

func TestFreeExamsCostNothing(t *testing.T) {
	in, tt := sparse(t, 1, 200, 12)
	in.Slots = ettp.PlainSlots(60)
	table := ettp.Goal{}.Table()
	_, free := split(in.Conflicts(), 60, table)
	place(in, table, tt, free)
	for _, e := range free {
		for _, u := range in.Conflicts().Neighbours(e) {
			if tt[e] == tt[u] || table.At(tt[e]-tt[u]) > 0 {
				t.Fatalf("free exam %d is in slot %d, and its neighbour in %d", e, tt[e], tt[u])
			}
		}
	}
	if len(free) == 0 {
		t.Error("no exam was free")
	}
}

func BenchmarkWalk(b *testing.B) {
	in, tt := sparse(b, 1, 600, 32)
	for name, vector := range map[string]bool{"vector": hasVectorKernels, "portable": false} {
		b.Run(name, func(b *testing.B) {
			p := newProblem(in.Conflicts(), ettp.Goal{}.Table(), in.Positions())
			p.vector = vector
			w := newWalker(p, narrowed(tt))
			for w.temperature = 5; b.Loop(); {
				w.walk(4096)
			}
			b.ReportMetric(float64(w.moves)/b.Elapsed().Seconds()/1e6, "Mmoves/s")
		})
	}
}
