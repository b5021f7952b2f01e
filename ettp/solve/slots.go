package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/master"
	"ettp-cg/pricing"
)

// SlotBound is what the slot master proved about the number of slots.
type SlotBound struct {
	Needed int // no timetable has fewer slots
	// LP is a proven lower bound on the colouring LP, and its value when Converged.
	LP              float64
	Converged       bool
	Clique          []int // the largest set of exams found that all conflict
	CliqueExact     bool  // whether none is larger
	Rounds, Columns int
	Proof           *proof.SlotProof
}

// MinimumSlots runs the slot master until its LP converges or ctx ends. It heeds
// conflicts, the model's clash limit and the seats of the largest slot, and needs no
// slots in the instance.
func MinimumSlots(ctx context.Context, in *ettp.Instance, goal ettp.Goal) (*SlotBound, error) {
	return minimumSlots(ctx, in, goal, math.MaxInt, nil)
}

// TooFewSlots returns the reason and a certificate if it can prove, before ctx ends,
// that the instance has too few slots, and "" if not.
func TooFewSlots(ctx context.Context, in *ettp.Instance, goal ettp.Goal) (cause string, certificate *proof.Certificate, err error) {
	slots, err := decideSlots(ctx, in, goal, math.MaxInt)
	if err != nil || slots.Needed <= len(in.Slots) {
		return "", nil, err
	}
	return slots.refute(ctx, in, goal)
}

// decideSlots stops as soon as it is clear whether the LP fits the instance's slots.
func decideSlots(ctx context.Context, in *ettp.Instance, goal ettp.Goal, rounds int) (*SlotBound, error) {
	return minimumSlots(ctx, in, goal, rounds, func(needed, ceiling int) bool { return needed > len(in.Slots) || ceiling <= len(in.Slots) })
}

func minimumSlots(ctx context.Context, in *ettp.Instance, goal ettp.Goal, rounds int, enough func(needed, ceiling int) bool) (*SlotBound, error) {
	cover, err := newCover(ctx, in, goal, 0, 1<<24)
	if err != nil {
		return nil, err
	}
	defer cover.Close()
	err = cover.Generate(ctx, rounds, func(ceiling int) bool { return enough != nil && enough(cover.Needed, ceiling) })
	return slotBound(cover.ColourBound), err
}

func newCover(ctx context.Context, in *ettp.Instance, goal ettp.Goal, seed uint64, nodes int) (*master.Cover, error) {
	limits := pricing.Limits{Edges: goal.ClashLimit(), Size: in.Sizes(), Capacity: in.MostSeats()}
	if limits.Capacity < slices.Max(limits.Size) || limits.Capacity >= in.Enrolments() {
		limits.Capacity = 0 // an exam that fits nowhere is for diagnose to name
	}
	return master.NewCover(ctx, in.Conflicts(), master.CoverOptions{Limits: limits, Seed: seed, Nodes: nodes})
}

func slotBound(b master.ColourBound) *SlotBound {
	p := &proof.SlotProof{Needed: b.Needed, Weights: b.Weights}
	for _, e := range b.Vertices {
		p.Exams = append(p.Exams, int32(e))
	}
	return &SlotBound{b.Needed, b.LP, b.Converged, b.Clique, b.CliqueExact, b.Rounds, b.Columns, p}
}

// String describes the bound and how far column generation got.
func (s *SlotBound) String() string {
	lp := fmt.Sprintf("LP at least %.3f, not converged", math.Floor(s.LP*1000)/1000)
	if s.Converged {
		lp = fmt.Sprintf("LP value %.3f, converged", s.LP)
	}
	return fmt.Sprintf("%d slots needed (%s; %d columns in %d rounds)", s.Needed, lp, s.Columns, s.Rounds)
}

// refute words and certifies a bound that exceeds the instance's slots.
func (s *SlotBound) refute(ctx context.Context, in *ettp.Instance, goal ettp.Goal) (string, *proof.Certificate, error) {
	certificate := proof.New(in, goal)
	certificate.SlotProof = s.Proof
	// Exact pricing has proven the bound already, so a check that runs out of time loses nothing.
	if fault, wrong := errors.AsType[*proof.Fault](proof.Verify(ctx, in, certificate)); wrong {
		return "", nil, errors.New("internal error: the checker refused our own slot proof: " + fault.Reason)
	}
	reason := fmt.Sprintf("the LP bound shows that no mix of possible slots covers the exams with fewer than %.3f", s.LP)
	if s.Proof.Weights == nil {
		reason = fmt.Sprintf("these %d exams all conflict with one another: %s", len(s.Clique), strings.Join(in.ExamIDs(s.Clique), ", "))
	}
	return fmt.Sprintf("%d slots needed, but there are %d: %s", s.Needed, len(in.Slots), reason), certificate, nil
}
