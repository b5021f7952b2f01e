package proof_test

import (
	"bytes"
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

const noPlacement = math.MaxInt64

// enumerate returns the least cost of the pairs among some exams, over all their placements.
func enumerate(in *ettp.Instance, table ettp.Table, exams []int32, slots []int) int64 {
	if len(slots) == len(exams) {
		return 0
	}
	least := int64(noPlacement)
	for t, slot := range in.Slots {
		cost, clash := int64(0), false
		for k, s := range slots {
			shared := int64(in.Conflicts().Weight(int(exams[k]), int(exams[len(slots)])))
			cost += shared * table.At(slot.Position-in.Slots[s].Position)
			clash = clash || s == t && shared > 0
		}
		if clash {
			continue
		}
		if rest := enumerate(in, table, exams, append(slots, t)); rest != noPlacement {
			least = min(least, cost+rest)
		}
	}
	return least
}

func treeSearch(t *testing.T, in *ettp.Instance, c *proof.Certificate) *proof.TreeSearch {
	t.Helper()
	search, err := c.NewTreeSearch(in)
	if err != nil {
		t.Fatal(err)
	}
	return search
}

func TestTreesMatchBruteForce(t *testing.T) {
	const seeds, manySlots = 3000, 8
	feasible := 0
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		exams, slots := 2+rng.IntN(6), 1+rng.IntN(7)
		if seed < manySlots { // where some slots forget their bars
			exams, slots = 4, proof.MaxTreeSlots-seed
		}
		in := testkit.Twins(t, rng, exams, slots, 2+rng.IntN(8), 3)
		c := blank(in)
		if seed%3 == 0 {
			c.Table = append(ettp.Table{0}, numbers(rng, 1+rng.IntN(8), 0, 20)...)
		}
		order := first(exams)
		rng.Shuffle(exams, func(i, j int) { order[i], order[j] = order[j], order[i] })
		order = order[seed%5/4:]
		want, search := enumerate(in, c.Table, order, nil), treeSearch(t, in, c)
		ceilings := []int64{noPlacement}
		if want != noPlacement {
			feasible++
			ceilings = append(ceilings, want+1, want, want/2)
		}
		for _, ceiling := range ceilings {
			tree, err := search.Prove(t.Context(), order, ceiling, 1+seed%2)
			if err != nil || tree.Bound != min(want, ceiling) {
				t.Fatalf("seed %d, ceiling %d: got %d (%v), want %d", seed, ceiling, tree.Bound, err, want)
			}
		}
	}
	if feasible < seeds/3 {
		t.Errorf("only %d problems have a timetable", feasible)
	}
}

// In six slots, five exams of one student cost at least 129 − 52: all six less a middle one.
const wideOptimum = 77

