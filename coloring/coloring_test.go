package coloring

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	oracle "gonum.org/v1/gonum/graph/coloring"
	"gonum.org/v1/gonum/graph/topo"
	"pgregory.net/rapid"
)

func drawGraph(t *rapid.T, most int) *Graph {
	n := rapid.IntRange(1, most).Draw(t, "n")
	rng, density := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), rapid.IntRange(0, 10).Draw(t, "density")
	var edges []Edge
	for u := range n {
		for v := range u {
			if rng.IntN(10) < density {
				edges = append(edges, Edge{u, v, 1 + rng.IntN(5)})
			}
		}
	}
	return FromEdges(n, edges)
}

func chromatic(t *rapid.T, g *Graph) int {
	k, _, err := oracle.DsaturExact(nil, g)
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func TestFromCliquesCountsSharedCliques(t *testing.T) {
	cliques := [][]int32{{0, 1, 2}, {0, 2}, {3}, {2, 70}}
	g, err := FromCliques(t.Context(), 71, cliques, 4)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := slices.Collect(g.Edges()), []Edge{{0, 1, 1}, {0, 2, 2}, {1, 2, 1}, {2, 70, 1}}; !slices.Equal(got, want) {
		t.Errorf("edges %v, want %v", got, want)
	}
	if got := len(g.Components()); got != 68 {
		t.Errorf("%d components, want 68", got)
	}
	if _, err := FromCliques(t.Context(), 71, cliques, 3); err == nil {
		t.Error("the limit on edges was not kept")
	}
}

func TestEdgeIndexFollowsEdges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t, 140)
		index := NewEdgeIndex(g)
		for k, e := range slices.Collect(g.Edges()) {
			if got := index.Of(int32(e.V), int32(e.U)); int(got) != k {
				t.Fatalf("edge %v has number %d, want %d", e, got, k)
			}
		}
	})
}

func TestComponentsMatchGonum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t, 20)
		got, want := g.Components(), topo.ConnectedComponents(g)
		for _, nodes := range want {
			k := slices.IndexFunc(got, func(c []int) bool { return slices.Contains(c, int(nodes[0].ID())) })
			if len(got) != len(want) || len(got[k]) != len(nodes) || !slices.Contains(got[k], int(nodes[len(nodes)-1].ID())) {
				t.Fatalf("components %v, want %v", got, want)
			}
		}
	})
}

func TestMaxCliqueMatchesBronKerbosch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, want := drawGraph(t, 24), 0
		for _, clique := range topo.BronKerbosch(g) {
			want = max(want, len(clique))
		}
		clique, exact := MaxClique(context.Background(), g, 1<<20)
		if len(clique) != want || !exact || g.Induced(clique).EdgeCount() != want*(want-1)/2 {
			t.Fatalf("clique %v (exact %v), want one of size %d", clique, exact, want)
		}
	})
}

func TestKernelKeepsTheChromaticNumber(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t, 14)
		clique, _ := MaxClique(context.Background(), g, 1<<20)
		kernel := g.Induced(Kernel(context.Background(), g, len(clique)))
		if got, want := max(chromatic(t, kernel), len(clique)), chromatic(t, g); got != want {
			t.Fatalf("%d colours after reduction, want %d", got, want)
		}
	})
}

func TestRepairSucceedsExactlyWhenColoursSuffice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t, 14)
		needed := chromatic(t, g)
		for k := max(needed-1, 1); k <= needed; k++ {
			colours, complete := Repair(context.Background(), g, make([]int, g.Len()), Palette{Colours: k}, 20_000, rand.New(rand.NewPCG(1, 1)))
			if complete != (k == needed) || complete == slices.Contains(colours, Uncoloured) || slices.Max(colours) >= k {
				t.Fatalf("%d of %d colours: complete %v, %v", k, needed, complete, colours)
			}
			for e := range g.Edges() {
				if colours[e.U] == colours[e.V] && colours[e.U] != Uncoloured {
					t.Fatalf("edge %v has one colour", e)
				}
			}
		}
	})
}

func TestRepairKeepsAllowedColoursAndCapacities(t *testing.T) {
	onlyFirst := NewSet(2)
	onlyFirst.Add(0)
	p := Palette{Colours: 2, Allowed: []Set{onlyFirst, nil, nil, nil}, Size: []int{5, 4, 3, 2}, Capacity: []int{7, 7}}
	colours, complete := Repair(t.Context(), FromEdges(4, nil), []int{1, 1, 1, 1}, p, 1000, rand.New(rand.NewPCG(1, 1)))
	if want := []int{0, 1, 1, 0}; !complete || !slices.Equal(colours, want) {
		t.Errorf("got %v, want the only packing, %v", colours, want)
	}
}
