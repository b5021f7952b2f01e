package pricing

import (
	"context"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"ettp-cg/coloring"
)

type sample struct {
	graph   *coloring.Graph
	limits  Limits
	weights []int64
}

func drawSample(t *rapid.T) sample {
	n, rng := rapid.IntRange(1, 11).Draw(t, "n"), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	s := sample{limits: Limits{Edges: rapid.SampledFrom([]int{0, 0, 1, 3}).Draw(t, "edges"), Capacity: rapid.SampledFrom([]int{0, 0, 9, 16}).Draw(t, "capacity")}}
	var edges []coloring.Edge
	for u := range n {
		s.weights, s.limits.Size = append(s.weights, rng.Int64N(20)), append(s.limits.Size, rng.IntN(9))
		for v := range u {
			if rng.IntN(2) == 0 {
				edges = append(edges, coloring.Edge{U: u, V: v})
			}
		}
	}
	s.graph = coloring.FromEdges(n, edges)
	return s
}

// weigh returns -1 for a set outside the limits.
func (s sample) weigh(set []int) (weight int64) {
	size := 0
	for _, v := range set {
		weight, size = weight+s.weights[v], size+s.limits.Size[v]
	}
	if s.graph.Induced(set).EdgeCount() > s.limits.Edges || s.limits.Capacity > 0 && size > s.limits.Capacity {
		return -1
	}
	return weight
}

func (s sample) heaviest() (best int64) {
	for mask := range uint64(1) << s.graph.Len() {
		var set []int
		for v := range (coloring.Set{mask}).All() {
			set = append(set, v)
		}
		best = max(best, s.weigh(set))
	}
	return best
}

func TestExactMatchesEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSample(t)
		want := s.heaviest()
		if set, upper := Exact(context.Background(), s.graph, s.limits, s.weights, 0, 1<<20); upper != want || s.weigh(set) != want {
			t.Fatalf("set %v with bound %d, want weight %d", set, upper, want)
		}
		for nodes := range 6 {
			if _, upper := Exact(context.Background(), s.graph, s.limits, s.weights, 0, nodes); upper < want {
				t.Fatalf("cut short at %d nodes, the bound %d is below the optimum %d", nodes, upper, want)
			}
		}
	})
}

func TestHeuristicKeepsTheLimitsAndTheFloor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSample(t)
		floor := s.heaviest() * 2 / 3
		found := NewHeuristic(s.graph, s.limits, rand.New(rand.NewPCG(1, 1))).Find(context.Background(), s.weights, floor, 30)
		if (found == nil) != (s.heaviest() == 0) {
			t.Fatalf("found %v, though the optimum is %d", found, s.heaviest())
		}
		for _, column := range found {
			var set []int
			for _, v := range column {
				set = append(set, int(v))
			}
			if s.weigh(set) <= floor {
				t.Fatalf("set %v is too light or outside the limits", set)
			}
		}
	})
}
