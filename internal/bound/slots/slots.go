// Package slots turns what the slot masters claim about graphs into proofs about exams.
package slots

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/master"
	"ettp-cg/pricing"
)

// exactNodes limits each branch and bound.
const exactNodes = 1 << 24

// Claim is a bound on the slots that the checker has yet to see.
type Claim struct {
	master.ColourBound
	Tree []master.Node // nil without branching
}

// Effort says how far Bound goes.
type Effort struct {
	Threads, Rounds int
	// Slots, if not 0, ends the work once it is clear whether the LP fits so many.
	Slots int
	// Branch goes on to branch if the LP needs exactly Slots.
	Branch bool
}

// Limits says which sets of exams a slot can hold.
func Limits(in *ettp.Instance, goal ettp.Goal) pricing.Limits {
	limits := pricing.Limits{Edges: goal.Relaxed(in).ClashLimit(), Size: in.Sizes(), Capacity: in.MostSeats()}
	if limits.Capacity < slices.Max(limits.Size) || limits.Capacity >= in.Enrolments() {
		limits.Capacity = 0 // an exam that fits nowhere is for diagnose to name
	}
	return limits
}

// Bound runs the slot master that suits the limits. When ctx ends it returns what it has.
func Bound(ctx context.Context, in *ettp.Instance, goal ettp.Goal, effort Effort) (Claim, error) {
	options := master.CoverOptions{Limits: Limits(in, goal), Nodes: exactNodes}
	if !options.Limits.Plain() {
		return boundWithLimits(ctx, in, options, effort)
	}
	cover := master.NewCoreCover(ctx, in.Conflicts(), options, effort.Threads, effort.Rounds)
	err := cover.Generate(ctx, effort.Slots)
	if err == nil && effort.Branch && cover.Needed == effort.Slots {
		err = cover.Raise(ctx)
	}
	return Claim{ColourBound: cover.ColourBound, Tree: cover.Tree}, err
}

func boundWithLimits(ctx context.Context, in *ettp.Instance, options master.CoverOptions, effort Effort) (Claim, error) {
	cover, err := master.NewCover(ctx, in.Conflicts(), options)
	if err != nil {
		return Claim{}, err
	}
	defer cover.Close()
	err = cover.Generate(ctx, effort.Rounds, func(ceiling int) bool {
		return effort.Slots > 0 && (cover.Needed > effort.Slots || ceiling <= effort.Slots)
	})
	return Claim{ColourBound: cover.ColourBound}, err
}

// Proof writes the claim as a certificate holds it.
func (c Claim) Proof() *proof.SlotProof {
	p := &proof.SlotProof{Needed: c.Needed, Exams: exams(c.Vertices), Weights: c.Weights}
	for _, node := range c.Tree {
		p.Tree = append(p.Tree, proof.SlotNode{Pair: exams(node.Pair), Exams: exams(node.Vertices), Weights: node.Weights})
	}
	return p
}

func exams(vertices []int) (exams []int32) {
	for _, v := range vertices {
		exams = append(exams, int32(v))
	}
	return exams
}

// Reason says in words why a proof's slots are needed.
func Reason(in *ettp.Instance, p *proof.SlotProof) string {
	switch {
	case p.Tree != nil:
		return fmt.Sprintf("branching leaves %d cases, and the LP bound rules out fewer slots in each", (len(p.Tree)+1)/2)
	case p.Weights != nil:
		return phrase.Sprintf("the LP bound weighs %d of the exams so that no %d slot{s} can hold all their weight", len(p.Exams), p.Needed-1)
	}
	var ids []string
	for _, e := range p.Exams {
		ids = append(ids, in.Exams[e].ID)
	}
	return phrase.Sprintf("these %d exam{s} all conflict with one another: %s", len(ids), strings.Join(ids, ", "))
}

// Certificate holds only the proof.
func Certificate(in *ettp.Instance, goal ettp.Goal, p *proof.SlotProof) *proof.Certificate {
	c := proof.New(in, goal)
	c.SlotProof = p
	return c
}

// Check has the checker accept a proof of ours. It returns the context's error if it is cut short.
func Check(ctx context.Context, in *ettp.Instance, goal ettp.Goal, p *proof.SlotProof) error {
	err := proof.Verify(ctx, in, Certificate(in, goal, p))
	_, refused := errors.AsType[*proof.Fault](err)
	if refused {
		// Not wrapped: a *proof.Fault would blame a certificate of the user's.
		return errors.New("internal error: the checker refused our own slot proof: " + err.Error())
	}
	return err
}
