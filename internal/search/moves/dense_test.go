package moves

import (
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/testkit"
)

// Exams 0 to 3 are a clique in slots 0 to 3, where they pay 3×16 + 2×8 + 4 = 68. A path leads
// off it, and pays 16 for its first edge.
func TestDenseIsWhereTheCostIsPaid(t *testing.T) {
	in := testkit.Build(t, 7, 30, []int32{0, 1, 2, 3}, []int32{3, 4}, []int32{4, 5}, []int32{5, 6})
	m := lower.New(in, ettp.Goal{}, nil).Model
	p := NewLandscape(m, m.Pair)
	state := NewWalker(p, State{Slots: []int32{0, 1, 2, 3, 4, 14, 24}}).State()
	if dense, alone := p.Dense(state, 0.8, 4); !slices.Equal(dense, []int{0, 1, 2, 3}) || alone.Edges() != 6 {
		t.Errorf("the dense that pays 80%% of %d is %v", state.Energy, dense)
	}
	if dense, _ := p.Dense(state, 0.82, 6); dense != nil {
		t.Errorf("%v is said to pay 82%% of %d", dense, state.Energy)
	}
}

func TestHeldVerticesStayUntilTheirRelease(t *testing.T) {
	lowered := lower.New(sparse(t, 1, 90, 18), ettp.Goal{}, nil)
	w := walkerFor(t, lowered, lowered.Model)
	th, slots := NewPenaltyWalk(w.Landscape, w.State(), 50, settings), []int32{0, 1, 2, 3, 4, 5}
	th.Hold([]int{0, 1, 2, 3, 4, 5}, slots, 40)
	for _, w.Temperature = range []float64{50, 30} {
		w.AdvancePenaltyWalk(t.Context(), th, 0, Allowance{Moves: 50 * w.Sweep()})
		if slices.Equal(th.slot[:6], slots) != (w.Temperature > 40) {
			t.Errorf("at a temperature of %v they are in %v", w.Temperature, th.slot[:6])
		}
	}
}
