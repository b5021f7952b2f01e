package moves

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/testkit"
)

var settings = PenaltySettings{Fine: Fine{0.05, 32, 0.5}, LightMass: 4, Kempe: 0.1, KempeEvery: 16, Exchange: 1, SeatFine: 1, SeatGrowth: 0.5, ClashPower: 1, RulePower: 1}

func sparse(t testing.TB, seed uint64, exams, slots int) *ettp.Instance {
	return testkit.Random(t, rand.New(rand.NewPCG(seed, 0)), exams, slots, exams*slots/6, 3)
}

// walkerFor starts without clashes, in open slots. It returns nil if it finds no such start.
func walkerFor(t testing.TB, lowered *lower.Lowered, m *primitive.Model) *Walker {
	if slices.ContainsFunc(m.OpenSlots(), func(open coloring.Set) bool { return open.First() < 0 }) {
		return nil
	}
	p := NewLandscape(m, lowered.Model.Pair)
	graph, palette := p.Palette()
	palette.Size = nil
	if m.Clashes != nil {
		graph = coloring.FromEdges(graph.Len(), nil)
	}
	slots, complete := coloring.Repair(t.Context(), graph, coloring.Blank(graph), palette, 50*graph.Len(), rand.New(rand.NewPCG(1, 1)))
	if !complete {
		return nil
	}
	return NewWalker(p, State{Slots: Narrow(slots), Seats: p.Constraints.Pack(nil)})
}

func evaluate(lowered *lower.Lowered, p *Landscape, s State) *ettp.Evaluation {
	return lowered.Evaluate(lowered.Solution(primitive.Assignment{Slots: Widen(s.Slots), Shares: p.Constraints.Unpack(s.Seats)}))
}

// shapes covers slots of one shelf and of several, empty slots, calendars with gaps, place costs,
// and tables of one block, of several, of too many for the vector kernels, and too large for 16 bits.
func shapes(t *testing.T, visit func(lowered *lower.Lowered, w *Walker)) {
	long := slices.Repeat([]int64{3, 1}, 35)
	for seed, size := range [][2]int{{30, 8}, {600, 6}, {10, 150}, {90, 18}, {60, 45}} {
		for k, weights := range [][]int64{nil, {1}, {9, 0, 7, 6, 5, 4, 3}, long[:12], long, {100_000, 5}} {
			in := sparse(t, uint64(seed), size[0], size[1])
			if k%2 == seed%2 {
				testkit.AddCalendar(rand.New(rand.NewPCG(1, 1)), in)
				in.Slots[1].Cost = 9
				in.Rules = []ettp.Rule{{Kind: ettp.Never, Exams: []int{0, 3, 5}, Slots: []int{2}}, {Kind: ettp.Apart, Exams: []int{1, 2, 4}}}
			}
			lowered := lower.New(in, ettp.Goal{Weights: weights}, nil)
			w := walkerFor(t, lowered, lowered.Model)
			if w == nil {
				t.Fatal("the test instance is too dense")
			}
			visit(lowered, w)
		}
	}
}

func TestEveryMoveKeepsTheTotalAndValidity(t *testing.T) {
	shapes(t, func(lowered *lower.Lowered, w *Walker) {
		w.Temperature = 30 * w.Unit
		for name, move := range map[string]func(){"kempe": w.kempe, "kick": w.kick, "reorder": func() { w.nextReorder = 0; w.reorderIfDue() }} {
			before := w.Travelled
			for range 20 {
				for range 10 {
					move()
				}
				if ev := evaluate(lowered, w.Landscape, w.State()); !ev.Valid() || ev.Total != w.total {
					t.Fatalf("%s, %d exams, weights %v: running total %d, evaluated %d, %d violations", name, w.Vertices(), lowered.Goal.Weights, w.total, ev.Total, ev.Broken)
				}
			}
			if w.Travelled == before && w.Vertices() == 90 {
				t.Errorf("%s never moved anything with weights %v", name, lowered.Goal.Weights)
			}
		}
	})
}

