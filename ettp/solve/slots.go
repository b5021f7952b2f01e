package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/slots"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/master"
	"ettp-cg/pricing"
)

// The checker repeats the last exact pricing, so a tenth of a time limit is kept for
// it. Most proofs are quick to check, and the grace saves those from an interrupt.
const (
	slotCheckShare = 0.1
	slotCheckGrace = 200 * time.Millisecond
)

// SlotBound is what the slot master proved about the number of slots.
type SlotBound struct {
	Needed int // no timetable has fewer slots; the checker has accepted Proof of it
	// LP is a proven lower bound on the colouring LP, and its value when Converged.
	LP              float64
	Converged       bool
	Clique          []int // the largest set of exams found that all conflict
	CliqueExact     bool  // whether none is larger
	Rounds, Columns int
	Proof           *proof.SlotProof

	checked bool
}

// MinimumSlots runs the slot master until its LP converges or ctx ends. It heeds
// conflicts, the model's clash limit and the seats of the largest slot, and needs no
// slots in the instance. If its proof cannot be checked in time, the bound is the clique's.
func MinimumSlots(ctx context.Context, in *ettp.Instance, goal ettp.Goal) (*SlotBound, error) {
	return minimumSlots(ctx, in, goal, slots.Effort{Threads: runtime.GOMAXPROCS(0), Rounds: math.MaxInt})
}

// TooFewSlots returns the reason and a certificate if it can prove, before ctx ends,
// that the instance has too few slots, and "" if not.
func TooFewSlots(ctx context.Context, in *ettp.Instance, goal ettp.Goal) (cause string, certificate *proof.Certificate, err error) {
	slots, err := minimumSlots(ctx, in, goal, slots.Effort{Threads: 1, Rounds: math.MaxInt, Slots: len(in.Slots)})
	if err != nil {
		return "", nil, err
	}
	return slots.refute(ctx, in, goal)
}

func minimumSlots(ctx context.Context, in *ettp.Instance, goal ettp.Goal, effort slots.Effort) (*SlotBound, error) {
	if err := goal.Validate(); err != nil {
		return nil, err
	}
	generating := ctx
	deadline, timed := ctx.Deadline()
	if timed {
		var cancel context.CancelFunc
		generating, cancel = context.WithTimeout(ctx, time.Duration((1-slotCheckShare)*float64(time.Until(deadline))))
		defer cancel()
	}
	claim, err := slots.Bound(generating, in, goal, effort)
	if err != nil {
		return nil, err
	}
	slots := slotBound(claim.ColourBound)
	slots.Proof = claim.Proof()
	return slots, slots.check(ctx, in, goal)
}

// slotBound is the master's claim. Call check before using it.
func slotBound(b master.ColourBound) *SlotBound {
	return &SlotBound{
		Needed:      b.Needed,
		LP:          b.LP,
		Converged:   b.Converged,
		Clique:      b.Clique,
		CliqueExact: b.CliqueExact,
		Rounds:      b.Rounds,
		Columns:     b.Columns,
		Proof:       slots.Claim{ColourBound: b}.Proof(),
	}
}

// check has the checker accept the bound. If ctx ends first it lowers the bound to the
// clique's, whose check needs no search.
func (s *SlotBound) check(ctx context.Context, in *ettp.Instance, goal ettp.Goal) error {
	if s.checked {
		return nil
	}
	patient, cancel := Grace(ctx, slotCheckGrace)
	defer cancel()
	err := slots.Check(patient, in, goal, s.Proof)
	if errors.Is(err, context.Canceled) {
		perSlot := pricing.Limits{Edges: goal.ClashLimit()}.PerClique()
		s.Needed = (len(s.Clique) + perSlot - 1) / perSlot
		s.LP = float64(len(s.Clique)) / float64(perSlot)
		s.Converged = false
		s.Proof = slotBound(master.ColourBound{Needed: s.Needed, Vertices: s.Clique}).Proof
		err = slots.Check(context.WithoutCancel(ctx), in, goal, s.Proof)
	}
	s.checked = err == nil
	return err
}

// String describes the bound and how far column generation got.
func (s *SlotBound) String() string {
	lp := fmt.Sprintf("LP at least %.3f, not converged", math.Floor(s.LP*1000)/1000)
	if s.Converged {
		lp = fmt.Sprintf("LP value %.3f, converged", s.LP)
	}
	return phrase.Sprintf("%d slot{s} needed (%s; %d column{s} in %d round{s})", s.Needed, lp, s.Columns, s.Rounds)
}

// refute words and certifies a checked bound that exceeds the instance's slots. For
// any other it returns "".
func (s *SlotBound) refute(ctx context.Context, in *ettp.Instance, goal ettp.Goal) (string, *proof.Certificate, error) {
	err := s.check(ctx, in, goal)
	if err != nil || s.Needed <= len(in.Slots) {
		return "", nil, err
	}
	cause := phrase.Sprintf("%d slot{s} needed, but there are %d: %s", s.Needed, len(in.Slots), slots.Reason(in, s.Proof))
	return cause, slots.Certificate(in, goal, s.Proof), nil
}
