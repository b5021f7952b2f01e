package rests

import (
	"math/rand/v2"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search/moves"
	"ettp-cg/internal/testkit"
)

// The sizes cover rows of one vector, of several, and of more than one word of marks.
func TestAnAlternationCountsItsFaults(t *testing.T) {
	for seed, size := range [][2]int{{40, 9}, {70, 16}, {90, 33}, {120, 64}, {120, 70}} {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		in := testkit.Random(t, rng, size[0], size[1], 3*size[0], size[1]/2)
		if seed%2 == 1 {
			testkit.AddCalendar(rng, in)
			in.Rules = []ettp.Rule{{Kind: ettp.Never, Exams: []int{0, 3, 5}, Slots: []int{size[1] - 1, 2}}}
		}
		m, random := lower.New(in, ettp.NewGoal(ettp.Penalty, ettp.Advanced), nil).Model, moves.Random(1)
		p := moves.NewLandscape(m, m.Pair)
		c := NewRepairer(p, moves.State{Breaches: 1 << 40}, &random).(*annealer)
		for turn := range 3 * replicaCount {
			c.turns = turn
			c.takeTurn(t.Context())
			cells, held, faults := m.Clashes.Positions, make([]int32, m.Slots), int32(0)
			for edge := range m.Graph.Edges() {
				a, b := min(c.slot[edge.U], c.slot[edge.V]), max(c.slot[edge.U], c.slot[edge.V])
				switch {
				case a < 0:
					continue
				case a == b:
					held[a]++
				case cells[b] == cells[a]+1 && cells[b]+m.Clashes.RestSlots < m.Clashes.Span():
					faults++
				default:
					continue
				}
				if !c.troubled.Has(edge.U) || !c.troubled.Has(edge.V) {
					t.Fatalf("size %v, turn %d: %v is in trouble, and will not be visited", size, turn, edge)
				}
			}
			for slot, clashes := range held {
				faults += max(clashes-c.room[slot], 0)
			}
			if c.faults() != faults {
				t.Fatalf("size %v, turn %d: %d faults, and %d by a recount", size, turn, c.faults(), faults)
			}
			for _, e := range c.dense {
				if p.Place[c.slot[e]][e] == moves.Closed {
					t.Fatalf("size %v, turn %d: vertex %d is in a closed slot", size, turn, e)
				}
			}
		}
	}
}