func TestPenaltyWalkKeepsItsTotalAndFreezes(t *testing.T) {
	shapes(t, func(lowered *lower.Lowered, w *Walker) {
		if !w.AllowsPenaltyWalk() {
			return
		}
		const fine = 20
		th := newPenaltyWalk(w.Landscape, w.State(), func(_, _, _ int) float64 { return fine - 1 })
		th.PenaltySettings = settings
		w.Temperature = 15 * w.Unit
		w.AdvancePenaltyWalk(t.Context(), th, 0, Allowance{Moves: 50 * w.Sweep()})
		var clashes int64
		for e := range w.graph.Edges() {
			if th.slot[e.U] == th.slot[e.V] {
				clashes++
			}
		}
		if ev := evaluate(lowered, w.Landscape, State{Slots: th.slot}); ev.Total+fine*clashes != th.total {
			t.Fatalf("weights %v: running total %d, evaluated %d with %d clashes", lowered.Goal.Weights, th.total, ev.Total, clashes)
		}
		repaired, valid := w.MakeValid(t.Context(), th, Allowance{Moves: 1e8})
		if ev := evaluate(lowered, w.Landscape, repaired); !valid || !ev.Valid() || ev.Total != repaired.Energy {
			t.Fatalf("weights %v: valid %v at %d, evaluated %d with %d clashes", lowered.Goal.Weights, valid, repaired.Energy, ev.Total, ev.Clashes)
		}
	})
}

// Exams 0 and 1 gain 60 million by clashing, far more than a vertex's share of all fines.
func TestTheFineOfOneClashCanOutgrowAnyCost(t *testing.T) {
	in := testkit.Build(t, 1000, 2, slices.Repeat([][]int32{{0, 1}}, 2000)...)
	lowered := lower.New(in, ettp.Goal{Weights: []int64{30_000}}, nil)
	w := walkerFor(t, lowered, lowered.Model)
	th := NewPenaltyWalk(w.Landscape, w.State(), 1, PenaltySettings{LightMass: 1})
	w.Temperature = 1
	for range 100 {
		w.runPenalised(t.Context(), th, Allowance{Moves: w.Sweep()})
		w.raiseFines(th, 1, 1, 0)
	}
	if th.slot[0] == th.slot[1] || th.total != 60e6 {
		t.Errorf("the exams are in the slots %v, at %d", th.slot[:2], th.total)
	}
}

// ruled is a small problem, or one with enough slots, students and rooms to need every loop.
func ruled(t *testing.T, seed int) *lower.Lowered {
	in, goal := testkit.Small(t, seed)
	rng := rand.New(rand.NewPCG(uint64(seed), 1))
	if seed%10 == 0 {
		in, goal = testkit.Random(t, rng, 24, []int{9, 140}[seed/10%2], 12, 6), ettp.Goal{}
		testkit.AddCalendar(rng, in)
		testkit.AddRooms(rng, in, 6, 25)
		testkit.AddRules(rng, in, 3)
		in.Rules = append(in.Rules, ettp.Rule{Kind: ettp.AtMost, Count: 1 + seed/10%5, Days: 3, Weight: int64(seed / 10 % 3)})
	}
	var limit *lower.Limit
	if seed%7 == 0 {
		limit = &lower.Limit{Start: make(ettp.Timetable, len(in.Exams)), Changes: len(in.Exams) - 1}
	}
	return lower.New(in, goal, limit)
}

func TestPrimitivesFollowTheEvaluator(t *testing.T) {
	seen := map[bool]int{}
	for seed := range 1500 {
		lowered := ruled(t, seed)
		w := walkerFor(t, lowered, lowered.Model)
		if w == nil || evaluate(lowered, w.Landscape, w.State()).Clashes > 0 && w.Model.Clashes == nil { // tied exams clash
			continue
		}
		w.Temperature, w.Random = 40, Random(seed)
		for k := range 40 {
			w.setViolationWeight(0.2 * float64(1+k%6))
			w.walk(int64(20 + 100*(k%2)))
			now := w.State()
			ev := evaluate(lowered, w.Landscape, now)
			if now.Energy+w.Model.Constant != ev.Total+w.Model.ClashPrice*int64(ev.ClashStudents) || (now.Breaches == 0) != ev.Valid() {
				t.Fatalf("seed %d, %v: energy %d with %d breaches, want %v with %v", seed, now.Slots, now.Energy, now.Breaches, ev.Costs, ev.Violations)
			}
			seen[ev.Valid()]++
		}
	}
	if min(seen[true], seen[false]) < 2000 {
		t.Errorf("the walks saw %v valid timetables, too one-sided to tell", seen)
	}
}