func TestATreeSurvivesTheFile(t *testing.T) {
	in := wide(t)
	c := blank(in)
	tree, err := treeSearch(t, in, c).Prove(t.Context(), first(5), noPlacement, 1)
	if err != nil {
		t.Fatal(err)
	}
	c.Scale, c.Trees = 7, []proof.Tree{tree}
	var file bytes.Buffer
	if err := c.Write(&file); err != nil {
		t.Fatal(err)
	}
	read, err := proof.Parse(file.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []*proof.Certificate{c, read} {
		if got, err := proof.Proves(t.Context(), in, c); got != wideOptimum || err != nil {
			t.Errorf("got %d, %v", got, err)
		}
	}
}

func TestForgedTrees(t *testing.T) {
	with := func(trees ...proof.Tree) func(*proof.Certificate) {
		return func(c *proof.Certificate) { c.Trees = trees }
	}
	in, honest := wide(t), proof.Tree{Exams: first(5), Bound: wideOptimum}
	walked := func(alter func(*proof.Certificate)) func(*proof.Certificate) {
		return func(c *proof.Certificate) {
			tree, err := treeSearch(t, in, c).Prove(t.Context(), first(5), noPlacement, 1)
			if err != nil {
				t.Fatal(err)
			}
			c.Trees = []proof.Tree{tree}
			alter(c)
		}
	}
	refuse(t, in, []forgery{
		{"bound too high", "can be placed for 77", with(proof.Tree{Exams: first(5), Bound: wideOptimum + 1})},
		{"twice", "overloaded", with(honest, honest)},
		{"beside a clique", "overloaded", walked(func(c *proof.Certificate) { c.Cliques = []proof.Clique{{Exams: first(2), Multiplier: 1}} })},
		{"no exams", "between 1 and 128 exams", with(proof.Tree{Bound: 1})},
		{"repeated exam", "twice", with(proof.Tree{Exams: []int32{0, 1, 0}})},
		{"unknown exam", "does not exist", with(proof.Tree{Exams: []int32{0, 30}})},
		{"clashes", "no clashes", walked(func(c *proof.Certificate) { c.Model, c.MaxClashes = ettp.Capped, 1 })},
		{"students", "pair objective", walked(func(c *proof.Certificate) { c.Objective, c.Table = ettp.BackToBackStudents, ettp.Table{0, 1} })},
		{"weights that overflow", "no student can pay", walked(func(c *proof.Certificate) { c.Table = ettp.Table{0, 1 << 14} })},
		{"bound raised after the walk", "can be placed", walked(func(c *proof.Certificate) { c.Trees[0].Bound++ })},
		{"exams changed after the walk", "can be placed", walked(func(c *proof.Certificate) { c.Trees[0].Exams[0] = 5 })},
		{"table changed after the walk", "can be placed", walked(func(c *proof.Certificate) { c.Table = ettp.Table{0, 1} })},
	})
	longer := testkit.Build(t, 30, 7, first(5), []int32{5, 6})
	refuse(t, longer, []forgery{{"walked in fewer slots", "can be placed", func(c *proof.Certificate) {
		other := blank(in)
		walked(func(*proof.Certificate) {})(other)
		c.Trees = other.Trees
	}}})
	refuse(t, testkit.Build(t, 5, proof.MaxTreeSlots+1, first(5)), []forgery{{"too many slots", "21 slots", with(proof.Tree{Exams: first(5)})}})

	var pairs [][]int32
	for a := range int32(100) {
		for b := range a {
			pairs = append(pairs, []int32{a, b})
		}
	}
	refuse(t, testkit.Build(t, 200, 6, pairs...), []forgery{
		{"too many exams", "between 1 and 128 exams", with(proof.Tree{Exams: first(proof.MaxTreeExams + 1)})},
		{"too many patterns", "different sets", with(proof.Tree{Exams: first(100)})},
	})
}

func TestAWalkEndsWithItsWorkOrItsContext(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 1)), 40, 12, 100, 4)
	search := treeSearch(t, in, blank(in))
	search.LimitWork(1e7)
	_, err := search.Prove(t.Context(), first(40), noPlacement, 2)
	wantFault(t, err, "too large to walk")

	search.LimitWork(proof.MaxTreeWork)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, err = search.Prove(ctx, first(40), noPlacement, 2)
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestTheEstimateIsNearTheWork(t *testing.T) {
	in := testkit.Random(t, rand.New(rand.NewPCG(1, 1)), 10, 10, 30, 5)
	search, exams := treeSearch(t, in, blank(in)), first(10)
	tree, err := search.Prove(t.Context(), exams, noPlacement, 1)
	if err != nil {
		t.Fatal(err)
	}
	work, err := search.Estimate(t.Context(), exams, tree.Bound, 2e7)
	if err != nil {
		t.Fatal(err)
	}
	for limit, enough := range map[int64]bool{work / 2: false, work * 2: true} {
		search.LimitWork(limit)
		if _, err := search.Prove(t.Context(), exams, tree.Bound, 1); (err == nil) != enough {
			t.Errorf("estimated %d; with %d: %v", work, limit, err)
		}
	}
}
