package master

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/coloring"
	"ettp-cg/master/internal/clp"
	"ettp-cg/pricing"
)

func randomGraph(rng *rand.Rand, n int) *coloring.Graph {
	var edges []coloring.Edge
	density := 0.25 + 0.6*rng.Float64()
	for u := range n {
		for v := range u {
			if rng.Float64() < density {
				edges = append(edges, coloring.Edge{U: u, V: v, Weight: []int{1, 1, 2, 3, 40}[rng.IntN(5)]})
			}
		}
	}
	return coloring.FromEdges(n, edges)
}

// enumerate solves the LP with every column that each accepts.
func enumerate(t *testing.T, n int, lower, upper []float64, each func(set []int, narrow []int32) (clp.Column, bool)) float64 {
	t.Helper()
	var columns []clp.Column
	for mask := uint64(1); mask < 1<<n; mask++ {
		set := slices.Collect(coloring.Set{mask}.All())
		var narrow []int32
		for _, v := range set {
			narrow = append(narrow, int32(v))
		}
		if column, ok := each(set, narrow); ok {
			columns = append(columns, column)
		}
	}
	lp, err := clp.New(lower, upper)
	if err != nil {
		t.Fatal(err)
	}
	defer lp.Close()
	if err := lp.Add(columns); err != nil {
		t.Fatal(err)
	}
	solution, err := lp.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return solution.Objective
}

func TestCoverEqualsFullEnumeration(t *testing.T) {
	fractional := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 3 + rng.IntN(9)
		g := randomGraph(rng, n)
		limits := pricing.Limits{Edges: []int{0, 0, 1, 3}[seed%4], Size: rng.Perm(n), Capacity: []int{0, 0, 2 * n}[seed%3]}
		fits := func(set []int) bool {
			size := 0
			for _, v := range set {
				size += limits.Size[v]
			}
			return g.Induced(set).EdgeCount() <= limits.Edges && (limits.Capacity == 0 || size <= limits.Capacity)
		}
		want := enumerate(t, n, slices.Repeat([]float64{1}, n), slices.Repeat([]float64{clp.Infinity}, n),
			func(set []int, rows []int32) (clp.Column, bool) { return clp.Column{Cost: 1, Rows: rows}, fits(set) })
		c, err := NewCover(t.Context(), g, CoverOptions{Limits: limits, Seed: seed, Nodes: 1 << 20})
		if err != nil {
			t.Fatal(err)
		}
		for !c.Converged && c.Rounds < 1000 && err == nil {
			if err = c.Generate(t.Context(), 1, nil); c.LP > want+1e-9 {
				t.Fatalf("seed %d: after %d rounds the bound %g passes the LP value %g", seed, c.Rounds, c.LP, want)
			}
		}
		if err != nil || !c.Converged || math.Abs(c.LP-want) > 1e-4 || c.Needed != int(math.Ceil(want-1e-6)) {
			t.Fatalf("seed %d: %+v, %v; want %g", seed, c.ColourBound, err, want)
		}
		if want != math.Round(want) {
			fractional++
		}
		colours, err := c.Dive(t.Context())
		for colour := 0; colour <= slices.Max(colours); colour++ {
			if class := slices.DeleteFunc(g.Vertices(), func(v int) bool { return colours[v] != colour }); !fits(class) {
				t.Fatalf("seed %d: the dive made the class %v", seed, class)
			}
		}
		if c.Close(); err != nil || !limits.Plain() && slices.Contains(colours, coloring.Uncoloured) {
			t.Fatalf("seed %d: the dive gave %v, %v", seed, colours, err)
		}
	}
	if fractional < 20 {
		t.Errorf("only %d graphs had a fractional LP value", fractional)
	}
}

func TestPackingEnginesAgreeWithFullEnumeration(t *testing.T) {
	value := []float64{0, 0, 1, 9, 30, 62, 110, 170, 250, 350}
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n := 2 + rng.IntN(7)
		g := randomGraph(rng, n)
		if g.EdgeCount() == 0 {
			continue
		}
		index, options := coloring.NewEdgeIndex(g), PackingOptions{Value: value, Unit: 1, Seed: seed}
		for e := range g.Edges() {
			options.Capacity = append(options.Capacity, float64(e.Weight))
		}
		want := -enumerate(t, n, slices.Repeat([]float64{-clp.Infinity}, g.EdgeCount()), options.Capacity, func(set []int, clique []int32) (clp.Column, bool) {
			if g.Induced(set).EdgeCount() != len(set)*(len(set)-1)/2 {
				return clp.Column{}, false
			}
			return clp.Column{Cost: -value[len(set)], Rows: index.Within(clique)}, true
		})
		simplex, ascent := NewPacking(g, index, options), NewPacking(g, index, options)
		converged, err := simplex.Simplex(t.Context(), 1000)
		if _, got := simplex.Best(); err != nil || !converged || math.Abs(got-want) > 1e-5*want {
			t.Fatalf("seed %d: CLP gave %g (%v, %v), want %g", seed, got, converged, err, want)
		}
		for got := 0.0; got < want*0.999; _, got = ascent.Best() {
			if ascent.Ascend(t.Context(), 5, func(float64) {}); ascent.Rounds() > 2000 {
				t.Fatalf("seed %d: the first-order engine stalls at %g, want %g", seed, got, want)
			}
		}
		if _, got := ascent.Best(); got > want*(1+1e-9) {
			t.Fatalf("seed %d: the first-order engine claims %g, above the optimum %g", seed, got, want)
		}
	}
}