func TestPenaltyWalksWithRulesEndAtWhatTheyClaim(t *testing.T) {
	repaired := 0
	for seed := range 600 {
		lowered := ruled(t, seed)
		w := walkerFor(t, lowered, lowered.Model)
		if w == nil || !w.AllowsPenaltyWalk() || evaluate(lowered, w.Landscape, w.State()).Clashes > 0 {
			continue
		}
		w.Temperature, w.Random = 10, Random(seed)
		th := NewPenaltyWalk(w.Landscape, w.State(), 20, settings)
		for range 3 {
			w.AdvancePenaltyWalk(t.Context(), th, 0.5, Allowance{Moves: 20 * w.Sweep()})
		}
		state, valid := w.MakeValid(t.Context(), th, Allowance{Moves: int64(seed%2) * 100 * w.Sweep()})
		if !valid {
			continue
		}
		repaired++
		if ev := evaluate(lowered, w.Landscape, state); !ev.Valid() || ev.Total != state.Energy {
			t.Fatalf("seed %d: energy %d, want %d with %v", seed, state.Energy, ev.Total, ev.Violations)
		}
	}
	if repaired < 100 {
		t.Errorf("only %d penalty walks ended valid", repaired)
	}
}

// withKernels returns a walker like w that uses other kernels.
func withKernels(w *Walker, k kernels) *Walker {
	p := *w.Landscape
	p.Kernels, p.vector = k, p.vector && k != portable
	return NewWalker(&p, w.State())
}

func TestAllKernelsGiveTheSameWalk(t *testing.T) {
	if widestKernels() == portable {
		t.Skip("this processor has only the portable kernels")
	}
	shapes(t, func(_ *lower.Lowered, start *Walker) {
		var want []int32
		for k := range widestKernels() + 1 {
			w := withKernels(start, k)
			w.Temperature = 20 * w.Unit
			chain := Chain{State: w.State().CopyTo(State{})}
			w.Advance(t.Context(), &chain, Allowance{Moves: 20_000})
			got := chain.Slots
			if w.AllowsPenaltyWalk() {
				th := NewPenaltyWalk(w.Landscape, chain.State, w.Temperature, settings)
				w.AdvancePenaltyWalk(t.Context(), th, 0, Allowance{Moves: 20_000})
				got = slices.Concat(th.slot, th.costs)
			}
			if k == portable {
				want = got
			} else if !slices.Equal(got, want) {
				t.Errorf("%d exams, %d slots, reach %d: kernels %d disagree with the portable ones", w.Vertices(), w.Slots(), w.reach, k)
			}
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	lowered := lower.New(sparse(b, 1, 600, 32), ettp.Goal{}, nil)
	for k, name := range []string{"portable", "AVX2", "AVX-512"}[:widestKernels()+1] {
		w := withKernels(walkerFor(b, lowered, lowered.Model), kernels(k))
		w.Temperature = 5
		th := NewPenaltyWalk(w.Landscape, w.State(), w.Temperature, settings)
		measure := func(work func()) func(*testing.B) {
			return func(b *testing.B) {
				before := w.Moves
				for b.Loop() {
					work()
				}
				b.ReportMetric(float64(w.Moves-before)/b.Elapsed().Seconds()/1e6, "Mmoves/s")
			}
		}
		b.Run(name+"/walk", measure(func() { w.walk(4096) }))
		b.Run(name+"/penalty", measure(func() { w.AdvancePenaltyWalk(b.Context(), th, 0, Allowance{Moves: 1e5}) }))
	}
}
